"""A supplier with round prices, so that each expected amount can be worked out by hand.

Its indices stand at 100 in 2025 and at 110 in 2026. The first tariff's 10 ct thereby become 11 ct
on 1 January 2026, and the second's 12.50 ct become 13.75 ct.
"""

import csv
import json
from decimal import Decimal

from tests.documents import docx_text
from tests.projects import edit_yaml, write
from vertragsgen import Project

SETTINGS = """
format: 1
vertrag: waermelieferung
lieferant: {firma: Wärme Musterfurt GmbH, strasse: Am Heizwerk 1, plz: "34999", ort: Musterfurt,
  telefon: 05699 0000-7, email: post@musterfurt.example, internet: www.musterfurt.example,
  vertreter: die Geschäftsführerin Jana Probe, register: "Amtsgericht Musterfurt, HRB 0007",
  glaeubiger_id: DE98ZZZ09999999999, iban: DE89 3704 0044 0532 0130 00}
vorgaben:
  laufzeit_jahre: 10
  optionen: {stationseigentum: lieferant, endschaft: ausbau, zahlung: lastschrift}
  angaben: {technische_anschlussbedingungen: TAB Heizwasser,
            datenschutzbeauftragter: ds@musterfurt.example}
"""
TARIFF = """
format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/kW/Jahr, netto: 50}
  hausanschluss: {name: Hausanschluss, einheit: €, netto: 5000}
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10.00, formel: AP}
formeln:
  AP: {formel: "AP0 * (0,5 * G/G0 + 0,5 * W/W0)", termine: 1. Januar}
faktoren:
  G: {name: Gas, rolle: brennstoff, quelle: erfunden, basiswert: 100,
      werte: {2012-01-01: 100, 2025-01-01: 100, 2026-01-01: 110}}
  W: {name: Markt, rolle: markt, quelle: erfunden, basiswert: 100,
      werte: {2012-01-01: 100, 2025-01-01: 100, 2026-01-01: 110}}
"""
DAY = "2026-01-01"
LETTER = {"document": "preisanpassung", "on": DAY}
LETTER_FLAGS = ("--document", "preisanpassung", "--on", DAY)
NAMES = ("Ahorn", "Birke", "Eiche", "Fichte", "Kiefer", "Linde", "Pappel", "Tanne", "Ulme", "Weide")


def row(n, **cells):
    """Row `n` of a list, from 1. `preise__x` names the column `preise.x`; None drops one."""
    usual = {
        "Vertragsnummer": f"T-{n}",
        "Datum": "01.01.2025",
        "Lieferbeginn": "01.01.2025",
        "Anrede": "Frau",
        "Vorname": "Erika",
        "Nachname": NAMES[(n - 1) % len(NAMES)],
        "Straße": f"Lindenweg {n}",
        "PLZ": "34999",
        "Ort": "Musterfurt",
        "Email": f"k{n}@post.example",
        "Leistung": "10",
        "Wärmebedarf": "12000",
    } | {name.replace("__", "."): cell for name, cell in cells.items()}
    return {name: cell for name, cell in usual.items() if cell is not None}


def order(n, **customer):
    """The order that says the same as `row(n)`."""
    names = {"anrede": "Frau", "vorname": "Erika", "nachname": NAMES[(n - 1) % len(NAMES)]}
    address = {"strasse": f"Lindenweg {n}", "plz": "34999", "ort": "Musterfurt"}
    fields = names | address | {"email": f"k{n}@post.example"} | customer
    return {
        "vertragsnummer": f"T-{n}",
        "datum": "2025-01-01",
        "lieferbeginn": "2025-01-01",
        "kunde": {name: value for name, value in fields.items() if value is not None},
        "objekt": {"leistung_kw": 10, "waermebedarf_kwh": 12000},
    }


def rules(findings, *levels):
    """The rules of the errors and warnings, or of other `levels`, less those on the wording."""
    wanted = levels or ("fehler", "warnung")
    ignored = ("verordnung-fehlt", "widerruf-muster")
    return [f.rule for f in findings if f.level in wanted and f.rule not in ignored]


def read_record(path):
    return json.loads(path.read_bytes())


def energy_price(record):
    """The net Arbeitspreis in a record, which is given as a dict or as its file."""
    data = record if isinstance(record, dict) else read_record(record)
    return Decimal(data["preise"]["positionen"]["arbeitspreis"]["netto"])


def file_of(result, suffix):
    [path] = (path for path in result.files if path.suffix == suffix)
    return path


def text_of(result):
    return docx_text(file_of(result, ".docx").read_bytes())


class Supplier:
    def __init__(self, root):
        self.root, self.out = root, root / "output"
        write(root / "vertragsgen.yaml", SETTINGS)
        write(root / "tarif.yaml", TARIFF)

    @property
    def project(self):
        """The project as its files are now."""
        return Project.load(self.root)

    @property
    def archive(self):
        return self.project.archive

    def set(self, changes):
        edit_yaml(self.root / "vertragsgen.yaml", changes)

    def change_tariff(self, changes=None):
        """Change the tariff, by default into the second one."""
        edit_yaml(self.root / "tarif.yaml", changes or {"positionen.arbeitspreis.netto": "12.50"})

    def sign(self, *orders):
        """File the contract of each order, and return the records."""
        project = self.project
        records = [project.assemble(each).record() for each in orders]
        assert {result.status for result in project.archive.add(*records)} == {"abgelegt"}
        return records

    def file_later(self, kind, number, on, **values):
        """File a document after signing, and return its record."""
        project, fields = self.project, {k.replace("__", "."): v for k, v in values.items()}
        made = project.document(kind, project.archive.contract(number), on=on, values=fields)
        assert [result.status for result in project.archive.add(made.record())] == ["abgelegt"]
        return made.record()

    def save(self, rows, name="kunden.csv"):
        with (self.root / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [*{n: None for r in rows for n in r}], delimiter=";")
            writer.writeheader()
            writer.writerows(rows)
        return self.root / name

    def run(self, source=None, **options):
        """Run a batch over a source or the archive, as DOCX alone unless `options` say more."""
        project = self.project
        options = {"out": self.out, "formats": "docx", "jobs": 1} | options
        self.batch = project.batch(project.archive if source is None else source, **options)
        return sorted(self.batch, key=lambda result: result.line)

    def check(self, source=None, **options):
        project = self.project
        return project.check(project.archive if source is None else source, **options)
