from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.projects import refusal
from vertragsgen import VertragsgenError
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.yaml_reader import parse_json, parse_yaml


def test_scalars_stay_as_they_are_written():
    data = parse_yaml("plz: 01067\npreis: 0.064\nort: no\nnummer: 1:30\nleer: ~\n", "a.yaml").data
    assert data == {"plz": "01067", "preis": "0.064", "ort": "no", "nummer": "1:30", "leer": None}


def test_json_numbers_are_exact_and_fields_have_lines():
    source = parse_json('{\n\t"objekt": {\n\t\t"leitung_m": 14.10\n\t}\n}', "a.json")
    assert str(source.data["objekt"]["leitung_m"]) == "14.10"
    assert isinstance(source.data["objekt"]["leitung_m"], Decimal)
    assert source.line("objekt.leitung_m") == 3


@pytest.mark.parametrize(
    ("text", "rule", "line", "mend"),
    [
        ("a: 1\nb: 2\na: 3", "feld-doppelt", 3, "Entfernen"),
        ("a:\n\tb: 1", "syntax", 2, "Tabulator"),
        ('a: 1\nb: "offen\nc: 2', "syntax", 2, "Anführungszeichen"),
        ("a: 1\nb: [1, 2\nc: 2", "syntax", 2, "Klammer"),
        ("a: 1\nfirma: Bau: GmbH", "syntax", 2, "Anführungszeichen"),
        ('pfad: "C:\\Users"', "syntax", 1, "einfache"),
        ("a: 1\n---\nb: 2", "syntax", 3, "---"),
    ],
)
def test_broken_yaml_is_reported_with_line_and_mend(text, rule, line, mend):
    [finding] = refusal(parse_yaml, text, "a.yaml")
    assert (finding.rule, finding.file, finding.line) == (rule, "a.yaml", line)
    assert mend in finding.mend


@pytest.mark.parametrize(
    "line",
    [
        "strasse: Weg 1 #2",
        'zusatz: "Haus\\Nord"',
        "firma: &Co Bau",
        "firma: *Stern",
        "firma: !Bau GmbH",
        "objekt: {leitung_m: 14,5}",
        "firma: !!python/object/apply:os.getcwd []",
    ],
)
def test_yaml_never_drops_characters_silently(line):
    assert refusal(parse_yaml, line, "a.yaml")[0].rule == "syntax"


def test_no_break_spaces_from_a_web_page_count_as_spaces_before_a_value():
    text = "kunde:\n\xa0\xa0strasse:\xa0Weg\xa01\nliste:\n-\xa0a"
    assert parse_yaml(text, "a.yaml").data == {"kunde": {"strasse": "Weg\xa01"}, "liste": ["a"]}


def test_aliases_and_merges_work():
    text = "kunde: &a {ort: Au, plz: '12345'}\nobjekt: {<<: *a, ort: Berg}"
    assert parse_yaml(text, "a.yaml").data["objekt"] == {"ort": "Berg", "plz": "12345"}


def test_a_duplicate_json_key_is_refused():
    assert refusal(parse_json, '{"a": 1, "a": 2}', "a.json")[0].rule == "feld-doppelt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_encodings_of_editors_are_read(encoding):
    text = "firma: Müller & Söhne\nstrasse: Große Straße 5\npreis: 5 €\n"
    assert decode(text.encode(encoding), "a.yaml") == text


@pytest.mark.parametrize(
    "data", ["Straße".encode("cp850"), "Müller ".encode() + "Söhne".encode("cp1252")]
)
def test_an_encoding_that_would_garble_umlauts_is_refused(data):
    assert refusal(decode, data, "a.yaml")[0].rule == "zeichensatz"


@given(st.text("ab:-[]{},&*!|>'\"#?<% \n\t\\ä\x00\x85\ud7ff", max_size=40))
def test_any_text_gives_fields_or_a_finding(text):
    for parse in (parse_yaml, parse_json):
        try:
            assert isinstance(parse(text, "a").data, dict)
        except VertragsgenError as error:
            assert all(finding.mend and finding.file for finding in error.findings)
