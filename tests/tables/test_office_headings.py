"""Headings beyond the usual ones, and cells that hold a whole name or address."""

from datetime import date

import pytest

from tests.tables.lists import orders, read, refusal, rules, workbook

GERDA = {"vorname": "Gerda", "nachname": "Volk"}
HOME = {"strasse": "Ringstraße 5", "plz": "74743", "ort": "Eichtal"}


def warnings(holder):
    return [finding.rule for finding in holder.findings if finding.level != "hinweis"]


def export(headings, cells):
    """A CSV file with one row, which has these cells by heading."""
    row = (f'"{cells.get(heading, "")}"' for heading in headings.split(";"))
    return f"{headings}\n{';'.join(row)}\n"


def test_a_cooperatives_list_is_read(tmp_path):
    customers = read(
        tmp_path,
        "Nr.;Name, Vorname;Straße;PLZ Ort;Anschluss kW;Verbrauch;Trassenlänge;Wohnfläche\n"
        "1;Volk, Gerda;Ringstraße 5;74743 Eichtal;15;22000;18;140\n",
    )
    premises = {"leistung_kw": 15, "waermebedarf_kwh": 22000, "leitung_m": 18}
    assert orders(customers) == [
        {"kunde": GERDA | HOME, "objekt": premises | {"wohnflaeche_m2": 140}}
    ]
    assert not warnings(customers)
    assert "„Verbrauch“ als objekt.waermebedarf_kwh" in customers.findings[0].text


def test_object_start_and_co_owner_are_read(tmp_path):
    (row,) = read(
        tmp_path,
        "Vorname;Nachname;Miteigentümer;Anschlussobjekt;Vertragsbeginn\n"
        "Gerda;Volk;Eva Roth;Schulweg 3, Eichtal;01.04.2028\n",
    )
    assert row.data == {
        "kunde": {"personen": [GERDA, {"vorname": "Eva", "nachname": "Roth"}]},
        "objekt": {"strasse": "Schulweg 3", "ort": "Eichtal"},
        "lieferbeginn": date(2028, 4, 1),
    }


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        *(
            (heading, "leistung_kw")
            for heading in (
                "kW",
                "ANSCHLUSS KW",
                "Heizlast [kW]",
                "Vertragsleistung",
                "vereinbarte Leistung in kW",
            )
        ),
        *(
            (heading, "waermebedarf_kwh")
            for heading in ("kWh/a", "Jahresverbrauch", "Wärmemenge (kWh)", "Verbrauch 2025")
        ),
        *(
            (heading, "leitung_m")
            for heading in ("Trasse (m)", "Trassenmeter", "Hausanschlusslänge", "Länge in m")
        ),
        ("beheizte Fläche m²", "wohnflaeche_m2"),
        ("WE", "wohneinheiten"),
    ],
)
def test_a_suppliers_word_for_a_quantity_is_read(tmp_path, heading, name):
    (row,) = read(tmp_path, f"Name;{heading}\nA;12\n")
    assert row.data["objekt"] == {name: 12}


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            (h, "12")
            for h in ("Verbrauch (MWh)", "Verbrauch (Öl)", "Verbrauch in l", "Ölverbrauch")
        ),
        *((h, "12") for h in ("Kesselleistung", "KW", "Kunde", "Objekt", "Anschluss")),
        *(("Objekt", cell) for cell in ("Einfamilienhaus", "Haus 3")),
        *((h, "ja") for h in ("Eigentümer", "Miteigentümer", "Trasse")),
        ("Adresse", "a@post.example"),
        ("Beginn", "Herbst 2027"),
    ],
)
def test_a_column_with_another_unit_or_other_cells_is_not_read(tmp_path, heading, cell):
    assert orders(read(tmp_path, f"PLZ;{heading}\n74743;{cell}\n")) == [{"kunde": {"plz": "74743"}}]


def test_a_row_of_units_counts_for_an_inferred_column(tmp_path):
    (finding,) = refusal(tmp_path, "Name;Verbrauch\n;MWh\nA;22\n")
    assert finding.rule == "spalte-einheit"


def test_a_list_without_headings_is_not_read_from_a_row_with_the_anrede_firma(tmp_path):
    (finding,) = refusal(tmp_path, "Frau;Volk;74743;Eichtal\nFirma;Korn GmbH;74743;Eichtal\n")
    assert "keine bekannten Überschriften" in finding.text


def test_a_usual_heading_wins_and_two_equals_are_both_left_out(tmp_path):
    (row,) = read(tmp_path, "Verbrauch;Wärmebedarf;Trasse;Trassenlänge\n1;2;3;4\n")
    assert row.data == {"objekt": {"waermebedarf_kwh": 2}}


def test_a_second_address_does_not_complete_the_first(tmp_path):
    (row,) = read(tmp_path, "Straße;Ort;Rechnung Straße;Rechnung PLZ\nWeg 1;X;Weg 2;12345\n")
    assert row.data == {"kunde": {"strasse": "Weg 1", "ort": "X"}}


