"""Legal limits are dated data."""

from datetime import date

import pytest

from tests.checks.cases import Case
from vertragsgen.law import thresholds


@pytest.fixture
def reformed(monkeypatch):
    """An invented reform that cuts the term to five years from 2030."""
    histories = dict(thresholds._histories())
    later = thresholds.Threshold(date(2030, 1, 1), 5, "§ 32 neue Fassung")
    histories["laufzeit_jahre"] = [*histories["laufzeit_jahre"], later]
    monkeypatch.setattr(thresholds, "_histories", lambda: histories)


@pytest.mark.parametrize(
    ("day", "norms"), [("2029-12-31", []), ("2030-01-01", ["§ 32 neue Fassung"])]
)
def test_a_contract_is_held_to_the_limit_of_its_date(tmp_path, reformed, day, norms):
    findings = Case({"datum": day, "lieferbeginn": "2030-10-01"}).findings(tmp_path)
    assert [f.norm for f in findings if f.rule == "laufzeit"] == norms


def test_an_undated_form_has_the_latest_limit_and_an_ancient_date_the_first(reformed):
    assert thresholds.find_threshold("laufzeit_jahre", None).value == 5
    assert thresholds.find_threshold("laufzeit_jahre", date(1970, 1, 1)).value == 10
