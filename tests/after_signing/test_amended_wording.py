"""The signed wording with its Nachträge says what a contract with the new terms would say."""

import re
from collections import Counter
from functools import cache
from itertools import permutations

import pytest

from tests.after_signing.signed import (
    BEFORE_SUPPLY,
    NETWORK,
    all_entries,
    amend,
    bold_in_tables,
    record,
    restated,
    sign,
    text,
    warnings,
    wording,
)
from tests.projects import EXAMPLE_NAMES, example, order, refusal

MODES = ("reinschrift", "angekreuzt")
# A Nachtrag leaves covers, forms and calculations as they were signed.
LEFT_AS_SIGNED = (
    "contracting-bewilligung",
    "contracting-preisblatt",
    "preisblatt",
    "kostenvergleich",
    "vorzeitiger-beginn",
)
CHANGES_ONE_OFF_COSTS = {"anschlusszeitpunkt", "anschluss"}
NUMBER = r"\(\d+[a-z]*\)|\d+[a-z]*\.\d+[a-z]*|[a-z]\d*\)"
CITATION = re.compile(
    r"(?P<place>(?:Ziffer\xa0\d+[a-z]*(?:\.\d+[a-z]*)?|(?<!§)§\xa0\d+[a-z]*"
    r"|(?:Anlage|Anhang)\xa0\d+(?: Nr\.\xa0\d+[a-z]*)?)(?:\xa0\(\d+[a-z]*\))?(?:\xa0[a-z]\d*\))?)"
    rf"(?: (?:und|bis) (?P<last>{NUMBER}))?"
)


def answers(option):
    if option.mehrere_von:
        return [*option.mehrere_von, ",".join(option.mehrere_von)]
    return list(option.eine_von or ("ja", "nein"))


def every_change_of_an_option():
    for name in EXAMPLE_NAMES:
        for key, option in example(name)._loaded.contract.options.items():
            # This tariff's minimum take rules out a conversion.
            if (name, key) != ("geringabnehmer", "umstellung"):
                yield from ((name, key, *pair) for pair in permutations(answers(option), 2))


@cache
def signed_with(name, key, choice, mode="reinschrift"):
    return sign(name, {f"optionen.{key}": choice}, mode)


def comparable(records):
    """Clause and text of each entry, with each citation replaced by the entry that it points to."""
    entries = [e for e in wording(records) if e.place and e.clause not in LEFT_AS_SIGNED]
    places = {e.place: n for n, e in reversed(list(enumerate(entries)))}
    annexes = {e.place: e.clause for e in wording(records) if e.clause in LEFT_AS_SIGNED}

    def resolve(found, following):
        place = found["place"]
        if re.match(
            r",? ?\xa0?(Abs|Satz|AVB|BGB|bis|und \d|de[rs] [A-Z]\w+(ge|ord)|\d)", following
        ):
            return found[0]
        last = found["last"] and re.sub(rf"({NUMBER})$", found["last"], place)
        return " ".join(f"<{places.get(p, annexes.get(p, p))}>" for p in (place, last) if p)

    return [
        (e.clause, CITATION.sub(lambda m, e=e: resolve(m, e.text[m.end() :]), e.text))
        for e in entries
    ]


def assert_says_the_same(records, fresh, is_ticked=False):
    # A ticked contract prints a column of this table that a clean copy leaves out.
    skipped = "contracting-bauteile" if is_ticked else None
    ours, theirs = (
        [pair for pair in comparable(r) if pair[0] != skipped] for r in (records, [fresh])
    )
    assert ours == theirs
    signed, amended = all_entries(records[:1]), all_entries(records)
    numbers = [[e.place for e in each if e.number.strip("–")] for each in (signed, amended)]
    assert [place for place in numbers[1] if place in numbers[0]] == numbers[0]
    assert max(Counter(numbers[1]).values()) == 1


def missing_values(name, signed, fresh):
    """The values of the example's order that only the fresh contract prints."""
    return {
        f"{group}.{key}": value
        for group in ("angaben", "objekt")
        for key, value in order(name).get(group, {}).items()
        if key in fresh["auftrag"].get(group, {}) and key not in signed["auftrag"].get(group, {})
    }


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("name", "key", "old", "new"), list(every_change_of_an_option()))
def test_each_change_of_an_option_gives_the_wording_of_a_fresh_contract(name, key, old, new, mode):
    signed, fresh = signed_with(name, key, old, mode), signed_with(name, key, new)
    values = {f"optionen.{key}": new, **missing_values(name, signed, fresh)}
    if key in CHANGES_ONE_OFF_COSTS or "keiner" in (old, new):
        [error] = refusal(amend, [signed], values, BEFORE_SUPPLY, example(name))
        assert error.rule == "einmalige-kosten"
        return
    document = amend([signed], values, BEFORE_SUPPLY, example(name))
    records = [signed, record(document)]
    assert "nachtrag-wortlaut" not in warnings(document)
    assert_says_the_same(records, fresh, is_ticked=mode == "angekreuzt")
    cited = {place for place, *_ in restated(document)}
    assert cited <= {" ".join(entry.place.split()) for entry in all_entries(records)}
    assert not re.search("[☒☐]|Nur bei|gilt nur bei", str(restated(document)))


