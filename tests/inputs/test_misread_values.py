"""Values that arrive in a shape in which a part of them could be lost or misread."""

from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from tests.projects import refusal
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.periods import parse_period
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import drop_removed, merge_layers, parse_assignments
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.yaml_reader import parse_yaml


@pytest.mark.parametrize(
    ("below", "assignments", "expected"),
    [
        ("Eins", ["x.2=Zwei"], ["Eins", "Zwei"]),
        (["alt"] * 4, ["x=[a,b]", "x.3=c"], ["a", "b", "c"]),
        ({"vorname": "Max", "nachname": "Alt"}, ["x=", "x.nachname=Neu"], {"nachname": "Neu"}),
        (None, ['x=["Er zahlt, wenn er will", "B [neu]"]'], ["Er zahlt, wenn er will", "B [neu]"]),
        (None, ["x=[Rohr 1,5 m, Haus 'Sonne']"], ["Rohr 1,5 m", "Haus 'Sonne'"]),
        (None, ["x=[Entwurf] Er zahlt [später]"], "[Entwurf] Er zahlt [später]"),
        (None, ["x=[1,2]"], ["1", "2"]),
        (None, ["x=[12/1,12/2,7,7a]"], ["12/1", "12/2", "7", "7a"]),
        (None, ["x=[2027-01-01,2027-07-01]"], ["2027-01-01", "2027-07-01"]),
        (None, ["x=[3x1,5 mm²,ca.2,5 m]"], ["3x1,5 mm²", "ca.2,5 m"]),
        (None, ["x=[1.5,2.5]"], ["1.5", "2.5"]),
        (None, ["x=[1.200,50 €,1,5-2,5 m]"], ["1.200,50 €", "1,5-2,5 m"]),
        (["alt"], ["x=[]"], []),
    ],
)
def test_set_loses_nothing_and_brings_nothing_back(below, assignments, expected):
    layers = [Source({"x": below}), parse_assignments(assignments)]
    assert drop_removed(merge_layers(layers))["x"] == expected


@pytest.mark.parametrize("items", ["Er zahlt 1.200,50 €", "1,5 m Rohr", "a, Breite 1,5"])
def test_a_decimal_comma_does_not_part_a_yaml_list(items):
    assert [f.rule for f in refusal(parse_yaml, f"x: [{items}]", "a.yaml")] == ["syntax"]


@pytest.mark.parametrize("items", ["1,5", "-3,-2", "2027-01-01,2027-07-01", "Flur 1, 5 m"])
def test_other_commas_do(items):
    assert len(parse_yaml(f"x: [{items}]", "a.yaml").data["x"]) == 2


@pytest.mark.parametrize("items", ["12/1,12/2", "101,102a"])
def test_parcels_and_house_numbers_have_no_decimals(items):
    assert parse_yaml(f"x: [{items}]", "a.yaml").data["x"] == items.split(",")


@pytest.mark.parametrize("code_page", ["latin-1", "cp1252"])
@pytest.mark.parametrize("text", ["Straße", "Überlingen", "Çelik", "Wałęsa", "5 €", "a – b", "m²"])
def test_utf8_that_a_program_has_misread_is_refused(text, code_page):
    assert read_text(text) == text
    with pytest.raises(BadValueError, match="verstümmelt"):
        read_text(text.encode().decode(code_page))


def test_windows_text_that_was_read_as_latin_1_keeps_its_signs():
    text = "„Šimek“ – 500 €"
    assert read_text(text.encode("cp1252").decode("latin-1")) == text


def test_a_moment_is_a_date_only_if_it_is_the_same_day_in_germany():
    summer = timezone(timedelta(hours=2))
    for moment in (
        datetime(2027, 10, 1, tzinfo=UTC),
        datetime(2027, 10, 1, 21, 59, tzinfo=UTC),
        datetime(2027, 10, 1, 0, 30, tzinfo=summer),
    ):
        assert parse_date(moment) == date(2027, 10, 1)
    with pytest.raises(BadValueError, match="anderer Tag"):
        parse_date(datetime(2027, 9, 30, 22, tzinfo=UTC))


@pytest.mark.parametrize(("read", "text"), [(parse_date, "1. ² 2027"), (parse_period, "² Wochen")])
def test_a_raised_digit_is_no_number(read, text):
    with pytest.raises(BadValueError):
        read(text)
