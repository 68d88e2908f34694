"""Past a limit an order is refused, in a process that has little memory and time."""

import json
import subprocess
import sys

from PIL import Image

from tests.projects import copy_example, order, write
from vertragsgen import limits

ASSEMBLER = """
import json, sys
from vertragsgen import Project, VertragsgenError

if sys.platform == "linux":  # Other systems cannot cap memory this way.
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
project, refusals = Project.load(sys.argv[1]), {}
for path in sys.argv[2:]:
    try:
        project.assemble(path)
    except VertragsgenError as error:
        refusals[path] = error.findings[0].message
print(json.dumps(refusals))
"""


def aliases():
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 12))
    return "\n".join(("a0: &a0 [x]", *levels))


def changed(path, value):
    return json.dumps(order(changes={path: value}))


EXCESSES = {
    "gross.yaml": ("#" * (limits.TEXT_FILE_BYTES + 1), "2 MB"),
    "tief.yaml": ("a: " + "[" * 500 + "]" * 500, "30 Ebenen"),
    "tief.json": ('{"a": ' + "[" * 100_000, "30 Ebenen"),
    "verweise.yaml": (aliases(), "Werte"),
    "werte.yaml": ("a: [" + "1," * (limits.YAML_NODES + 1) + "]", "Werte"),
    "exponent.json": (changed("objekt.leistung_kw", "E").replace('"E"', "1e999999999"), "Stellen"),
    "ziffern.json": (changed("objekt.leistung_kw", "9" * 1_000_000), "Stellen"),
    "text.json": (changed("kunde.firma", "x" * (limits.TEXT_LENGTH + 1)), "Zeichen"),
    "personen.json": (changed("kunde.personen", [{"nachname": "A"}] * 51), "höchstens 50"),
    "raten.json": (changed("angaben.ratenzahl", "99999999"), "höchstens"),
    "bild.json": (changed("angaben.zeichnung", "riesig.png"), "Megapixel. Verkleinern"),
}


def test_each_excess_is_refused_with_its_cause(tmp_path):
    project = copy_example(tmp_path)
    Image.new("1", (10_000, limits.IMAGE_PIXELS // 10_000 + 1)).save(project / "riesig.png")
    causes = {str(write(tmp_path / name, text)): cause for name, (text, cause) in EXCESSES.items()}
    command = [sys.executable, "-c", ASSEMBLER, project, *causes]
    refusals = json.loads(subprocess.check_output(command))
    assert {p: refusals.get(p) for p in causes if causes[p] not in refusals.get(p, "")} == {}
