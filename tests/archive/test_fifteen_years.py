"""One supplier's fifteen years, with every amount and date checked by a separate calculation.

`fifteen_years/story.py` tells what happens, and `fifteen_years/calculation.py` what must come out.
"""

import json
from collections import Counter
from fractions import Fraction

import pytest

from tests.archive.fifteen_years import expected_json, expected_text, story
from tests.archive.fifteen_years.expected_json import figures_in
from tests.archive.fifteen_years.office import Office

KINDS = list(expected_text.KINDS)
LAST_LETTER = "W-5 preisanpassung 2025-01-01"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("story") / "stadtwerke")
    story.play(office)
    return office


def papers_of(office, kind):
    return [paper for paper in office.papers if paper.kind == kind]


def paper_named(office, name):
    [paper] = [paper for paper in office.papers if paper.name == name]
    return paper


def test_the_story_has_documents_of_every_kind(office):
    counts = Counter(paper.kind for paper in office.papers)
    letters = sum(len(due) for _, due, _ in office.mailings)
    assert counts == dict(zip(KINDS, (3, letters, 12, 2, 3), strict=True))


def test_exactly_those_get_a_letter_whose_prices_change(office):
    for day, due, written in office.mailings:
        assert written == due, day


@pytest.mark.parametrize("kind", ["vertrag", "preisanpassung", "nachtrag", "uebernahme"])
def test_records_hold_the_calculated_prices(office, kind):
    for paper in papers_of(office, kind):
        day = max(paper.day, paper.contract.start)
        expected = expected_json.prices(paper.contract, day, is_current=kind == "preisanpassung")
        assert figures_in(paper.record["preise"]) == figures_in(expected), paper.name


def test_notices_end_their_contracts_on_the_days_that_the_law_gives(office):
    too_late, for_renewables, just_in_time = "2029-09-30", "2025-02-28", "2026-02-28"
    notices = papers_of(office, "kuendigung")
    recorded = [paper.record["aenderung"]["vertragsende"] for paper in notices]
    calculated = [str(paper.contract.last_day(paper.day)) for paper in notices]
    assert recorded == calculated == [too_late, for_renewables, just_in_time]


@pytest.mark.parametrize("kind", KINDS)
def test_documents_print_the_calculated_figures_and_no_others(office, kind):
    for paper in papers_of(office, kind):
        missing, unexplained = expected_text.compare(paper)
        assert (missing, unexplained) == ([], []), paper.name


def test_the_overview_shows_each_contract_as_it_stands_that_day(office):
    for day, contracts, listing, _ in office.overviews:
        expected = expected_json.overview(contracts, day)
        assert figures_in(listing) == figures_in(expected), day
        for row in listing["vertraege"]:
            contract = contracts[row["vertragsnummer"]]
            customer = contract.term("customer", day)
            assert row["status"] == contract.status(day)
            assert row["kunde"].endswith(expected_text.name_of(customer))


def test_prices_on_a_day_follow_the_signed_terms(office):
    for day, contracts, _, prices in office.overviews:
        for number, answer in prices.items():
            expected = expected_json.prices(contracts[number], day)
            assert figures_in(answer) == figures_in(expected), (number, day)


def test_nothing_in_the_story_draws_a_warning_but_a_missing_pdf(office):
    # Whether the erasure comes within the retention period depends on today's date.
    rules = {finding["regel"] for finding in office.warnings} - {"aufbewahrung"}
    assert rules == {"archiv-ohne-pdf"}


def test_the_erased_contract_leaves_no_trace_in_a_sound_archive(office):
    files = [path for path in (office.root / "archiv").rglob("*") if path.is_file()]
    assert [path for path in files if b"bruno" in path.read_bytes().lower()] == []
    assert [path for path in files if "A-2" in path.parts] == []
    assert office.run("archive", "verify")["befunde"] == []


def agree_price_for_all(office, cli, out, setting):
    """Return the refusals' rules, and the net Arbeitspreis in cents of each Nachtrag."""
    call = cli(
        *("batch", "--archive", "--project", office.root, "--out", out, "--json"),
        *("--document", "nachtrag", "--on", "2027-06-01", "--set", setting),
        *("--format", "docx", "--jobs", 1),
    )
    errors = [finding["regel"] for finding in call.json["befunde"] if finding["stufe"] == "fehler"]
    records = (figures_in(json.loads(path.read_bytes())) for path in out.glob("*.json"))
    return errors, [record["preise.positionen.arbeitspreis.netto"] for record in records]


def test_one_new_price_for_all_is_the_same_under_both_tariffs(office, cli, tmp_path):
    found = agree_price_for_all(office, cli, tmp_path, "preise.arbeitspreis.netto=12,5 ct/kWh")
    assert found == ([], [Fraction("12.5")] * 3)


@pytest.mark.parametrize("setting", ["=125", ".netto=125", "=125 €/MWh"])
def test_a_price_without_unit_or_side_is_refused_for_the_earlier_tariff(
    office, cli, tmp_path, setting
):
    found = agree_price_for_all(office, cli, tmp_path, f"preise.arbeitspreis{setting}")
    assert found == (["preis-mehrdeutig"] * 2, [Fraction("12.5")])


def test_a_letter_announces_no_adjustment_after_the_last_day(office):
    assert "1. Januar 2026" not in paper_named(office, LAST_LETTER).text


def test_a_letter_does_not_call_the_billed_consumption_the_contracts_own(office):
    text = paper_named(office, "W-4 preisanpassung 2022-01-01").text
    assert "beruhen auf Ihrem zuletzt abgerechneten Verbrauch" in text
    assert "Was Sie bisher als Abschlag zahlen, kann davon abweichen." in text
    assert "beruhen auf den Planwerten Ihres Vertrags" in paper_named(office, LAST_LETTER).text


def test_a_derivation_in_gross_prices_of_another_vat_rate_names_that_rate(office):
    text = paper_named(office, "A-1 preisanpassung 2023-04-01").text
    assert "19 %" in text.partition("Berechnung der Preise zum")[2]
