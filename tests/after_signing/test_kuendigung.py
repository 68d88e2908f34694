"""The last day after a notice. Each date was counted by §§ 187, 188 BGB."""

import pytest

from tests.after_signing.signed import amend, give_notice, record, sign, text, warnings
from tests.projects import example, refusal

SIGNED = [sign()]
RENEWABLES = {"optionen.kuendigung_grund": "erneuerbare"}


def last_day(*arguments):
    return record(give_notice(*arguments))["aenderung"]["vertragsende"]


@pytest.mark.parametrize(
    ("start", "terms", "arrival", "end"),
    [
        ("2027-10-01", {}, "2027-02-01", "2037-09-30"),
        ("2027-10-01", {}, "2036-12-31", "2037-09-30"),
        ("2027-10-01", {}, "2037-01-01", "2042-09-30"),
        ("2027-10-01", {}, "2041-12-31", "2042-09-30"),
        ("2027-10-01", {}, "2047-01-01", "2052-09-30"),
        ("2028-01-01", {}, "2037-03-31", "2037-12-31"),
        ("2028-01-01", {}, "2037-04-01", "2042-12-31"),
        ("2027-10-15", {}, "2037-01-14", "2037-10-14"),
        ("2027-10-15", {}, "2037-01-15", "2042-10-14"),
        ("2027-12-01", {}, "2037-02-28", "2037-11-30"),
        ("2027-12-01", {}, "2037-03-01", "2042-11-30"),
        ("2027-12-01", {"laufzeit_jahre": "9"}, "2036-02-29", "2036-11-30"),
        ("2028-02-29", {}, "2037-05-31", "2038-02-28"),
        ("2028-02-29", {}, "2037-06-01", "2043-02-28"),
        ("2028-02-29", {}, "2042-06-01", "2048-02-29"),
        ("2030-03-01", {}, "2039-05-31", "2040-02-29"),
        ("2027-10-01", {"kuendigungsfrist_monate": "3"}, "2037-06-30", "2037-09-30"),
        ("2027-10-01", {"verlaengerung_jahre": "1"}, "2039-01-01", "2040-09-30"),
    ],
)
def test_a_notice_reaches_the_first_end_whose_deadline_it_keeps(start, terms, arrival, end):
    assert last_day([sign(changes={"lieferbeginn": start} | terms)], arrival) == end


def test_a_late_notice_is_told_what_it_missed():
    letter = text(give_notice(SIGNED, "2037-01-01"))
    assert "Ende am 30. September 2037 hätte uns die Kündigung bis zum 31. Dezember 2036" in letter
    assert "hätte uns" not in text(give_notice(SIGNED, "2036-12-31"))


def test_changed_periods_count():
    values = {"verlaengerung_jahre": "2", "kuendigungsfrist_monate": "6"}
    records = [*SIGNED, record(amend(SIGNED, values))]
    assert [last_day(records, day) for day in ("2037-03-31", "2037-04-01", "2039-04-01")] == [
        *("2037-09-30", "2039-09-30", "2041-09-30")
    ]


def test_an_extension_that_does_not_count_yet_is_warned_of():
    extension, capacity = (
        record(amend(SIGNED, values, "2033-01-01"))
        for values in ({"laufzeit_jahre": "15"}, {"objekt.leistung_kw": "12"})
    )
    assert warnings(give_notice([*SIGNED, extension], "2032-06-01")) == ["spaeteres-dokument"]
    assert warnings(give_notice([*SIGNED, capacity], "2032-06-01")) == []


@pytest.mark.parametrize(
    ("wish", "end", "warned"),
    [
        ("2020-01-01", "2037-09-30", []),
        ("2031-12-31", "2037-09-30", []),
        ("2037-09-30", "2037-09-30", []),
        ("2037-10-01", "2037-09-30", []),
        ("2037-12-31", "2042-09-30", ["kuendigung-termin"]),
        ("2042-09-30", "2042-09-30", []),
    ],
)
def test_the_day_that_the_customer_names(wish, end, warned):
    document = give_notice(SIGNED, "2030-01-01", {"angaben.kuendigung_zum": wish})
    assert (record(document)["aenderung"]["vertragsende"], warnings(document)) == (end, warned)
    assert ("endet keine Laufzeit" in text(document)) == (wish < end)


@pytest.mark.parametrize(
    ("arrival", "end"),
    [
        ("2030-03-15", "2030-05-15"),
        ("2030-12-31", "2031-02-28"),
        ("2031-12-30", "2032-02-29"),
        ("2032-02-29", "2032-04-29"),
        ("2030-07-31", "2030-09-30"),
    ],
)
def test_a_change_to_renewables_takes_two_months(arrival, end):
    assert last_day(SIGNED, arrival, RENEWABLES) == end


def test_a_second_notice_counts_only_if_it_ends_the_contract_sooner():
    records = [*SIGNED, record(give_notice(SIGNED, "2030-01-01"))]
    assert give_notice(records, "2031-01-01") is None
    second = give_notice(records, "2031-01-01", RENEWABLES)
    assert "an die Stelle des 30. September 2037" in text(second)
    [error] = refusal(give_notice, [*records, record(second)], "2031-03-02")
    assert error.rule == "vertrag-beendet"


def test_a_contract_that_ends_before_supply_has_no_final_reading():
    letter = text(give_notice(SIGNED, "2027-03-01", RENEWABLES))
    assert "bevor die Lieferung beginnt" in letter
    assert "Wärmezähler" not in letter


def test_the_signed_endschaft_is_cited():
    records = [*SIGNED, record(amend(SIGNED, {"optionen.endschaft": "verbleib"}))]
    letter = text(give_notice(records, "2030-01-01"))
    assert "nach § 20 des Vertrags. Vereinbart ist: Verbleib der Einrichtungen." in letter


def test_without_a_term_there_is_no_ordinary_notice():
    without_term = sign()
    del without_term["auftrag"]["laufzeit_jahre"]
    precontract = ([sign("vorvertrag-biogas")], "2030-01-01", None, example("vorvertrag-biogas"))
    for arguments in (([without_term], "2030-01-01"), precontract):
        assert [error.rule for error in refusal(give_notice, *arguments)] == ["laufzeit-unbekannt"]


def test_a_notice_cannot_precede_the_contract():
    assert [error.rule for error in refusal(give_notice, SIGNED, "2027-01-14")] == [
        "daten-reihenfolge"
    ]