TERMS = [
    {"laufzeit_jahre": "8"},
    {"verlaengerung_jahre": "2"},
    {"kuendigungsfrist_monate": "6"},
    {"lieferbeginn": "2027-11-01"},
    {"objekt.waermebedarf_kwh": "15000"},
    {"angaben.zahlungsfrist": "3 Wochen", "angaben.vorabankuendigung": "10 Tage"},
    {"sondervereinbarungen": ["Der Zähler kommt in den Flur.", "Das Tor bleibt zu."]},
    {"angaben.abrechnungsstichtag": "30.06."},
]


@pytest.mark.parametrize("values", TERMS, ids=lambda values: next(iter(values)))
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_change_of_terms_gives_the_wording_of_a_fresh_contract(name, values):
    signed = sign(name)
    document = amend([signed], values, BEFORE_SUPPLY, example(name))
    assert_says_the_same([signed, record(document)], sign(name, values))


STEPS = [
    ("2027-03-01", {"optionen.zahlung": "ueberweisung", "objekt.waermebedarf_kwh": "20000"}),
    ("2027-04-01", {"optionen.stationseigentum": "kunde", "sondervereinbarungen": "Tor zu."}),
    ("2027-04-01", {"optionen.zahlung": "lastschrift", "objekt.waermebedarf_kwh": "21000"}),
    ("2027-06-01", {"optionen.endschaft": "verbleib", "laufzeit_jahre": "9"}),
]


def test_a_chain_gives_the_same_contract_in_whatever_order_its_records_come():
    records, values = [sign()], {}
    for day, step in STEPS:
        records.append(record(amend(records, step, day)))
        values |= step
    assert_says_the_same(records, sign(changes=values))
    for later in permutations(records[1:]):
        assert wording([*later, records[0]]) == wording(records)


def test_the_number_of_a_dropped_annex_is_not_given_again():
    signed = sign()
    first = amend([signed], {"optionen.zahlung": "ueberweisung"})
    assert restated(first)[-1] == ["Anlage 7", "SEPA-Lastschriftmandat", "(entfällt)"]
    values = {"optionen.abweichung_vereinbart": "ja", "verlaengerung_jahre": "6"}
    second = amend([signed, record(first)], values, "2030-01-01")
    assert "Anlage 8 zum Vertrag: Zustimmung zu Abweichungen" in text(second)


def test_a_nachtrag_made_for_an_earlier_day_is_not_undone_by_the_later_one():
    signed = sign()
    values = {"objekt.leistung_kw": "12", "optionen.abweichung_vereinbart": "ja"}
    later = record(amend([signed], values, "2031-01-01"))
    values = {"objekt.waermebedarf_kwh": "20000", "optionen.umstellung": "ja"}
    values |= {f"angaben.{name}": value for name, value in order(NETWORK)["angaben"].items()}
    earlier = amend([signed, later], values)
    assert "spaeteres-dokument" in warnings(earlier)
    entries = wording([signed, later, record(earlier)])
    [capacity] = [entry.text for entry in entries if entry.place == "§\xa07\xa0(1)"]
    assert "12\xa0kW" in capacity
    assert "20.000\xa0kWh" in capacity
    annexes = [entry.number for entry in entries if entry.kind == "anlage"]
    assert sorted(annexes) == [f"Anlage\xa0{n}" for n in range(1, 10)]


def test_the_words_of_a_preisblatt_follow_an_option():
    values = {"optionen.anschlusskostenbeitrag": "raten"}
    document = amend([sign("contracting")], values, BEFORE_SUPPLY, example("contracting"))
    [(_, old, new)] = [cells for cells in restated(document) if cells[0].startswith("Anhang")]
    assert "einmalig 48.000,00 €" in old
    assert "120 Monatsraten" in new


def test_a_dropped_section_has_one_row():
    signed = sign(changes={"sondervereinbarungen": ["Das Tor bleibt zu."]})
    document = amend([signed], {"sondervereinbarungen": ""})
    assert restated(document) == [["§ 22", "Sondervereinbarungen", "(entfällt)"]]
    assert_says_the_same([signed, record(document)], sign())


def test_the_changed_words_of_a_paragraph_are_bold():
    document = amend([sign()], {"verlaengerung_jahre": "2"})
    assert bold_in_tables(document)[-2:] == ["fünf", "zwei"]
