from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.mailing.office import customer, errors, statuses
from tests.projects import refusal
from vertragsgen import Project


@pytest.fixture(autouse=True)
def _pattern(office):
    office.set({"serie.nummernmuster": "N-{jahr}-{nr:3}"})


def row(n, **cells):
    return customer(n, **({"Vertragsnummer": ""} | cells))


def counts(office, rows, **options):
    return [int(r.number.removeprefix("N-2027-")) for r in office.run(rows, **options)]


def test_numbers_stay_when_rows_are_inserted_removed_and_sorted(office):
    assert [r.number for r in office.run([row(1), row(2)])] == ["N-2027-001", "N-2027-002"]
    assert counts(office, [row(3), row(2), row(1)]) == [3, 2, 1]
    assert counts(office, [row(1), row(4)]) == [1, 4]
    assert statuses(office.run([row(2), row(3), row(4)])) == ["unveraendert"] * 3


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({}, {"Vorname": "Joerdis", "Nachname": "AHORN"}),
        ({}, {"Nachname": "Ahorm"}),
        ({"Vorname": ""}, {}),
        ({}, {"Straße": "Erlenweg 1a"}),
        ({"Straße": "Hauptstr. 1"}, {"Straße": "Hauptstraße 1", "Email": "neu@post.example"}),
        ({"PLZ": "1"}, {}),
        ({}, {"Kundennummer": "7"}),
        ({"Kundennummer": "7"}, {"Kundennummer": "7", "Nachname": "Verheiratet"}),
    ],
)
def test_a_corrected_row_keeps_its_number(office, before, after):
    office.run([row(1, **before), row(2)])
    assert counts(office, [row(2), row(1, **after)]) == [2, 1]


def test_a_correction_is_pointed_out(office):
    office.run([row(1)])
    [result] = office.run([row(1, Nachname="Ahorm")])
    [finding] = [f for f in result.findings if f.rule == "nummer-behalten"]
    assert finding.level == "warnung" and "Jördis Ahorn" in finding.text


@pytest.mark.parametrize(
    "other", [{"Nachname": "Käufer"}, {"Vorname": "Max"}, {"Straße": "Am Bahnhof 9"}]
)
def test_another_customer_or_object_never_gets_a_number_that_is_gone(office, other):
    office.run([row(1, Nachname="Mustermann-Beispiel")])
    assert counts(office, [row(1, **({"Nachname": "Mustermann-Beispiel"} | other))]) == [2]


def test_a_row_that_two_corrections_could_mean_gives_its_number_to_neither(office):
    office.run([row(1)])
    assert counts(office, [row(1, Straße="Erlenweg 1a"), row(1, Straße="Erlenweg 1b")]) == [2, 3]


def test_another_list_and_folder_count_on_and_correct_nothing(office):
    office.run([row(1), row(2)])
    office.table = office.root / "maerz.csv"
    rows = [row(1, Straße="Erlenweg 11"), row(2)]
    assert counts(office, rows, out=office.root / "maerz") == [3, 2]


def test_numbers_in_a_list_are_passed_over_now_and_later(office):
    office.set({"serie.erste_nummer": 5})
    rows = [row(1), row(2, Vertragsnummer="n-2027-005"), row(3, Vertragsnummer="N-2027-007")]
    assert office.run(rows)[0].number == "N-2027-006"
    assert counts(office, [row(4)], out=office.root / "anders") == [8]


def test_a_given_number_may_be_typed_in_for_its_customer_only(office):
    office.run([row(1), row(2)])
    rows = [row(1, Vertragsnummer="N-2027-001"), row(3, Vertragsnummer="N-2027-002"), row(2)]
    own, stranger, holder = office.run(rows)
    assert (own.status, errors(stranger)) == ("unveraendert", ["nummer-vergeben"])
    assert (holder.number, holder.status) == ("N-2027-002", "unveraendert")


def test_the_same_customer_and_object_twice_is_an_error(office):
    results = office.run([row(1), row(1), row(1, objekt__bezeichnung="Hinterhaus")])
    assert list(map(errors, results)) == [["nummer-doppelt"], ["nummer-doppelt"], []]


