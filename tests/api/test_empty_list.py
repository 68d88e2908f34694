"""The empty Excel list: what it offers, and that it is read back without any setting."""

import json
import os
import subprocess
from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from tests.clause_library.scratch import TARIFF, clause, project
from tests.projects import EXAMPLE_NAMES, EXAMPLES, copy_example, example, write
from vertragsgen import Project
from vertragsgen.engine.authoring.empty_list.columns import list_columns
from vertragsgen.engine.project.loading import load_project
from vertragsgen.mailing.numbered_list import NumberedList
from vertragsgen.writers.libreoffice import find_libreoffice

REQUIRED = {
    "Vertragsnummer *": "0042",
    "Vorname *": "Jördis",
    "Nachname *": "Müßig",
    "Straße und Hausnummer *": "Erlenweg 1a",
    "PLZ *": "01067",
    "Ort *": "Musterstadt",
    "Vertragsdatum *": date(2027, 1, 15),
    "Lieferbeginn *": date(2027, 10, 1),
    "Leistung *": 14.5,
    "Wärmebedarf *": 24500,
    "Leitungslänge *": 12,
    "Wohnfläche *": 140,
    "Zählergröße *": 1.5,
    "Optionen: Eigentumsart *": "Alleineigentum",
    "Optionen: Gebäude *": "Einfamilienhaus",
}
OWN_FIELDS = """\
optionen:
  pumpe: {frage: Wessen Pumpe?, eine_von: {kunde: Eigene Pumpe, miete: Kunde, rest: '=1+1, <r>'}}
  nutzung: {frage: Wofür?, mehrere_von: {haus: Heizung und Bad, pool: Becken}, standard: haus}
  kuehlung: {frage: Kühlung?, standard: nein}
  nie: {frage: Ungenutzt?, standard: nein}
angaben:
  kuehllast: {typ: zahl, einheit: kW, frage: Kühllast, min: 2, max: 50}
  aussenmasse: {frage: Außenmaße, optional: true}
  raeume: {typ: tabelle, frage: Räume, spalten: {name: {frage: Name}}}"""
OWN_TEXT = """\
{{ optionen.pumpe }} {{ optionen.nutzung }} {{ angaben.aussenmasse }} {{ kunde.name }}
{wenn kuehlung}{{ angaben.kuehllast }}{ende}

  {{ angaben.raeume }}"""


def headings(path):
    return [cell.value for cell in load_workbook(path).active[2] if cell.value]


def fill(path, *rows):
    """Type rows of values by heading, in each column's own format."""
    book = load_workbook(path)
    sheet, places = book.active, {h: n for n, h in enumerate(headings(path), 1)}
    formats = {
        n: d.number_format
        for d in sheet.column_dimensions.values()
        for n in range(d.min, d.max + 1)
    }
    for line, row in enumerate(rows, 4):
        for heading, value in row.items():
            sheet.cell(line, places[heading], value).number_format = formats[places[heading]]
    book.save(path)
    return path


def rule_of(path, heading):
    book = load_workbook(path)
    cell = book.active.cell(4, headings(path).index(heading) + 1).coordinate
    [rule] = (r for r in book.active.data_validations.dataValidation if cell in r.sqref)
    return rule


def choices(path, heading):
    sheet, cells = rule_of(path, heading).formula1.split("!")
    return [cell.value.strip() for [cell] in load_workbook(path)[sheet][cells.replace("$", "")]]


def read(folder, path):
    listed = NumberedList(path, load_project(folder), (), False)
    return [row.source for row in listed], listed.findings


def flatten(data, prefix=""):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data, 1):
        if isinstance(value, dict) or (isinstance(value, list) and isinstance(value[0], dict)):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def sample(column, number):
    """A value for a cell, and what the order must hold for it."""
    if column.choices:
        last = column.choices[-1]
        return last, last.split(", ") if column.kind == "choices" else last
    if column.kind == "date":
        return (datetime(2027, 2, 1 + number % 28), date(2027, 2, 1 + number % 28))
    if column.kind == "number":
        is_declared = column.unit and column.path.startswith(("angaben", "preise", "basiswerte"))
        return number + 0.125, f"{number},125" if is_declared else Decimal(f"{number}.125")
    if column.kind == "list":
        return "Eins\nZwei", ["Eins", "Zwei"]
    return (f"0{number:04}",) * 2


