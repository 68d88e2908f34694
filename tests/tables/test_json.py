import json
from datetime import date
from decimal import Decimal

import pytest

from tests.tables.lists import ORDERS, orders, read, refusal, rules

RECORDS = json.loads(json.dumps(ORDERS, default=str))
SHAPES = {
    "list": json.dumps(RECORDS, indent=1),
    "one line": json.dumps(RECORDS),
    "wrapped": json.dumps({"kunden": RECORDS}, indent=1),
    "lines": "\r\n\r\n".join(map(json.dumps, RECORDS)),
    "one after another": "\n".join(json.dumps(record, indent=1) for record in RECORDS),
}


@pytest.mark.parametrize("content", SHAPES.values(), ids=SHAPES)
def test_each_shape_gives_the_same_orders_on_lines_of_their_own(tmp_path, content):
    customers = read(tmp_path, content)
    assert orders(customers) == ORDERS
    assert len({row.line for row in customers}) == len(customers) == 2


@pytest.mark.parametrize("length", [3870, 3890, 3900, 5000, 19_000])
def test_a_long_order_is_read_whole(tmp_path, length):
    record = {"Name": "ä" * (length // 6) + "a" * (length % 6), "kunde.verbraucher": False}
    customers = read(tmp_path, json.dumps([record] * 2))
    assert [order["kunde"]["nachname"] for order in orders(customers)] == [record["Name"]] * 2


def test_flat_keys_are_headings(tmp_path):
    content = '[\n{"PLZ": 1067, "Leistung": 0.064, "Notiz": {}},\n{"plz": null, "datum": "1.2.27"}]'
    customers = read(tmp_path, content)
    assert [(row.line, row.data) for row in customers] == [
        (2, {"kunde": {"plz": "01067"}, "objekt": {"leistung_kw": Decimal("0.064")}}),
        (3, {"datum": date(2027, 2, 1)}),
    ]
    assert rules(customers) == ["spalte-ignoriert"]


def test_what_is_nested_or_unknown_in_a_group_is_handed_on_for_the_order_to_judge(tmp_path):
    record = {
        "kunde": {"adresse": {"postleitzahl": "01067"}, "personen": [{"vorname": "Ida"}]},
        "optionen": {"endschaf": "ausbau", "versorgung": ["raumheizung"]},
    }
    assert orders(read(tmp_path, json.dumps(record))) == [record]


@pytest.mark.parametrize(
    "group", [{"Optionen": {"endschaft": "ausbau"}}, {"objekte": {"ort": "X"}}, {"angaben": ["x"]}]
)
def test_a_misspelt_or_misshapen_group_is_handed_on_too(tmp_path, group):
    record = {"kunde": {"ort": "X"}, **group}
    assert orders(read(tmp_path, json.dumps([record]))) == [record]


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ('{"Name": "B"', "syntax"),
        ("17", "syntax"),
        ('{"Name": "B", "Name": "C"}', "feld-doppelt"),
        ('{"kunde.ort": "X", "kunde": {"ort": "Y"}}', "feld-doppelt"),
        ('{"Name": "B", "Nachname": "C"}', "spalte-doppelt"),
        ('{"Name": ' + "[" * 40 + "]" * 40 + "}", "grenze"),
        ('{"Leistung": NaN}', "wert-ungueltig"),
        ('{"Leistung": 1e999999}', "wert-ungueltig"),
    ],
)
def test_a_bad_line_stops_nothing(tmp_path, line, rule):
    rows = list(read(tmp_path, f'{{"Name": "A"}}\n{line}\n{{"Name": "D"}}\n'))
    assert [(row.line, rules(row)) for row in rows] == [(1, []), (2, [rule]), (3, [])]


@pytest.mark.parametrize(
    "content", ['[{"Name": "A"},\n{"Name": ', '[\n{"Name": "A"} {}]', '[{"Name": "A"}\n][{}]']
)
def test_a_broken_list_is_refused_with_its_line(tmp_path, content):
    (finding,) = refusal(tmp_path, content)
    assert (finding.rule, finding.line) == ("syntax", 2)