def test_each_year_counts_from_the_start(office):
    results = office.run([row(1), row(2, Datum="02.01.2026"), row(3)])
    assert [r.number for r in results] == ["N-2027-001", "N-2026-001", "N-2027-002"]


def test_a_price_letter_finds_a_number_but_gets_no_new_one(office):
    office.run([row(1)])
    known, unknown = office.run([row(1), row(2)], on="2028-01-01")
    assert (known.number, known.status, errors(unknown)) == (
        "N-2027-001",
        "erstellt",
        ["feld-fehlt"],
    )


def test_a_torn_register_gives_no_number_twice(office):
    office.run([row(1), row(2)])
    register = office.root / "vertragsnummern.jsonl"
    register.write_bytes(register.read_bytes()[:-20])
    assert counts(office, [row(3), row(1)], out=office.root / "anders") == [3, 1]
    assert [(f.rule, f.line) for f in office.batch.findings] == [("nummern-verzeichnis", 3)]


def test_a_lost_register_does_not_give_the_folders_numbers_again(office):
    office.run([row(1)])
    (office.root / "vertragsnummern.jsonl").unlink()
    assert counts(office, [row(2)]) == [2]


@pytest.mark.parametrize(
    ("text", "rule"), [("", "nummern-verzeichnis"), ('{"format": 2}\n', "format")]
)
def test_a_register_that_cannot_be_read_stops_the_run(office, text, rule):
    (office.root / "vertragsnummern.jsonl").write_text(text)
    assert [f.rule for f in refusal(office.run, [row(1)])] == [rule]


def test_two_lists_at_once_get_different_numbers(office):
    batches = []
    for n in (1, 3):
        office.table = office.root / f"liste{n}.csv"
        batches.append(office.start([row(n), row(n + 1)], out=office.root / f"aus{n}"))
    with ThreadPoolExecutor() as threads:
        numbers = [result.number for results in threads.map(list, batches) for result in results]
    assert sorted(numbers) == [f"N-2027-00{n}" for n in (1, 2, 3, 4)]


@pytest.mark.parametrize("pattern", ["W-1", "{nr}{nr}", "{nummer}", "{nr}-{monat}", "{nr.real}"])
def test_a_faulty_pattern_is_refused(office, pattern):
    office.set({"serie.nummernmuster": pattern})
    assert [f.field for f in refusal(Project.load, office.root)] == ["serie.nummernmuster"]


@pytest.mark.parametrize(
    ("column", "before", "after"),
    [
        ("Straße", "Gartenring 14", "Gartenring 16"),
        ("Straße", "Gartenring 14a", "Gartenring 14b"),
        ("objekt__bezeichnung", "Wohnung 1", "Wohnung 2"),
        ("objekt__bezeichnung", "Wohnung EG", "Wohnung OG"),
    ],
)
def test_a_landlords_next_house_or_flat_is_no_correction(office, column, before, after):
    office.run([row(1, **{column: before})])
    assert counts(office, [row(1, **{column: after})]) == [2]


@pytest.mark.parametrize("was_run", [True, False])
@pytest.mark.parametrize("copy", [{"Nachname": "Birke"}, {"Straße": "Am Bahnhof 9"}])
def test_a_copied_row_does_not_take_the_number_that_was_left_in_it(office, copy, was_run):
    if was_run:
        office.run([customer(1)])
    assert statuses(office.run([customer(1, **copy), customer(1)])) == ["abgelehnt"] * 2
    results = office.run([row(1, **copy), customer(1)])
    assert [(r.number, errors(r)) for r in results] == [("N-2027-001", []), ("W-1", [])]


def test_a_number_that_two_customers_have_borne_is_recalled_for_neither(office):
    office.run([customer(1)])
    for _ in range(2):
        assert statuses(office.run([customer(2, Vertragsnummer="W-1")])) != ["abgelehnt"]
    assert counts(office, [row(2), row(1)]) == [1, 2]


def test_of_two_numbers_that_a_row_has_borne_the_latest_is_recalled(office):
    for number in ("W-1", "W-11", "W-1"):
        office.run([customer(1, Vertragsnummer=number)])
    assert [r.number for r in office.run([row(1)], on="2028-01-01")] == ["W-1"]