@pytest.fixture(scope="module")
def saved_by_libreoffice(tmp_path_factory):
    """For each example, a list with only the required cells and one with every cell filled."""
    folder, program = tmp_path_factory.mktemp("lists"), find_libreoffice()
    for name in EXAMPLE_NAMES:
        least = example(name).empty_list(folder / f"{name}.xlsx")
        fill(least, {h: REQUIRED[h] for h in headings(least) if h.endswith("*")})
        full = example(name).empty_list(folder / f"{name}-voll.xlsx")
        columns = enumerate(list_columns(load_project(EXAMPLES / name)))
        names = headings(full)
        cells = {names[n]: sample(column, n)[0] for n, column in columns}
        # A firm has no second person beside it.
        fill(full, cells | {"Firma": None}, {"Firma": cells["Firma"]})
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for suffix in ("xlsx", "ods") if program else ():
        command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", "saved"]
        subprocess.run([*command, *folder.glob("*.xlsx")], cwd=folder, check=False, timeout=300)
    if not list(folder.glob("saved/*")) and not os.environ.get("CI"):
        pytest.skip("LibreOffice Calc is not installed")
    return folder / "saved"


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_required_columns_suffice_for_a_contract(name, saved_by_libreoffice, cli, tmp_path):
    table = saved_by_libreoffice / f"{name}.xlsx"
    call = cli("batch", table, "--project", EXAMPLES / name, "--format", "html", "--jobs", 1)
    assert call.code == 0, call.err
    assert not [word for word in ("[spalte", "[blatt", "[zeile", "[zelle") if word in call.err]
    order = json.loads((tmp_path / "output/0042.json").read_bytes())["auftrag"]
    assert (order["kunde"]["plz"], order["kunde"]["nachname"]) == ("01067", "Müßig")
    assert (order["datum"], order["objekt"]["waermebedarf_kwh"]) == ("2027-01-15", "24500")


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_every_column_is_read_as_it_was_typed(name, suffix, saved_by_libreoffice):
    [row, firm], findings = read(EXAMPLES / name, saved_by_libreoffice / f"{name}-voll.{suffix}")
    assert (findings, row.findings) == ([], ())
    cells = (*flatten(row.data), *flatten(firm.data))
    values = {path.replace("personen.1.", ""): value for path, value in cells}
    for number, column in enumerate(list_columns(load_project(EXAMPLES / name))):
        found, expected = values.pop(column.path), sample(column, number)[1]
        if column.kind == "number" and isinstance(expected, str):
            found = found.partition(" ")[0]
        assert found == expected, column.path
    assert values == {}


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_marked_column_is_missed_and_stands_first(name, tmp_path):
    path = example(name).empty_list(tmp_path / "kunden.xlsx")
    marked = [heading for heading in headings(path) if heading.endswith(" *")]
    assert headings(path)[: len(marked)] == marked
    assert not [heading for heading in headings(path) if "_" in heading or "." in heading]
    needed = [heading for heading in marked if heading != "Vorname *"]
    rows = (
        {h: f"W-{n}" if h == marked[0] else REQUIRED[h] for h in marked if h != left_out}
        for n, left_out in enumerate(needed)
    )
    findings = example(name).check(fill(path, *rows))
    assert {f.line for f in findings if f.rule == "feld-fehlt"} == set(range(4, 4 + len(needed)))


def test_only_what_the_project_uses_has_a_column(tmp_path):
    small = headings(example("geringabnehmer").empty_list(tmp_path / "a.xlsx"))
    large = headings(example("contracting").empty_list(tmp_path / "b.xlsx"))
    assert {"Wohnfläche *", "Lieferbeginn", "Preise: Mehrlänge", "Vorvertrag"} <= set(small)
    assert not {"Optionen: Endschaft", "Zählergröße", "Tarif"} & set(small)
    assert {"Optionen: Erstbefüllung", "Angaben: Grundstücke 1 Flurstücke"} <= set(large)
    assert not [h for h in large if "Wohnfläche" in h or "Heizkurve" in h]