def test_a_sheet_with_usual_headings_wins_over_one_with_a_suppliers_word(tmp_path):
    book = workbook(["Name"], ["Volk"])
    book.create_sheet("Summen").append(["Verbrauch", 22000])
    assert orders(read(tmp_path, book)) == [{"kunde": {"nachname": "Volk"}}]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Anschrift", "Ringstraße 5, 74743 Eichtal"),
        ("Adresse", '"Ringstraße 5\nD-74743 Eichtal"'),
        ("Adresse", "74743 Eichtal, Ringstraße 5"),
        ("Straße", "Ringstraße 5 74743 Eichtal"),
        ("Straße;Ort", "Ringstraße 5;74743 Eichtal"),
        ("Straße;PLZ", "Ringstraße 5;74743 Eichtal"),
        ("Straße;PLZ;Ort", "Ringstraße 5;74743;74743 Eichtal"),
        ("Adresse;Nr.;PLZ/Wohnort", "Ringstraße;5;74743 Eichtal"),
        ("Anschrift;PLZ", "Ringstraße 5, Eichtal;74743"),
    ],
)
def test_an_address_is_read_however_it_is_divided(tmp_path, headings, cells):
    (row,) = read(tmp_path, f"{headings};Notiz\n{cells};\n")
    assert (row.data, row.findings) == ({"kunde": HOME}, ())


@pytest.mark.parametrize(
    ("headings", "cells", "address"),
    [
        ("PLZ Ort", "A-4020 Linz", {"plz": "4020", "ort": "Linz", "land": "AT"}),
        ("PLZ Ort", "4020 Linz", {"plz": "4020", "ort": "Linz"}),
        ("PLZ;Ort", "1012 AB;Amsterdam", {"plz": "1012 AB", "ort": "Amsterdam"}),
        ("Adresse", "Weg 1 A 74743 Eichtal", HOME | {"strasse": "Weg 1 A"}),
        ("Adresse", "Weg 3, Hinterhaus", {"strasse": "Weg 3, Hinterhaus"}),
        ("Straße", "Weg 3, 2024 Neubau", {"strasse": "Weg 3, 2024 Neubau"}),
    ],
)
def test_no_part_of_an_address_is_invented(tmp_path, headings, cells, address):
    assert orders(read(tmp_path, f"{headings};Notiz\n{cells};\n")) == [{"kunde": address}]


@pytest.mark.parametrize(("phone", "level"), [("0441234567", "warnung"), ("0351 12", "hinweis")])
def test_a_short_postcode_is_doubtful_where_the_list_has_kept_its_zeros(tmp_path, phone, level):
    (row,) = read(tmp_path, f"PLZ;Telefon\n8001;{phone}\n")
    assert [(f.rule, f.level) for f in row.findings] == [("plz-ergaenzt", level)]


def test_two_postcodes_in_a_row_are_an_error(tmp_path):
    (row,) = read(tmp_path, "PLZ;Ort\n68159;74743 Eichtal\n")
    assert [(f.rule, f.level) for f in row.findings] == [("spalte-doppelt", "fehler")]


def test_the_place_of_supply_may_be_the_customers_address_or_unclear(tmp_path):
    content = "Name;Lieferadresse\nA;Ringstraße 5, 74743 Eichtal\nB;wie oben\nC;Scheune\n"
    own, same, unclear = read(tmp_path, content)
    assert own.data["objekt"] == HOME
    assert same.data == {"kunde": {"nachname": "B"}}
    assert rules(unclear) == ["anschrift-unklar"]


@pytest.mark.parametrize(
    ("heading", "cell", "customer"),
    [
        *((h, "Volk, Gerda", GERDA) for h in ("Name", "Kunde", "Anschlussnehmer", "Vorname Name")),
        ("Name Vorname", "Volk Gerda", GERDA),
        ("Vor- und Nachname", "Frau Dr. Gerda Volk", GERDA | {"anrede": "Frau", "titel": "Dr."}),
        ("Name", "Gerda Volk", {"nachname": "Gerda Volk"}),
        ("Name, Vorname", "Lopez Garcia, Ana", {"vorname": "Ana", "nachname": "Lopez Garcia"}),
        ("Name, Vorname", "Korn GmbH", {"firma": "Korn GmbH"}),
        ("Name;Firma", "Grüne Welle;Grüne Welle", {"firma": "Grüne Welle"}),
        ("Anrede", "Herr Dr.", {"anrede": "Herr", "titel": "Dr."}),
    ],
)
def test_a_name_in_one_cell_is_read(tmp_path, heading, cell, customer):
    (row,) = read(tmp_path, f"{heading};Notiz\n{cell};\n")
    assert (row.data, row.findings) == ({"kunde": customer}, ())


