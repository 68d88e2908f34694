import pytest

from tests.tables.lists import FIELDS, ORDER_FIELDS, orders, read, refusal, rules
from vertragsgen.findings import Finding
from vertragsgen.tables.customers import usual_headings
from vertragsgen.tables.customers.headings import HeadingResolver


def test_the_order_fields_come_with_their_kinds():
    fields = ORDER_FIELDS
    assert fields["kunde.plz"] == fields["kunde.personen.*.vorname"] == "text"
    assert fields["laufzeit_jahre"] == fields["objekt.leistung_kw"] == "number"
    assert (fields["datum"], fields["kunde.verbraucher"]) == ("date", "yes_no")
    assert fields["sondervereinbarungen"] == "list"
    assert "optionen" not in fields


def test_every_usual_heading_leads_to_its_own_field():
    headings = HeadingResolver(FIELDS, {})
    for name, spellings in usual_headings.HEADINGS.items():
        assert headings.find_by_name(name)
        assert {headings.resolve(s) for s in spellings.split(", ")} == {headings.find_by_name(name)}


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        *(
            (h, "kunde.kundennummer")
            for h in ("Kundennummer", "KdNr", "Kd.-Nr.", "Debitorennummer")
        ),
        *((h, "kunde.strasse") for h in ("Straße", "STRASSE", "Str.", "Straße geschäftlich")),
        *((h, "objekt.leistung_kw") for h in ("Leistung [kW]", "Leistung in kW", "leistung_kw")),
        ("Waermebedarf (kWh)", "objekt.waermebedarf_kwh"),
        ("Wohnfläche (m²)", "objekt.wohnflaeche_m2"),
        ("Laufzeit in Jahren", "laufzeit_jahre"),
        ("Name 2", "kunde.zusatz"),
        ("E-Mail", "kunde.email"),
        ("Objekt PLZ", "objekt.plz"),
        ("Optionen.Endschaft", "optionen.endschaft"),
        ("angaben.grundstuecke.12.blatt", "angaben.grundstuecke.12.blatt"),
    ],
)
def test_a_heading_is_known_however_it_is_typed(heading, field):
    assert HeadingResolver(FIELDS, {}).resolve(heading).field == field


def test_the_project_maps_and_ignores_columns(tmp_path):
    mapping = {"Gemeinde": "kunde.ort", "name": "kunde.firma", "Datum": "ignorieren"}
    customers = read(tmp_path, "Name;GEMEINDE;Datum\nHof GbR;X;gestern\n", spalten=mapping)
    assert orders(customers) == [{"kunde": {"firma": "Hof GbR", "ort": "X"}}]
    assert not customers.findings


def test_a_mapping_to_an_unknown_field_is_refused(tmp_path):
    (finding,) = refusal(tmp_path, "Name\nA\n", spalten={"Gemeinde": "kunde.orte"})
    assert (finding.field, finding.file) == ("liste.spalten.Gemeinde", None)
    assert "„kunde.ort“" in finding.mend


def test_ignored_columns_are_listed_once_with_a_suggestion_where_one_is_near(tmp_path):
    near, others = read(tmp_path, "Name;Lieferbegin;Notiz;Tour\nA;1;2;3\nB;1;2;3\n").findings
    assert (near.level, others.level) == ("warnung", "hinweis")
    assert "„lieferbeginn“" in near.mend
    assert "„Notiz“ und „Tour“" in others.text


@pytest.mark.parametrize(
    ("heading", "hint"),
    [
        *(
            (heading, "optionen.endschaft")
            for heading in ("optionen.endschaf", "option.endschaft", "Endschaft", "Endschafft")
        ),
        ("optinen_endschaft", "optionen.endschaft"),
        ("kunde.verbrauher", "kunde.verbraucher"),
        ("Lieferadresse", "objekt.strasse"),
        ("Grundpreis", "preise.grundpreis"),
        ("angaben.grundstuecke.0.blatt", "angaben.grundstuecke.1.blatt"),
        ("Wärmebedarf (MWh)", "in kWh"),
        ("Wärmebedarf_MWh", "in kWh"),
        *((heading, "in Jahre") for heading in ("Laufzeit in Monaten", "Laufzeit Monate")),
        *((heading, "preise.grundpreis") for heading in ("Grundpreis (EUR)", "Grundpreis netto")),
        ("Zinssatz in Prozent", "angaben.zinssatz"),
    ],
)
def test_a_column_that_would_let_a_default_through_is_refused(tmp_path, heading, hint):
    (finding,) = refusal(tmp_path, f"Name;{heading}\nA;1\n")
    assert (finding.rule, finding.line) == ("spalte-unbekannt", 1)
    assert hint in finding.mend


def test_two_columns_for_one_field_are_refused_along_with_other_faults(tmp_path):
    unknown, double = refusal(tmp_path, "PLZ;Postleitzahl;optionen.x\n1;2;3\n")
    assert (unknown.rule, double.field) == ("spalte-unbekannt", "kunde.plz")
    assert "A „PLZ“ und B „Postleitzahl“" in double.text


