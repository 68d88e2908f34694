"""Rules count only the text that applies to the order, in the form mode too."""

import pytest

from tests.checks.cases import CONSUMER, CONTACT, LAYOUT, Case, notice
from tests.clause_library.scratch import clause

CASES = {
    "a notice that was not chosen": (
        "widerruf-fehlt",
        Case(CONSUMER, {"belehrung": clause(CONTACT, "wenn: raten\nzweck: widerruf")}),
    ),
    "a notice without text": (
        "widerruf-fehlt",
        Case(CONSUMER, {"belehrung": notice(f"::: wenn raten\n{CONTACT}\n:::")}),
    ),
    "an address that is left out": (
        "widerruf-kontakt",
        Case(CONSUMER, {"belehrung": notice(f"An uns {{wenn raten}}{CONTACT}{{ende}}")}),
    ),
    "agreements in a clause that was not chosen": (
        "sondervereinbarung-fehlt",
        Case(
            {"sondervereinbarungen": ["Der Tank wird entsorgt."]},
            {"eigenes": clause("{{ baustein.sondervereinbarungen }}", "wenn: raten")},
            layout=LAYOUT.replace("[haupt]", "[haupt, eigenes]"),
        ),
    ),
}


@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt"])
@pytest.mark.parametrize("name", CASES)
def test_text_that_does_not_apply_satisfies_no_rule(tmp_path, name, mode):
    rule, case = CASES[name]
    assert {f.rule for f in case.findings(tmp_path, mode) if f.level == "fehler"} == {rule}
    chosen = case._replace(order=case.order | {"optionen.raten": "ja"})
    assert not [f for f in chosen.findings(tmp_path, mode) if f.level == "fehler"]
