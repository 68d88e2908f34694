"""The built-in clauses give the rules what they rest on."""

import json

import pytest

from tests.clause_library.scratch import found
from tests.projects import EXAMPLE_NAMES, example, order

CONSUMER = {
    "anrede": "Frau",
    "nachname": "Muster",
    "strasse": "Weg 1",
    "plz": "12345",
    "ort": "Ort",
}
BUSINESS = {"firma": "Beispiel KG", "strasse": "Weg 1", "plz": "12345", "ort": "Ort"}


def clauses(name, changes):
    return json.loads(example(name).assemble(order(name, changes)).record())["klauseln"]


def errors(name, changes):
    findings = found(example(name).assemble, order(name, changes))
    return {finding.rule for finding in findings if finding.level == "fehler"}


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_long_term_needs_the_customer_s_declaration(name):
    assert errors(name, {"laufzeit_jahre": 15, "optionen.abweichung_vereinbart": "nein"}) == {
        "laufzeit"
    }
    agreed = {"laufzeit_jahre": 15, "optionen.abweichung_vereinbart": "ja"}
    assert "abweichungserklaerung" in clauses(name, agreed)


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_consumer_gets_the_withdrawal_notice_and_no_venue_clause(name):
    printed = clauses(name, {"kunde": CONSUMER})
    assert "widerrufsbelehrung" in printed and "gerichtsstand" not in printed
    assert "widerrufsbelehrung" not in clauses(name, {"kunde": BUSINESS})


def test_a_conversion_brings_the_cost_comparison():
    assert "kostenvergleich" in clauses("contracting", {"optionen.umstellung": "ja"})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"angaben.grundstuecke": None, "optionen.dienstbarkeit": "nein"}, set()),
        ({"angaben.grundstuecke": None, "optionen.dienstbarkeit": "ja"}, {"grundbuch"}),
        ({"angaben.zahlungsfrist": "10 Tage"}, {"zahlungsfrist"}),
        (
            {"angaben.verteilungskosten": 1000, "preise.baukostenzuschuss": 701},
            {"baukostenzuschuss-anteil"},
        ),
    ],
)
def test_a_rule_reaches_the_built_in_blanks(changes, expected):
    assert errors("contracting", changes) == expected
