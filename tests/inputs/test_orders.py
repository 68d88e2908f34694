"""Faulty orders: every finding at once, each with its place and a mend."""

import json
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.projects import EXAMPLES, example, order, refusal, write
from vertragsgen import Order, VertragsgenError


def refused(changes):
    return refusal(example().assemble, order(changes=changes))


def test_all_faults_of_a_file_come_at_once_with_their_lines(tmp_path):
    text = (EXAMPLES / "contracting/auftrag.yaml").read_text(encoding="utf-8")
    faults = {
        "lieferbeginn: 2027-10-01": "lieferbeginn: 31.09.2027",
        "leistung_kw:": "leistung_kv:",
        "eigentumsart: alleineigentum": "eigentumsart: alleineigentun",
        "datum: 2027-01-15": "",
    }
    for right, wrong in faults.items():
        assert right in text
        text = text.replace(right, wrong, 1)
    path = write(tmp_path / "auftrag.yaml", text)
    found = {f.field: f for f in refusal(example().assemble, path)}

    def line_of(words):
        return text[: text.index(words)].count("\n") + 1

    assert {finding.file for finding in found.values()} == {str(path)}
    assert found["lieferbeginn"].line == line_of("31.09.2027")
    assert found["objekt.leistung_kv"].line == line_of("leistung_kv")
    assert "„leistung_kw“" in found["objekt.leistung_kv"].mend
    assert "„alleineigentum“" in found["optionen.eigentumsart"].mend
    assert found["datum"].rule == "feld-fehlt"


@pytest.mark.parametrize(
    ("field", "value", "rule"),
    [
        ("vertragsnummer", None, "feld-fehlt"),
        ("vertragsnummer", "\u200b", "feld-fehlt"),
        ("vertragsnummer", "9" * 61, "wert-ungueltig"),
        ("lieferbeginn", None, "feld-fehlt"),
        ("kunde.strasse", None, "feld-fehlt"),
        ("kunde.plz", "1067", "plz"),
        ("kunde.iban", "DE89370400440532013001", "iban"),
        ("kunde.iban", "AT611904300234573202", "iban"),
        ("kunde.email", "a@b.de, c@d.de", "wert-ungueltig"),
        ("kunde.land", "Atlantis", "wert-ungueltig"),
        ("kunde.anrede", "Frl.", "wert-unbekannt"),
        ("kunde.firma", "MÃ¼ller GmbH", "zeichensatz"),
        ("kunde.verbraucher", "vielleicht", "wert-ungueltig"),
        ("kunde", "Erika Mustermann", "wert-ungueltig"),
        ("objekt.leistung_kw", None, "feld-fehlt"),
        ("objekt.leistung_kw", "-5", "wert-ungueltig"),
        ("objekt.waermebedarf_kwh", "210.000", "zahl-mehrdeutig"),
        ("laufzeit_jahre", "7,5", "wert-ungueltig"),
        ("optionen.endschaft", "abriss", "wert-unbekannt"),
        ("optionen.endschafft", "ausbau", "feld-unbekannt"),
        ("optionen.eigentumsart", None, "feld-fehlt"),
        ("angaben.deckung_personen", "viel", "wert-ungueltig"),
        ("angaben.grundstuecke", None, "grundbuch"),
    ],
)
def test_one_fault_gives_one_finding_on_its_field(field, value, rule):
    [finding] = refused({field: value})
    assert (finding.field, finding.rule) == (field, rule)
    assert finding.mend


@pytest.mark.parametrize(
    ("field", "mend"),
    [
        ("leistung_kw", "unter „objekt“"),
        ("kunde.lieferbeginn", "oberste Ebene"),
        ("angaben.endschaft", "unter „optionen“"),
    ],
)
def test_a_field_in_the_wrong_group_is_told_its_place(field, mend):
    [finding] = refused({field: "1"})
    assert mend in finding.mend


def test_an_unused_value_gets_a_note_and_stays_out_of_the_record():
    contract = example().assemble(order(changes={"angaben.raummiete": "99"}))
    assert ("hinweis", "angaben.raummiete") in {(f.level, f.field) for f in contract.findings}
    assert "raummiete" not in json.loads(contract.record())["auftrag"]["angaben"]


def test_python_values_json_and_yaml_give_the_same_contract(tmp_path):
    native = {
        "datum": date(2027, 1, 15),
        "laufzeit_jahre": 10,
        "objekt.leistung_kw": 120.0,
        "objekt.waermebedarf_kwh": Decimal(210000),
        "optionen.dienstbarkeit": True,
        "lieferbeginn": "01.10.2027",
    }
    orders = (
        order(changes=native),
        Order(order()),
        write(tmp_path / "auftrag.json", json.dumps(order())),
        str(EXAMPLES / "contracting/auftrag.yaml"),
    )
    assert len({example().assemble(each).docx() for each in orders}) == 1


def test_the_callers_order_is_left_as_it_was():
    given_order = order()
    example().assemble(given_order)
    assert given_order == order()


def paths(data, prefix=""):
    for key, value in data.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from paths(value, f"{prefix}{key}.")


scalars = st.sampled_from(
    [
        *("", " ", "0", "-1", "1", "999999999999", "0,0001", "ja", "x\x00", "\ud800", "2199-12-31"),
        *("1900-01-01", "..", "a" * 300, 0, -1, 10**40, 1e300, float("nan"), True, b"x", date.max),
    ]
)
keys = st.sampled_from(["1", "2", "x", 1, None, "netto", "nachname"])
anything = st.recursive(
    scalars, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(keys, inner, max_size=2)
)
extra_paths = ["sondervereinbarungen", "vorvertrag", "kunde.personen", "kuendigungsfrist_monate"]


@settings(max_examples=400)
@given(st.sampled_from([*paths(order()), *extra_paths]), anything)
def test_any_value_anywhere_gives_a_contract_or_findings(path, value):
    try:
        assert example().assemble(order(changes={path: value})).docx().startswith(b"PK")
    except VertragsgenError as error:
        assert all(f.mend for f in error.findings if f.level == "fehler")
