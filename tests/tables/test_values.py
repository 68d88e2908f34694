from datetime import date
from decimal import Decimal
from functools import reduce

import pytest

from tests.tables.lists import read, rules, workbook

KW, START, BIRTH = "objekt.leistung_kw", "lieferbeginn", "kunde.geburtsdatum"


def value(row, field):
    return reduce(lambda group, key: (group or {}).get(key), field.split("."), row.data)


def column(folder, field, *cells, **settings):
    text = "".join(f'X;"{cell}"\n' for cell in cells)
    return read(folder, f"Ort;{field}\n{text}", **settings)


@pytest.mark.parametrize(
    ("field", "cell", "expected"),
    [
        *((KW, cell, Decimal("1234.5")) for cell in ("1.234,5", "1234.5", "1,234.5", "1 234,5")),
        (KW, "18 kW", 18),
        (KW, "0,125", Decimal("0.125")),
        (KW, "1,234,567", 1234567),
        ("laufzeit_jahre", "10 Jahre", 10),
        ("angaben.deckung", "5.000.000", 5000000),
        ("angaben.deckung", "1.200,- €", "1200,00 €"),
        ("angaben.deckung", "€ 1,200.50", "1200,50 €"),
        ("angaben.zinssatz", "4.5%", "4,5 %"),
        *(
            (START, cell, date(2027, 10, 1))
            for cell in (
                *("01.10.2027", "1.10.27", "2027-10-01", "2027/10/01", "20271001"),
                *("1. Oktober 2027", "01. Okt 27", "01.10.2027 00:00:00", "2027-10-01T08:30:00"),
            )
        ),
        (START, "13/10/2027", date(2027, 10, 13)),
        (START, "10/13/27", date(2027, 10, 13)),
        (BIRTH, "3.4.56", date(1956, 4, 3)),
        *(("optionen.dienstbarkeit", cell, "ja") for cell in ("Ja", "x", "WAHR", "1")),
        *(("optionen.dienstbarkeit", cell, "nein") for cell in ("nein", "FALSCH", "0")),
        ("optionen.versorgung", "raumheizung, trinkwasser", ["raumheizung", "trinkwasser"]),
        ("kunde.nachname", "Null", "Null"),
        ("kunde.nachname", "=1+1 {{ 7*7 }} <b>", "=1+1 {{ 7*7 }} <b>"),
        *(
            (field, "-", None)
            for field in ("kunde.firma", "vertragsnummer", "sondervereinbarungen")
        ),
        *(("angaben.flurstueck", cell, cell) for cell in ("-", "0")),
        ("kunde.nachname", "Wahr", "Wahr"),
        (KW, "\u200b", None),
    ],
)
def test_a_value_is_read_as_offices_write_it(tmp_path, field, cell, expected):
    (row,) = column(tmp_path, field, cell)
    assert (value(row, field), row.findings) == (expected, ())


@pytest.mark.parametrize(
    ("field", "cell", "rule"),
    [
        *((KW, cell, "zahl-mehrdeutig") for cell in ("1.500", "1,500", "1.500 kW")),
        *((KW, cell, "wert-ungueltig") for cell in ("18 MW", "15-20", "1.2.3", "ca. 18", "4,5 %")),
        *((KW, cell, "wert-ungueltig") for cell in ("14. Mai", "14.05.2027", "1 2", "-")),
        *((field, "#NV", "zelle") for field in (KW, START, "kunde.firma", "optionen.endschaft")),
        *((field, "1,23E+11", "zelle") for field in (KW, "vertragsnummer")),
        ("angaben.deckung", "14. Mai", "wert-ungueltig"),
        ("angaben.flurstueck", "12. Mrz", "zelle"),
        ("objekt.zaehler", "70012345", "wert-ungueltig"),
        *(("kunde.firma", cell, "zelle") for cell in ("NULL", "0", "nein", "FALSCH", "privat")),
        *((field, "0", "zelle") for field in ("kunde.titel", "kunde.vorname", "objekt.strasse")),
        ("kunde.nachname", "MÃ¼ller", "zeichensatz"),
        ("kunde.vorname", "?ukasz", "zeichensatz"),
        (START, "01/10/2027", "datum-mehrdeutig"),
        *((START, cell, "wert-ungueltig") for cell in ("31.02.2027", "10.13.2027", "Okt 27")),
        (START, "2027-09-30T22:00:00Z", "wert-ungueltig"),
        (BIRTH, "3.4.27", "datum-mehrdeutig"),
        ("optionen.dienstbarkeit", "vielleicht", "wert-ungueltig"),
    ],
)
def test_a_doubtful_value_is_left_out_and_reported(tmp_path, field, cell, rule):
    (row,) = column(tmp_path, field, cell)
    (finding,) = row.findings
    assert (finding.rule, finding.field, finding.line, finding.level) == (rule, field, 2, "fehler")
    assert finding.text.startswith(f"Spalte „{field}“: ")
    assert row.data == {"kunde": {"ort": "X"}}


@pytest.mark.parametrize(
    ("others", "setting", "expected", "level"),
    [
        (["14,5"], None, 1500, "hinweis"),
        (["14.5"], None, Decimal("1.5"), "warnung"),
        (["0,125"], None, 1500, "hinweis"),
        (["0.125"], None, Decimal("1.5"), "warnung"),
        (["14,5", "14.5"], None, None, None),
        (["1.5E+3", "14.05.2027"], None, None, None),
        (["14.5"], "deutsch", 1500, None),
        ([], "englisch", Decimal("1.5"), None),
    ],
)
def test_evidence_or_the_setting_decides_the_number_style(
    tmp_path, others, setting, expected, level
):
    customers = column(tmp_path, KW, "1.500", *others, zahlenformat=setting)
    row = next(iter(customers))
    assert value(row, KW) == expected
    assert [finding.level for finding in customers.findings] == ([level] if level else [])
    assert expected or "liste.zahlenformat" in row.findings[0].mend


