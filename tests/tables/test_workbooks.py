from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from tests.tables.lists import (
    FILES,
    open_list,
    orders,
    read,
    refusal,
    rules,
    saved,
    traps_workbook,
    workbook,
)
from vertragsgen import limits

SHEET = "xl/worksheets/sheet1.xml"
FORMATS = ("xlsx", "xls", "ods")


def edited(path, member, old, new):
    with ZipFile(path) as source, ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as target:
        assert old in source.read(member)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new, 1) if name == member else content)
    return packed.getvalue()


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


def test_one_far_cell_is_refused_before_memory_is_reserved(tmp_path):
    book = workbook(["Name"], ["A"])
    book.active["XFD1048576"] = "x"
    assert refusal(tmp_path, book)[0].rule == "grenze"


@pytest.mark.parametrize(
    "row",
    [
        b'<table:table-row table:number-rows-repeated="999999"><table:table-cell '
        b'table:number-columns-repeated="9999" office:value-type="percentage" office:value="1"/>',
        b'<table:table-row><table:table-cell office:value-type="string">'
        b'<text:p><text:s text:c="2000000000"/></text:p></table:table-cell>',
    ],
)
def test_repeats_in_an_ods_file_count_towards_the_limits(tmp_path, row):
    end = b"</table:table>"
    content = edited(FILES / "fallen.ods", "content.xml", end, row + b"</table:table-row>" + end)
    assert refusal(tmp_path, content)[0].rule == "grenze"


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert refusal(tmp_path, workbook(["Name"], ["A"]))[0].rule == "grenze"


def test_entities_are_not_resolved(tmp_path):
    path = saved(tmp_path, workbook(["Name"], ["A"]))
    doctype = b'<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
    assert refusal(tmp_path, edited(path, SHEET, b"<worksheet", doctype))[0].rule == "datei"