def test_a_name_without_the_comma_that_its_heading_has_is_kept_with_a_warning(tmp_path):
    (row,) = read(tmp_path, "Name, Vorname;Notiz\nVolk Gerda;\n")
    assert (row.data, rules(row)) == ({"kunde": {"nachname": "Volk Gerda"}}, ["name-unklar"])


EXPORTS = {
    "Lexware Office": (
        "Lieferantennummer;Firmenname;Anrede;Kontakt;Vorname;Nachname;Adresszusatz 1;Straße 1;"
        "PLZ 1;Ort 1;Land 1;Straße 2;PLZ 2;Ort 2;E-Mail 1;E-Mail 2;Ansprechpartner 1 Vorname",
        "Vorname;Nachname;Straße 1;PLZ 1;Ort 1",
    ),
    "sevDesk": (
        "Kunden-Nr.;Anrede;Titel;Nachname;Vorname;Organisation;Namenszusatz;Position ;Kategorie;"
        "Strasse;PLZ;Ort;Land;Adresse-Kategorie;Geburtstag;Debitoren-Nr.;Zahlungsziel Tage",
        "Vorname;Nachname;Strasse;PLZ;Ort",
    ),
    "Google": (
        "Name;Given Name;Family Name;Organization Name;E-mail 1 - Value;Address 1 - Street;"
        "Address 1 - City;Address 1 - Postal Code;Address 2 - Street",
        "Given Name;Family Name;Address 1 - Street;Address 1 - Postal Code;Address 1 - City",
    ),
    "Thunderbird": (
        "Vorname;Nachname;Anzeigename;Privat: Adresse;Privat: Adresse 2;Privat: Ort;Privat: PLZ;"
        "Dienstlich: Adresse;Dienstlich: Ort;Dienstlich: PLZ;Organisation",
        "Vorname;Nachname;Privat: Adresse;Privat: PLZ;Privat: Ort",
    ),
    "Outlook in English": (
        "First Name;Last Name;Company;Business Street;Business City;Business Postal Code;"
        "Home Street;Home City;Home Postal Code",
        "First Name;Last Name;Home Street;Home Postal Code;Home City",
    ),
}


@pytest.mark.parametrize("program", EXPORTS)
def test_a_programs_export_is_read(tmp_path, program):
    headings, filled = EXPORTS[program]
    cells = dict(zip(filled.split(";"), (GERDA | HOME).values(), strict=True))
    customers = read(tmp_path, export(headings, cells | {"Name": "Gerda Volk"}))
    assert orders(customers) == [{"kunde": GERDA | HOME}]
    assert not warnings(customers)


def test_the_debitor_counts_only_where_the_kundennummer_is_empty(tmp_path):
    customers = read(tmp_path, "Debitoren-Nr.;Kunden-Nr.\n10001;K1\n10002;\n")
    assert [order["kunde"]["kundennummer"] for order in orders(customers)] == ["K1", "10002"]


@pytest.mark.parametrize(
    ("headings", "cells", "doubted"),
    [
        ("Nachname;Firma;Straße privat", "Ulme;Sparkasse Eichtal;Weg 3", True),
        ("Nachname;Firma;Straße geschäftlich", "Ulme;Sparkasse Eichtal;Weg 3", False),
        ("Nachname;Firma;Straße", "Ulme;Sparkasse Eichtal;Weg 3", False),
        ("Nachname;Organisation", "Ulme;Sparkasse Eichtal", True),
        ("Kunde;Firma", "Jan Ulme;Sparkasse Eichtal", True),
        ("Kunde;Firma", "Korn GmbH;Korn GmbH", False),
        ("Firma;Kundenart", "Lindenhof;Privatkunde", True),
        ("Nachname;Gruppe", "Ulme;Gewerbe", True),
        ("Nachname;Gewerblich", "Ulme;x", True),
        ("Nachname;Personenart", "Ulme;j", True),
        ("Nachname;Gruppe", "Ulme;privat", False),
        ("Nachname;Gruppe;Verbraucher", "Ulme;Gewerbe;ja", False),
        ("Firma;Telefon-Kategorie", "Korn GmbH;Privat", False),
    ],
)
def test_other_cells_may_cast_doubt_on_the_party(tmp_path, headings, cells, doubted):
    (row,) = read(tmp_path, f"{headings}\n{cells}\n")
    assert rules(row) == (["partei-unklar"] if doubted else [])


@pytest.mark.parametrize(
    "cell", ["15 Jan 2027", "15 Januar 2027", "15-Jan-27", "15.Jan.2027", "January 15, 2027"]
)
def test_a_date_with_the_name_of_its_month_is_read(tmp_path, cell):
    (row,) = read(tmp_path, f"Name;Lieferbeginn\nA;{cell}\n")
    assert row.data["lieferbeginn"] == date(2027, 1, 15)
