"""A small project with a contract type of its own, so that tests rest on no built-in wording."""

from pathlib import Path

import yaml

from tests.projects import changed, write
from vertragsgen import VertragsgenError
from vertragsgen.document.blocks import Heading, Paragraph, Table
from vertragsgen.document.inline import plain
from vertragsgen.engine.authoring.project_check import check_project
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import run_job
from vertragsgen.engine.orders.order import load_layers
from vertragsgen.engine.project.loading import load_project

TARIFF = """\
format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Jahr, netto: 600}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10}
"""
ON_OFFICIAL_TEXTS = ("verordnung-fehlt", "widerruf-muster")


def clause(text, front=""):
    """Without `front`, the text begins on line 4."""
    return f"---\ntitel: Titel\n{front}{chr(10) * bool(front)}---\n{text}\n"


def project(folder, clauses, layout=None, tariff=TARIFF, settings=None):
    """Unless `layout` says otherwise, every clause is a section. Its customers are businesses."""
    folder = Path(folder)
    data = {
        "format": 1,
        "vertrag": "probe",
        "lieferant": {
            "firma": "Probewärme GmbH",
            "strasse": "Am Kessel 1",
            "plz": "12345",
            "ort": "Musterstadt",
            "telefon": "01234 0000-1",
            "email": "post@probewaerme.example",
        },
        "vorgaben": {"kunde": {"verbraucher": "nein"}},
    }
    write(folder / "vertragsgen.yaml", as_yaml(changed(data, settings or {})))
    write(folder / "tarif.yaml", tariff)
    layout = layout or f"abschnitte: [{', '.join(clauses)}]"
    write(folder / "clauses/vertraege/probe.yaml", f"titel: Probevertrag\n{layout}\n")
    for name, text in clauses.items():
        write(folder / f"clauses/{name}.md", text)
    return folder


def as_yaml(data):
    return yaml.safe_dump(data, allow_unicode=True, sort_keys=False)


def order(changes=None):
    data = {
        "vertragsnummer": "P-1",
        "datum": "2027-01-15",
        "lieferbeginn": "2027-10-01",
        "laufzeit_jahre": "10",
        "kunde": {"firma": "Beispiel KG", "strasse": "Weg 1", "plz": "12345", "ort": "Musterstadt"},
        "objekt": {"leistung_kw": "10", "waermebedarf_kwh": "18000"},
    }
    return changed(data, changes or {})


def finished_contract(loaded, layers, mode="reinschrift"):
    return run_job(loaded, layers, Job(mode=mode)).document


def draft(folder, changes=None, mode="reinschrift"):
    return finished_contract(load_project(folder), load_layers(order(changes)), mode)


def found(call, *arguments):
    """The findings of a call, be it refused or not."""
    try:
        result = call(*arguments)
    except VertragsgenError as error:
        return list(error.findings)
    return list(getattr(result, "findings", result))


def checked(folder):
    """What `check` finds, less the notes on official texts."""
    findings = found(lambda: check_project(load_project(folder)))
    return [finding for finding in findings if finding.rule not in ON_OFFICIAL_TEXTS]


def places(findings):
    return [(f.rule, f.file and Path(f.file).name, f.line) for f in findings]


def lines(document):
    """Each heading, paragraph and table row as "number text", with plain spaces."""
    rows = list(_rows(document.blocks))
    for annex in document.annexes:
        rows += [f"{annex.number.text if annex.number else ''} {annex.title}", *_rows(annex.blocks)]
    return [" ".join(row.split()) for row in rows]


def _rows(blocks):
    for block in blocks:
        if isinstance(block, Heading | Paragraph):
            yield f"{block.number.text if block.number else ''} {plain(block.content)}"
        elif isinstance(block, Table):
            rows = [block.head] * bool(block.head) + [row.cells for row in block.rows]
            yield from (" | ".join(map(plain, cells)) for cells in rows)
