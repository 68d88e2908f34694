"""The JSON of release 0.1.0: every key is still there, with a value of the same type.

`json-keys-0.1.0.txt` lists the keys and explains its notation. It is never edited.
"""

import json
from contextlib import chdir
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from vertragsgen import Project

EXAMPLES = [
    *("contracting", "geringabnehmer", "vorvertrag-biogas", "vorvertrag-kommunal"),
    "waermelieferung",
]
TYPES = {
    dict: "object",
    list: "array",
    str: "string",
    bool: "boolean",
    type(None): "null",
    int: "integer",
    float: "number",
    Decimal: "Decimal",
    date: "date",
}
TARIFF = """
format: 1
name: Alle Schlüssel
stand: 2026-01-01
brutto_bei: 19 %
rumpfjahr: {bis: 31. Dezember, nach: monate}
positionen:
  grundpreis:
    name: Grundpreis
    einheit: €/kW/Jahr
    formel: GP
    zonen:
      - {name: Sockel, bis: 15, brutto: 600, pauschal: ja}
      - {von: 16, bis: 50, brutto: 40}
      - {ueber: 50, auf_anfrage: ja}
    zuschlaege: [{name: Zähler, einheit: €/Zähler/Jahr, brutto: 12}]
  arbeitspreis: {name: Arbeitspreis, einheit: ct/kWh, netto: 10, formel: AP}
  umlage: {name: Umlage, einheit: ct/kWh, netto: {2026-01-01: 0.1, 2028-07-01: 0.25}}
  wartung: {name: Wartung, einheit: €/Stück/Jahr, menge: wohneinheiten, netto: 9, frei: 1 Jahr,
            endet_nach: 5 Jahre, unterschrift_bis: 2027-12-31, gilt_fuer: frühe Kunden}
  wasser: {name: Heizwasser, einheit: €/l/h/Jahr, netto: 1}
  hausanschluss: {name: Hausanschluss, einheit: €, netto: 6500}
  mahnung: {name: Mahnung, einheit: €, netto: 1.50, ust: keine, bei_bedarf: ja}
formeln:
  GP: {formel: GP0 * V/V0, termine: 1. Januar, ab: 2028-01-01, obergrenze: GP_alt * 2}
  AP: {formel: "AP0 * (0,5 * W/W0 + 0,5 * K/K0)", termine: 1. Januar, rundung: {term: 4}}
faktoren:
  V:
    {name: V, reihe: co2_preis, quelle: Q, basiswert: 60, zeitraum: {jahre: 0},
     wechsel: {ab: 2029-01-01, reihe: co2_preis, basis: 2020=100, quelle: Q, verkettungsfaktor: 2}}
  W:
    {name: W, reihe: erdgas, basis: 2020=100, quelle: Q, basiswert: 170, fuer_vorvertraege: ja,
     zeitraum: {monate: [-15, -4], gewichte: [2, 2, 2, 1, 1, 1, 1, 1, 1, 2, 2, 2]}}
  K: {name: K, quelle: Q, basiswert: 1, werte: {2026-01-01: 1}}
"""
ADDRESS = {"strasse": "Weg 1", "plz": "1010", "ort": "Wien", "land": "AT"}
PERSON = {"anrede": "Frau", "titel": "Dr.", "vorname": "Eva", "nachname": "Alt"}
PERSON |= {"geburtsdatum": "1970-01-01"}
ORDER = {
    "vertragsnummer": "W-1",
    "datum": "2027-01-15",
    "lieferbeginn": "2027-10-01",
    "kunde": {
        **(PERSON | ADDRESS),
        "zusatz": "c/o Neu",
        "kundennummer": "7",
        "telefon": "01 2",
        "email": "e@post.example",
        "iban": "DE89370400440532013000",
        "kontoinhaber": "Eva Alt",
        "postfach": "12",
        "briefanrede": "Liebe Frau Alt",
    },
    "objekt": {
        **ADDRESS,
        "leistung_kw": 18,
        "waermebedarf_kwh": 24000,
        "zaehler": 2,
        "wohneinheiten": 2,
        "leitung_m": 9,
        "durchfluss_lh": 400,
    },
    "preise": {"hausanschluss": {"netto": 6000}},
    "sondervereinbarungen": ["Der Tank wird entsorgt."],
}
DOWNLOAD = """statistics_code;time_code;time;1_variable_code;1_variable_attribute_code;\
1_variable_attribute_label;value;value_unit;value_variable_code;value_variable_label;value_q
61111;JAHR;2025;DINSG;DG;Deutschland;121,9;2020=100;PREIS1;Verbraucherpreisindex;p
"""


