"""`Project.options` describes each field well enough to build a form."""

from random import Random

import pytest

from tests.contracts.options import covering_choices
from tests.projects import EXAMPLE_NAMES, changed, example, order
from vertragsgen.expressions.conditions import holds, parse_condition


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("objekt.leistung_kw", {"typ": "zahl", "einheit": "kW", "ueber": 0, "gilt_wenn": True}),
        ("kuendigungsfrist_monate", {"typ": "ganzzahl", "min": 1, "max": 99, "vorgabe": 9}),
        ("lieferbeginn", {"typ": "datum", "frage": "Erster Tag der Lieferung", "vorgabe": None}),
        ("kunde.iban", {"typ": "text", "gilt_wenn": "zahlung=lastschrift"}),
        ("objekt.wohneinheiten", {"gilt_wenn": False}),
        ("optionen.versorgung", {"typ": "mehrfachauswahl", "gilt_wenn": True}),
        ("optionen.beheizung", {"typ": "auswahl", "gilt_wenn": "versorgung=raumheizung"}),
        ("angaben.trinkwasser_min", {"einheit": "°C", "min": 40, "max": 80, "vorgabe": "60"}),
        ("angaben.zinssatz", {"typ": "prozent", "gilt_wenn": "anschlusskostenbeitrag=raten"}),
        ("preise.arbeitspreis", {"typ": "preis", "einheit": "€/MWh", "gilt_wenn": True}),
    ],
)
def test_a_field_has_its_type_unit_bounds_default_and_condition(path, expected):
    assert expected.items() <= example().options()["felder"][path].items()


def test_a_list_of_persons_has_its_columns():
    columns = example().options()["felder"]["kunde.personen"]["spalten"]
    assert (columns["geburtsdatum"]["typ"], columns["anrede"]["werte"]["Frau"]) == ("datum", "Frau")


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_field_counts_exactly_where_the_contract_uses_it(name):
    """The conditions come from the clauses alone. Here they meet what assembly really does."""
    project, compared = example(name), 0
    fields = project.options()["felder"]
    choices = covering_choices(name, {})
    for choice in Random(1).sample(choices, min(8, len(choices))):
        consumer = choice.pop("verbraucher")
        given = changed(order(name), {"optionen": choice, "kunde.verbraucher": consumer})
        for path, field in fields.items():
            if path.startswith("angaben.") and field["vorgabe"] is not None:
                given.setdefault("angaben", {}).setdefault(path[8:], field["vorgabe"])
        findings = project.preview(given).findings
        if any(finding.level == "fehler" for finding in findings):
            continue

        def is_true(atom, facts={**choice, "verbraucher": consumer}):  # noqa: B006
            value = facts.get(atom.name, "nein")
            return (atom.value or "ja") in (value if isinstance(value, tuple) else (value,))

        unused = {finding.field for finding in findings if finding.rule == "feld-ungenutzt"}
        for path in (f"angaben.{blank}" for blank in given.get("angaben", ())):
            counts = fields[path]["gilt_wenn"]
            if isinstance(counts, str) and "." in counts:
                continue
            expected = (
                counts if isinstance(counts, bool) else holds(parse_condition(counts), is_true)
            )
            assert (path not in unused) == expected, (path, counts, choice)
            compared += 1
    assert compared > 20


def test_what_options_and_schema_return_is_the_callers_own():
    example().options()["felder"]["angaben.heizkurve"]["vorgabe"].clear()
    example().schema()["properties"]["angaben"]["properties"]["heizkurve"]["default"].clear()
    assert len(example().options()["felder"]["angaben.heizkurve"]["vorgabe"]) == 5