def test_codes_are_text_and_cells_have_help(tmp_path):
    path = example("geringabnehmer").empty_list(tmp_path / "kunden.xlsx")
    codes = ("Vertragsnummer *", "PLZ *", "Objekt: PLZ", "IBAN", "Kundennummer", "Telefon")
    row = load_workbook(fill(path, dict.fromkeys(codes, "01"))).active[4]
    assert [cell.number_format for cell in row if cell.value] == ["@"] * len(codes)
    assert choices(path, "Optionen: Zahlung") == ["Lastschrift", "Überweisung"]
    assert "wenn bei „Zahlung“ „Lastschrift“ gilt" in rule_of(path, "IBAN").prompt
    assert "€/MWh. Der Preis ist netto." in rule_of(path, "Preise: Arbeitspreis").prompt
    assert "1,50" in rule_of(path, "Angaben: Mahnpauschale").prompt
    assert all(rule_of(path, heading).prompt for heading in headings(path)[::10])


def test_a_projects_own_fields_get_columns(tmp_path):
    folder = project(tmp_path, {"a": clause(OWN_TEXT, OWN_FIELDS)})
    path = Project.load(folder).empty_list(tmp_path / "kunden.xlsx")
    own = [heading for heading in headings(path) if heading.startswith(("Opt", "Ang", "Sond"))]
    assert own == [
        *("Optionen: Pumpe *", "Angaben: Räume 1 Name *", "Optionen: Nutzung"),
        *("Optionen: Kühlung", "Angaben: Kühllast", "Angaben: Außenmaße", "Angaben: Räume 2 Name"),
    ]
    # The label "Kunde" would be read as the other value, and "und" would part a label.
    assert choices(path, "Optionen: Pumpe *") == ["Eigene Pumpe", "miete", "=1+1, <r>"]
    assert choices(path, "Optionen: Nutzung") == ["haus", "Becken", "haus, Becken"]
    load = rule_of(path, "Angaben: Kühllast")
    assert (load.type, load.formula1, load.formula2) == ("decimal", "2", "50")


def test_the_projects_settings_for_lists_are_met(tmp_path):
    settings = {
        "liste": {"blatt": "Anschlüsse", "spalten": {"Ort": "objekt.ort", "Titel": "ignorieren"}},
        "serie.nummernmuster": "W-{nr:4}",
    }
    folder = copy_example(tmp_path, "waermelieferung", settings)
    path = Project.load(folder).empty_list(tmp_path / "kunden.xlsx")
    assert "Vertragsnummer" in headings(path)
    [row], findings = read(folder, fill(path, {"Kunde: Ort *": "Au", "Kunde: Titel": "Dr."}))
    assert (row.data, findings) == ({"kunde": {"ort": "Au", "titel": "Dr."}}, [])


def test_further_tariffs_are_offered_with_their_prices(tmp_path):
    folder = project(tmp_path, {"a": clause("{{ jahreskosten }}")})
    write(
        folder / "tarife/alt.yaml",
        f"{TARIFF}  miete: {{name: Miete, einheit: €/m²/Jahr, netto: 1}}",
    )
    path = Project.load(folder).empty_list(tmp_path / "kunden.xlsx")
    assert choices(path, "Tarif") == ["tarif.yaml", "tarife/alt.yaml"]
    [row], findings = read(folder, fill(path, {"Preise: Miete": 2, "Wohnfläche": 80}))
    assert (row.data["preise"], findings) == ({"miete": "2 €/m²/Jahr"}, [])


def test_a_filled_list_is_replaced_only_by_force(cli, tmp_path):
    command = ("schema", "--project", EXAMPLES / "geringabnehmer", "--out", "kunden.xlsx")
    assert cli(*command).out == "kunden.xlsx\n"
    filled = fill(tmp_path / "kunden.xlsx", {"Nachname *": "Müßig"}).read_bytes()
    refused = cli(*command)
    assert (refused.code, "datei-vorhanden" in refused.err) == (1, True)
    assert (tmp_path / "kunden.xlsx").read_bytes() == filled
    assert cli(*command, "--force", "--json").json["dateien"] == ["kunden.xlsx"]
    assert "liste-leer" in cli("check", "kunden.xlsx", *command[1:3]).out


@pytest.mark.parametrize("flags", [("--out", "kunden.csv"), ("--out", "."), ("--force",)])
def test_a_wrong_call_writes_nothing(cli, tmp_path, flags):
    call = cli("schema", "--project", EXAMPLES / "geringabnehmer", *flags)
    assert call.code in (1, 2)
    assert (call.out, list(tmp_path.iterdir())) == ("", [])
