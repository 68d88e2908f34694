"""What a run says of ignored columns and doubtful parties."""

import pytest

from tests.mailing.office import customer
from tests.projects import ROOT
from vertragsgen import Project

DEFAULT_USED = "spalte-statt-vorgabe"
RULES = (DEFAULT_USED, "partei-unklar", "name-unklar", "vorname-fehlt", "plz-vorgabe")


def check(office, cells, **options):
    table = office.save([customer(1, **cells)])
    return Project.load(office.root).check(table, **options)


def warnings(findings):
    return [f for f in findings if f.rule in RULES and f.level == "warnung"]


@pytest.mark.parametrize(
    ("heading", "cell", "field", "default"),
    [
        ("Wunschtermin", "01.04.2028", "lieferbeginn", "01.10.2027"),
        ("Vertragsbeginn", "Herbst 2028", "lieferbeginn", "01.10.2027"),
        ("Haus", "Schulweg 3", "objekt.strasse", "Anschrift des Kunden"),
        ("Wo", "Lindenhof 2, 74743 Eichtal", "objekt.strasse", "Anschrift des Kunden"),
        ("Mit wem", "Eva Roth", "kunde.personen.2.nachname", "keine zweite Person"),
        ("Ehepartner", "Oya Ünal", "kunde.personen.2.nachname", "keine zweite Person"),
        ("Miteigentümer", "ja", "kunde.personen.2.nachname", "keine zweite Person"),
        ("Betrieb", "Korn GmbH", "kunde.firma", "Privatperson"),
        ("Staat", "Österreich", "kunde.land", "DE"),
        ("Anstrich", "blau", "optionen.farbe", "rot"),
        ("Mandat erteilt", "ja", "optionen.mandat", "nein"),
        ("Vertragsdauer", "5", "laufzeit_jahre", "10"),
        ("Verbrauch (MWh)", "22", "objekt.waermebedarf_kwh", "20000"),
        ("Prognose", "22000 kWh", "objekt.waermebedarf_kwh", "20000"),
        ("Grundpreis vereinbart", "450", "preise.grundpreis", "Tarif"),
        *(
            (heading, cell, None, None)
            for heading, cell in {
                "Wunschtermin": "01.10.2027",
                "Eintritt": "01.04.2026",
                "Geburtstag": "01.02.1970",
                "Gebaut": "01.04.1998",
                "Anzeigename": "Jördis Ahorn",
                "Etikett": "Erlenweg 1, 10001 Musterstadt",
                "Sachbearbeiter": "Eva Roth",
                "Bank": "Volksbank Eichtal eG",
                "Ortsteil": "Bad Grund",
                "Abschnitt": "Bauabschnitt 2",
                "Anstrich": "rot",
                "Bestehende Heizung": "Alter Kessel",
                "Bankverbindung": "123456",
                "Zählernummer": "4711",
                "Miteigentümer": "nein",
            }.items()
        ),
    ],
)
def test_an_ignored_column_is_named_with_the_default_in_its_place(
    office, heading, cell, field, default
):
    found = warnings(check(office, {heading: cell}))
    assert [(f.rule, f.field, f.line) for f in found] == [(DEFAULT_USED, field, 2)] * bool(field)
    assert all(word in f.text for f in found for word in (heading, cell, default))


def test_a_house_number_that_is_ignored_is_a_warning(office):
    [found] = warnings(check(office, {"Straße": "Erlenweg", "Haus": "7a"}))
    assert found.field == "kunde.hausnummer"


@pytest.mark.parametrize("field", ["lieferbeginn", "ignorieren"])
def test_mapping_the_column_ends_the_warning(office, field):
    office.set({"liste": {"spalten": {"Wunschtermin": field}}})
    assert not warnings(check(office, {"Wunschtermin": "01.04.2028"}))


def test_a_value_that_is_set_for_the_run_is_no_default(office):
    values = {"lieferbeginn": "01.11.2027", "datum": "15.01.2027"}
    assert not warnings(check(office, {"Wunschtermin": "01.04.2028"}, values=values))


def test_a_missing_field_names_the_column_that_seems_to_hold_it(office):
    findings = check(office, {"Ort": None, "Gemeinde": "Eichtal"})
    [missing] = (finding for finding in findings if finding.level == "fehler")
    assert missing.field == "kunde.ort"
    assert "„Gemeinde“" in missing.mend


@pytest.mark.parametrize(("town", "rules"), [("Eichtal", ["plz-vorgabe"]), ("Musterstadt", [])])
def test_another_town_does_not_take_the_default_postcode_in_silence(office, town, rules):
    office.set({"vorgaben.objekt.plz": "12345", "vorgaben.objekt.ort": "Musterstadt"})
    assert [f.rule for f in warnings(check(office, {"Objekt": f"Schulweg 3, {town}"}))] == rules


DOUBTFUL = {"Wunschtermin": "01.04.2028", "Organisation": "Korn GmbH"}


def test_the_warnings_on_a_list_can_be_acknowledged(office):
    office.set({"hingenommen": dict.fromkeys((*RULES, "spalte-gedeutet"), "Geprüft.")})
    found = [f for f in check(office, DOUBTFUL) if f.rule in (*RULES, "spalte-gedeutet")]
    assert [(f.rule, f.level, f.mend) for f in found] == [
        (rule, "hinweis", "Hingenommen: Geprüft.") for rule in (DEFAULT_USED, "partei-unklar")
    ]


def test_beside_a_signed_record_these_cells_get_no_warning(office):
    [signed] = office.run([customer(1, **DOUBTFUL)])
    assert [f.rule for f in warnings(signed.findings)] == ["partei-unklar"]
    Project.load(office.root).archive.add(office.out / "W-1.json")
    findings = check(office, DOUBTFUL, document="preisanpassung", on="2028-01-01")
    assert [f for f in findings if f.level != "hinweis"] == []


@pytest.mark.parametrize(
    "table", sorted(ROOT.glob("examples/*/kunden.csv")), ids=lambda path: path.parent.name
)
def test_the_examples_lists_get_none_of_these_warnings(table):
    assert not warnings(Project.load(table.parent).check(table))
