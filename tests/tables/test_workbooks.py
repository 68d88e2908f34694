from datetime import date
from decimal import Decimal

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.tables.lists import (
    FILES,
    SHEET,
    edited,
    ods_with,
    open_list,
    orders,
    read,
    refusal,
    rules,
    saved,
    traps_workbook,
    workbook,
)

FORMATS = ("xlsx", "xls", "ods")


@pytest.mark.parametrize("suffix", FORMATS)
def test_each_format_shows_the_same_values_and_the_same_faults(suffix):
    customers = open_list(FILES / f"fallen.{suffix}")
    plain, error, formula, became_date = customers
    assert plain.data == {
        "vertragsnummer": "W-0007",
        "lieferbeginn": date(2027, 10, 1),
        "kunde": {"nachname": "Müßig", "plz": "01067", "ort": "Musterstadt"},
        "objekt": {"leistung_kw": Decimal("14.5")},
        "angaben": {"zinssatz": "4,5 %"},
    }
    assert error.data == {"kunde": {"nachname": "Bär", "plz": "99998", "ort": "Musterstadt"}}
    assert formula.data == {"kunde": {"nachname": "Fuchs"}, "objekt": {"leistung_kw": 18}}
    assert "14.05.2027" in became_date.findings[0].text
    assert [(row.line, rules(row)) for row in customers] == [
        (4, []),
        (5, ["zelle"]),
        (6, []),
        (7, ["zelle"]),
    ]
    assert rules(customers) == ["blatt", "zeile-ausgeblendet"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_hidden_rows_can_be_left_out(suffix):
    customers = open_list(FILES / f"fallen.{suffix}", ausgeblendete_zeilen="auslassen")
    assert ([row.line for row in customers], len(customers)) == ([4, 5, 7], 3)


def test_a_formula_without_its_result_is_no_empty_cell(tmp_path):
    row = list(read(tmp_path, traps_workbook()))[2]
    assert [f.field for f in row.findings] == ["objekt.leistung_kw", "angaben.zinssatz"]


def test_a_zero_that_stands_in_for_a_result_is_not_read(tmp_path):
    path = saved(tmp_path, workbook(["Leistung"], ["=6*3"]))
    (row,) = read(tmp_path, edited(path, SHEET, b"<v></v>", b"<v>0</v>"))
    assert "Formel" in row.findings[0].text


def test_a_list_need_not_begin_in_the_first_cell(tmp_path):
    book = workbook([], [None, None, "Name", "Ort"], [None, None, "A", "#N/A"])
    (row,) = read(tmp_path, book)
    assert (row.line, row.data) == (3, {"kunde": {"nachname": "A"}})
    assert row.findings[0].field == "kunde.ort"


def test_a_second_list_in_the_workbook_must_be_decided(tmp_path):
    book = workbook(["Name"], ["A"])
    book.create_sheet("Leer")
    south = book.create_sheet("Süd")
    south.append(["Name"])
    south.append(["B"])
    assert "liste.blatt" in refusal(tmp_path, book)[0].mend
    assert orders(read(tmp_path, book, blatt="süd")) == [{"kunde": {"nachname": "B"}}]
    assert "„Süd“" in refusal(tmp_path, book, blatt="Süden")[0].mend


def test_headings_may_take_two_rows(tmp_path):
    book = workbook(
        ["KdNr", "Vorname", "Name", "Anschrift", None],
        [None, None, None, "PLZ", "Ort"],
        ["K1", "Ida", "Au", "01067", "X"],
    )
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1"):
        book.active.merge_cells(cells)
    customers = read(tmp_path, book)
    kunde = {"kundennummer": "K1", "vorname": "Ida", "nachname": "Au", "plz": "01067", "ort": "X"}
    assert (orders(customers), customers.findings) == ([{"kunde": kunde}], ())


def test_what_a_merged_cell_covers_is_not_read(tmp_path):
    path = saved(tmp_path, workbook(["Firma", "Name"], ["Hof KG", "Alt"], ["Alt", "Alt"]))
    merged = b'</sheetData><mergeCells><mergeCell ref="A2:B3"/></mergeCells>'
    content = edited(path, SHEET, b"</sheetData>", merged)
    assert orders(read(tmp_path, content)) == [{"kunde": {"firma": "Hof KG"}}] * 2


def test_dates_counted_from_1904_keep_their_day(tmp_path):
    book = workbook(["Lieferbeginn"], [date(2027, 10, 1)])
    book.epoch = CALENDAR_MAC_1904
    assert orders(read(tmp_path, book)) == [{"lieferbeginn": date(2027, 10, 1)}]


@pytest.mark.parametrize(
    ("kind", "shown", "expected"),
    [
        ("float", "24,0 MWh", "24 MWh"),
        ("currency", "24,00\xa0€", "24 €"),
        ("currency", "$24.00", "24 $"),
        ("float", "2,40E+01", 24),
        ("float", "24,00", 24),
    ],
)
def test_the_unit_that_an_ods_cell_shows_counts(tmp_path, kind, shown, expected):
    cell = (
        '<table:table-row><table:table-cell table:number-columns-repeated="5"/><table:table-cell '
        f'office:value-type="{kind}" office:value="24"><text:p>{shown}</text:p>'
        "</table:table-cell></table:table-row>"
    )
    content = ods_with(cell.encode())
    assert orders(read(tmp_path, content))[-1] == {"angaben": {"zinssatz": expected}}


def last_ods_row(folder, column, attributes, content):
    before = "<table:table-cell/>" * column
    cell = f"<table:table-cell {attributes}>{content}</table:table-cell>"
    row = f"<table:table-row>{before}{cell}</table:table-row>"
    return list(read(folder, ods_with(row.encode())))[-1]


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        *((shown, shown) for shown in ("WLV-A-1007", "Nr. 1007", "2027.1007", "01007-W", "01007")),
        *((shown, "1007") for shown in ("1.007", "1007,00", "1,01E+03", "###")),
    ],
)
def test_an_identifier_in_an_ods_cell_is_read_as_it_is_shown(tmp_path, shown, expected):
    number = 'office:value-type="float" office:value="1007"'
    row = last_ods_row(tmp_path, 6, number, f"<text:p>{shown}</text:p>")
    assert row.data == {"vertragsnummer": expected}


def test_the_text_of_a_drawing_does_not_enter_the_ods_cell_that_it_hangs_on(tmp_path):
    drawing = "<draw:custom-shape><text:p>zahlt spät</text:p></draw:custom-shape>"
    name = last_ods_row(tmp_path, 0, 'office:value-type="string"', f"{drawing}<text:p>Au</text:p>")
    assert (name.data, rules(name)) == ({}, ["zelle"])
    number = 'office:value-type="float" office:value="7"'
    row = last_ods_row(tmp_path, 6, number, f"{drawing}<text:p>W-07</text:p>")
    assert row.data == {"vertragsnummer": "W-07"}