def project_with_all_keys():
    """Give `eigen` a tariff with the keys that no other project has, and load it."""
    Path("../eigen/tarif.yaml").write_text(TARIFF, encoding="utf-8")
    Path("../eigen/auftrag.json").write_text(json.dumps(ORDER), encoding="utf-8")
    return Project.load("../eigen")


def price_cases():
    project_with_all_keys()
    days = ("2027-10-01", "2029-01-01")
    return [
        (Path(order), day) for order in ("auftrag.yaml", "../eigen/auftrag.json") for day in days
    ]


def printed_prices(cli):
    return [cli("prices", order, "--on", day, "--json").json for order, day in price_cases()]


def library_prices(cli):
    return [Project.load(order.parent).prices(order, on=day) for order, day in price_cases()]


def records(cli):
    project = project_with_all_keys()
    contracts = [Project.load(f"../{n}").assemble(f"../{n}/auftrag.yaml") for n in EXAMPLES]
    contracts += [project.assemble(ORDER), project.price_letter(ORDER, on="2029-01-01")]
    Path("../vorvertrag-biogas/akten/VVB-2027-0001.json").rename("../eigen/akte.json")
    final = {name: ORDER[name] for name in ("vertragsnummer", "datum", "lieferbeginn")}
    final |= {"vorvertrag": "akte.json", "kunde": {"personen": [PERSON, PERSON], **ADDRESS}}
    return [json.loads(contract.record()) for contract in (*contracts, project.assemble(final))]


def findings(cli):
    """From each command that has any, and from refusals."""
    lines = [
        *("check auftrag.yaml", "check liste.csv", "build auftrag.yaml --format docx"),
        *("batch liste.csv --template brief.docx --jobs 1", "prices auftrag.yaml --set datum=x"),
        *("build auftrag.yaml --set laufzeit_jahre=11", "batch fehlt.csv", "index fehlt.csv"),
        *("copy fehlt", "options fehlt", "init neu --example fehlt", "schema --project fehlt"),
    ]
    return [cli(*line.split(), "--json").json for line in lines]


def written_files(cli):
    lines = ["init neu", "copy messung", "build auftrag.yaml --template brief.docx"]
    lines += ["options --catalogue --format docx"]
    return [cli(*line.split(), "--json").json for line in lines]


def batch(cli):
    return [cli("batch", "liste.csv", "--template", "brief.docx", "--jobs", 1, "--json").json]


def index(cli):
    Path("download.csv").write_text(DOWNLOAD, encoding="utf-8")
    return [cli("index", name, "--json").json for name in ("vpi.csv", "download.csv")]


def options(cli):
    """By contract type, and for `eigen` with an option that requires another."""
    clause = Path("../eigen/clauses/foerderung.md")
    required = b"standard: kunde, erfordert: {lieferant: endschaft=ausbau}"
    clause.write_bytes(clause.read_bytes().replace(b"standard: kunde", required))
    own = {"eigen": cli("options", "--project", "../eigen", "--json").json}
    with chdir(".."):
        return [own | {name: cli("options", name, "--json").json for name in EXAMPLES}]


def schema(cli):
    return [cli("schema", "--project", path).json for path in ("../contracting", ".")]


OUTPUTS = [printed_prices, library_prices, records, findings, written_files, batch, index]
OUTPUTS += [options, schema]


def children(parent, step):
    """Return the values that one step of a path leads to."""
    if step == "[]":
        return parent if isinstance(parent, list) else []
    if not isinstance(parent, dict):
        return []
    return list(parent.values()) if step == "*" else [parent[step]] if step in parent else []


def find_breaks(outputs, path, types, keys):
    """Describe each way in which the outputs depart from one line of the list."""
    parents = outputs
    for step in path.split("/")[1:]:
        parents = [child for parent in parents for child in children(parent, step)]
    for marked in keys:
        key = marked.removesuffix("?")
        found = {TYPES[type(child)] for parent in parents for child in children(parent, key)}
        # A value that was null in every case may be filled.
        if not found or not (types == {"null"} or types - {"null"} <= found <= types):
            yield f"{path}/{key} is {sorted(found) or 'gone'} and was {sorted(types)}"
        elif marked not in (f"{key}?", "*", "[]") and not all(
            key in parent for parent in parents if isinstance(parent, dict)
        ):
            yield f"{path}/{key} is missing in some places"


@pytest.mark.parametrize("collect", OUTPUTS)
def test_keys_and_types(cli, collect):
    text = Path(__file__).with_name("json-keys-0.1.0.txt").read_text(encoding="utf-8")
    lines = [line.split() for line in text.splitlines() if line]
    released = [words for words in lines if words[0].split("/")[0] == collect.__name__]
    outputs = collect(cli)
    assert released
    assert [
        fault
        for path, types, *keys in released
        for fault in find_breaks(outputs, path, set(types.split("|")), keys)
    ] == []