@pytest.mark.parametrize(
    ("cells", "street"),
    [
        ("7 a;Erlenweg", "Erlenweg 7 a"),
        (";Erlenweg 7", "Erlenweg 7"),
        ("1-3;Straße des 17. Juni", "Straße des 17. Juni 1-3"),
        ("4;An der B 96", "An der B 96 4"),
        ("7;Erlenweg 7", None),
        ("7;", None),
        ("01. Mrz;Erlenweg", None),
        ("01.03.2027;Erlenweg", None),
    ],
)
def test_street_and_house_number_are_joined_or_reported(tmp_path, cells, street):
    (row,) = read(tmp_path, f"Hausnr.;Str.;Ort\n{cells};X\n")
    assert row.data["kunde"].get("strasse") == street
    assert [f.field for f in row.findings] == ([] if street else ["kunde.strasse"])


def test_nr_and_zusatz_belong_to_the_street_only_directly_after_it(tmp_path):
    (row,) = read(tmp_path, "Nr.;Straße;Nr.;Zusatz\n1;Erlenweg;7;a\n")
    assert row.data == {"kunde": {"strasse": "Erlenweg 7 a"}}


OUTLOOK = (
    "Nachname,Straße geschäftlich,Ort geschäftlich,Land/Region geschäftlich,"
    "Straße privat,Ort privat\nA,,,Schweiz,Heim 1,X\nB,Werk 2,Y,,,\nC,Werk 3,Y,,Heim 3,X\n"
)


def test_outlooks_two_addresses_are_never_mixed(tmp_path):
    home, work, both = read(tmp_path, OUTLOOK)
    assert home.data["kunde"] == {"nachname": "A", "strasse": "Heim 1", "ort": "X"}
    assert work.data["kunde"] == {"nachname": "B", "strasse": "Werk 2", "ort": "Y"}
    assert rules(both) == ["anschrift-mehrdeutig"]
    assert "Ort privat" in home.locate(Finding("x", "", field="kunde.ort")).text
    assert orders(read(tmp_path, OUTLOOK, anschrift="privat"))[2]["kunde"]["strasse"] == "Heim 3"


def test_a_datev_export_is_read(tmp_path):
    content = (
        '"EXTF";700;16;"Debitoren/Kreditoren";5;20270101120000000;;"RE";"";"";1001;1\n'
        "Konto;Name (Adressattyp Unternehmen);Name (Adressattyp natürl. Person);"
        "Vorname (Adressattyp natürl. Person);Name (Adressattyp keine Angabe);Adressattyp;"
        "Namensvorsatz;Kundennummer\n"
        '10001;"";"Au";"Ida";"";"1";"von der";""\n10002;"Hof KG";"";"";"";"2";"";"K7"\n'
    )
    customers = read(tmp_path, content.encode("cp1252"))
    assert [order["kunde"] for order in orders(customers)] == [
        {"kundennummer": "10001", "nachname": "von der Au", "vorname": "Ida"},
        {"kundennummer": "K7", "firma": "Hof KG"},
    ]
    assert [finding.level for finding in customers.findings] == ["hinweis"]


def test_a_second_person_and_a_firm_under_name_get_their_places(tmp_path):
    content = (
        "Anrede;Vorname;Name;Vorname 2;Nachname 2\n"
        "Eheleute;Ida;Au;Udo;Au\nFrau;Ida;Au;;\nFirma;;Hof KG;;\n"
    )
    ida, udo = ({"vorname": name, "nachname": "Au"} for name in ("Ida", "Udo"))
    assert [order["kunde"] for order in orders(read(tmp_path, content))] == [
        {"anrede": "Eheleute", "personen": [ida, udo]},
        {"anrede": "Frau", **ida},
        {"anrede": "Firma", "firma": "Hof KG"},
    ]


def test_name_2_beside_vorname_2_is_the_second_persons(tmp_path):
    (row,) = read(tmp_path, "Vorname;Name;Name 2;Vorname 2\nIda;Au;Berg;Udo\n")
    people = [{"vorname": "Ida", "nachname": "Au"}, {"vorname": "Udo", "nachname": "Berg"}]
    assert row.data == {"kunde": {"personen": people}}


def test_name_2_is_no_signer_in_a_row_without_a_second_person(tmp_path):
    content = "Name;Name 2;Vorname 2;Firma\nAu;c/o Berg;;\n;Einkauf;;Hof KG\n"
    assert [order["kunde"] for order in orders(read(tmp_path, content))] == [
        {"nachname": "Au", "zusatz": "c/o Berg"},
        {"firma": "Hof KG", "zusatz": "Einkauf"},
    ]


def test_numbered_columns_make_a_list_without_gaps(tmp_path):
    content = "angaben.grundstuecke.2.blatt;angaben.grundstuecke.1.blatt\n22;11\n22;\n"
    full, gap = read(tmp_path, content)
    assert full.data == {"angaben": {"grundstuecke": [{"blatt": "11"}, {"blatt": "22"}]}}
    assert [(f.field, f.line) for f in gap.findings] == [("angaben.grundstuecke.1", 3)]
