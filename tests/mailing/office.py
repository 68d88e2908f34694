"""A small project with a contract of its own, so that these tests are quick and outlast wording."""

import csv
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tests.projects import ROOT, edit_yaml, write
from vertragsgen import Project

FILES = {
    "vertragsgen.yaml": """
format: 1
vertrag: kurz
lieferant: {firma: Probewärme eG, strasse: Heizweg 1, plz: "12345", ort: Musterstadt,
            email: post@probewaerme.example}
vorgaben:
  datum: 2027-01-15
  lieferbeginn: 2027-10-01
  laufzeit_jahre: 10
  kunde: {verbraucher: nein}
  objekt: {waermebedarf_kwh: 20000}
""",
    "tarif.yaml": """
format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Jahr, netto: 500.00, formel: GP}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10.00}
formeln:
  GP: {formel: GP0 * VPI/VPI0, termine: 1. Januar}
faktoren:
  VPI: {name: Probeindex, rolle: kosten, reihe: probe, quelle: erfunden, basiswert: 100.0,
        zeitraum: {jahre: -1}}
""",
    "indizes/werte.csv": "reihe;periode;wert\nprobe;2026;100,0\nprobe;2027;110,0\n",
    "clauses/vertraege/kurz.yaml": """
format: 1
titel: Kurzvertrag
abschnitte: [kern]
anlagen: [mandat, plan]
""",
    "clauses/kern.md": """---
titel: Lieferung
optionen:
  farbe: {frage: Welche Farbe?, eine_von: [rot, blau], standard: rot}
  mandat: {frage: Mit Mandat?, standard: nein}
---
{{ kunde.name }}, {{ kunde.anschrift }}, zahlt {{ preise.grundpreis }}. Der Kessel ist
{wahl farbe=rot}ziegelrot{ende}{wahl farbe=blau}himmelblau{ende}.
""",
    "clauses/mandat.md": "---\ntitel: Mandat\nwenn: mandat\nformular: true\n---\nBitte abbuchen.\n",
    "clauses/plan.md": """---
titel: Lageplan
wenn: angaben.plan
angaben:
  plan: {typ: datei, frage: Lageplan, optional: true}
---
{{ angaben.plan }}
""",
}
NAMES = ("Ahorn", "Birke", "Eiche", "Fichte", "Kiefer", "Linde", "Pappel", "Tanne", "Ulme", "Weide")


def customer(n, **cells):
    """Row `n`, from 1. A keyword such as `optionen__farbe` names a column; None drops one."""
    row = {
        "Vertragsnummer": f"W-{n}",
        "Anrede": "Frau",
        "Vorname": "Jördis",
        "Nachname": NAMES[(n - 1) % len(NAMES)],
        "Straße": f"Erlenweg {n}",
        "PLZ": f"{10000 + n}",
        "Ort": "Musterstadt",
        "Email": f"k{n}@post.example",
    } | {name.replace("__", "."): cell for name, cell in cells.items()}
    return {name: cell for name, cell in row.items() if cell is not None}


def customers(count, **cells):
    return [customer(n, **cells) for n in range(1, count + 1)]


def read_csv(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=";"))


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def errors(result):
    return [finding.rule for finding in result.findings if finding.level == "fehler"]


def statuses(results):
    return [result.status for result in results]


@dataclass
class Office:
    root: Path

    def __post_init__(self):
        for name, text in FILES.items():
            write(self.root / name, text)
        self.out, self.table = self.root / "output", self.root / "kunden.csv"
        self._project = None

    def set(self, changes):
        edit_yaml(self.root / "vertragsgen.yaml", changes)

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        write(self.root / name, text.replace(old, new))

    def save(self, rows):
        with self.table.open("w", encoding="utf-8", newline="") as file:
            headings = list({name: None for row in rows for name in row})
            writer = csv.DictWriter(file, headings, delimiter=";")
            writer.writeheader()
            writer.writerows(rows)
        return self.table

    def start(self, rows=None, **options):
        """DOCX alone and one row after the other, unless `options` say otherwise."""
        if rows:
            self.save(rows)
        self._project = self._project or Project.load(self.root)
        options = {"out": self.out, "formats": "docx", "jobs": 1} | options
        self.batch = self._project.batch(self.table, **options)
        return self.batch

    def run(self, rows=None, **options):
        return sorted(self.start(rows, **options), key=lambda result: result.line)

    def report(self):
        return read_csv(self.out / "bericht.csv")

    def remarks(self):
        return " ".join(finding.text for finding in self.batch.findings)

    def process(self, *flags, before=""):
        """The command line as a process. It and its workers run the Python code `before` first."""
        start = "if __name__ == '__main__':\n    raise SystemExit(main())"
        code = f"{before}\nfrom vertragsgen.cli import main\n{start}"
        command = [
            sys.executable,
            write(self.root / "start.py", code),
            "batch",
            self.table,
            "--out",
            self.out,
            *flags,
        ]
        pipe = subprocess.PIPE
        return subprocess.Popen(
            command, cwd=ROOT, stdout=pipe, stderr=pipe, encoding="utf-8", start_new_session=True
        )