@pytest.mark.parametrize(
    ("length", "demand", "expected"),
    [
        ("14,5", "24.000", 24000),
        ("14.5", "24,000", 24000),
        ("14,5", "12,340", Decimal("12.34")),
        ("14.5", "24.500", None),
        ("14,5", "24,000", None),
    ],
)
def test_another_column_does_not_turn_thousands_into_a_fraction(tmp_path, length, demand, expected):
    (row,) = read(tmp_path, f"Leitung;Wärmebedarf\n{length};{demand}\n")
    assert value(row, "objekt.waermebedarf_kwh") == expected
    assert rules(row) == ([] if expected else ["zahl-mehrdeutig"])


@pytest.mark.parametrize(
    ("others", "setting", "expected"),
    [
        (["13/10/2027"], None, date(2027, 10, 1)),
        (["10/13/2027"], None, date(2027, 1, 10)),
        (["10/13/2027", "13/10/2027"], None, None),
        (["13.10.2027"], None, None),
        ([], "monat/tag", date(2027, 1, 10)),
    ],
)
def test_evidence_or_the_setting_decides_day_and_month(tmp_path, others, setting, expected):
    row, *_ = column(tmp_path, START, "01/10/2027", *others, datumsformat=setting)
    assert value(row, START) == expected


def test_dates_that_a_spreadsheet_may_have_swapped_are_reported(tmp_path):
    swapped, _ = read(tmp_path, workbook([START], [date(2027, 1, 10)], ["10/13/2027"]))
    assert (swapped.data, rules(swapped)) == ({}, ["datum-mehrdeutig"])


def test_a_date_that_lost_its_format_is_read_with_a_warning(tmp_path):
    (row,) = column(tmp_path, START, "46661")
    assert (value(row, START), row.findings[0].level) == (date(2027, 10, 1), "warnung")


def test_only_a_german_postcode_gets_its_zero_back(tmp_path):
    rows = list(read(tmp_path, "PLZ;Land\n1067;\n1067;Deutschland\n1010;Österreich\n12345.0;\n"))
    assert [value(row, "kunde.plz") for row in rows] == ["01067", "01067", "1010", "12345"]
    assert [rules(row) for row in rows] == [["plz-ergaenzt"], ["plz-ergaenzt"], [], []]


@pytest.mark.parametrize(
    ("field", "cell", "number_format"),
    [
        ("vertragsnummer", 1234567890123456789, "General"),
        ("vertragsnummer", 2027.1, "General"),
        ("angaben.flurstueck", date(2027, 3, 12), "d/m"),
        ("kunde.telefon", 35112345, "General"),
        (KW, 0.18, "0%"),
        *((KW, 18, shape) for shape in ('0 "MW"', '#,##0.0 "MW"', 'General" MW"', '0.00 "€"')),
        (KW, 100 / 7, "0.0"),
        (KW, True, "General"),
        (START, 18, "dd.mm.yyyy"),
        (START, 0.5, "hh:mm"),
    ],
)
def test_what_a_spreadsheet_made_of_a_value_is_reported(tmp_path, field, cell, number_format):
    (row,) = read(tmp_path, workbook([field], [cell], A2=number_format))
    assert (row.data, [finding.field for finding in row.findings]) == ({}, [field])


@pytest.mark.parametrize(
    ("field", "cell", "number_format", "expected"),
    [
        ("vertragsnummer", 123456789012, "General", "123456789012"),
        ("vertragsnummer", 2027001, "0000\\/000", "2027/001"),
        (KW, 0.1 + 0.2, "General", Decimal("0.3")),
        (KW, 1.234, "0.000", Decimal("1.234")),
        (KW, 18, '0 "kW"', 18),
        ("angaben.zinssatz", 0.07, "0%", "7 %"),
        ("angaben.zinssatz", 4.5, '0.0"%"', "4,5 %"),
        ("angaben.deckung", 1200.5, "#,##0.00\\ [$€-407];[RED]\\-#,##0.00", "1200,5 €"),
        ("angaben.deckung", 1200, '_-* #,##0.00\\ "€"_-;_-* "-"??\\ "€"_-', "1200 €"),
        ("angaben.deckung", 1200, '#,##0",- €"', "1200 €"),
        ("angaben.deckung", 1200, "[$$-409]#,##0.00", "1200 $"),
        ("angaben.deckung", 1200, "0.00E+00", 1200),
        ("angaben.deckung", 1200, "#,##0_ ;[Red]\\-#,##0\\ ", 1200),
        ("kunde.kundennummer", 7, '"K-"#', "K-7"),
        ("vertragsnummer", 7, '0000"-W"', "0007-W"),
        ("kunde.kundennummer", 7, '000"/27"', "007/27"),
        ("kunde.kundennummer", 12345, "#,##0", "12345"),
        ("optionen.dienstbarkeit", False, "General", "nein"),
    ],
)
def test_a_cell_is_read_as_it_is_shown(tmp_path, field, cell, number_format, expected):
    (row,) = read(tmp_path, workbook([field], [cell], A2=number_format))
    assert (value(row, field), row.findings) == (expected, ())


def test_a_number_that_is_refused_is_not_also_said_to_be_read(tmp_path):
    rows = read(tmp_path, "Ort;Leistung (kW);Wärmebedarf (kWh)\nX;18.5;24.000\n")
    assert [rules(row) for row in rows] == [["zahl-mehrdeutig"]]
    assert not rows.findings
