"""A damaged record gives a finding, and never a traceback."""

from contextlib import suppress
from copy import deepcopy

import pytest

from tests.after_signing.signed import BUYER, amend, give_notice, hand_over, record, sign
from tests.projects import changed, refusal
from vertragsgen import VertragsgenError

SIGNED = sign()
VALUES = {
    "optionen.stationseigentum": "kunde",
    "preise.messpreis": "90",
    "objekt.leistung_kw": "12",
}
RECORDS = {
    "vertrag": SIGNED,
    "nachtrag": record(amend([SIGNED], VALUES)),
    "uebernahme": record(hand_over([SIGNED])),
    "kuendigung": record(give_notice([SIGNED], "2029-06-01")),
}
JUNK = (None, "x", ["x"], {"x": {"y": 1}})
READ = ("format", "dokument", "vertrag", "titel", "gilt_ab", "klauseln", "aenderung", "wortlaut")


def paths(data, depth):
    items = data.items() if isinstance(data, dict) else enumerate(data[:1])
    for key, value in items:
        yield (key,)
        if depth and isinstance(value, dict | list):
            yield from ((key, *inner) for inner in paths(value, depth - 1))


def every_part():
    for kind, data in RECORDS.items():
        for path in paths(data, 3):
            is_read = path[0] in READ and (path[0] != "klauseln" or len(path) == 1)
            if is_read or (kind == "vertrag" and path[0] in ("auftrag", "tarif") and len(path) < 3):
                yield pytest.param(kind, path, id=f"{kind}:{'.'.join(map(str, path))}")


@pytest.mark.parametrize(("kind", "path"), list(every_part()))
def test_any_damage_is_refused_or_harmless(kind, path):
    for junk in JUNK:
        damaged = holder = deepcopy(RECORDS[kind])
        for step in path[:-1]:
            holder = holder[step]
        holder[path[-1]] = junk
        records = [damaged] if kind == "vertrag" else [SIGNED, damaged]
        buyer = BUYER | {"kunde.nachname": "Drittkauf"}
        with suppress(VertragsgenError):
            assert amend(records, {"optionen.endschaft": "verbleib"}, "2030-01-01").record()
        with suppress(VertragsgenError):
            assert hand_over(records, buyer, "2030-01-01").record()


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("nachtrag", {"aenderung": None}),
        ("nachtrag", {"gilt_ab": None}),
        ("nachtrag", {"aenderung.auftrag": {"vertragsnummer": "X"}}),
        ("nachtrag", {"aenderung.auftrag": {"datum.tag": "1"}}),
        ("nachtrag", {"aenderung.tarif": {"stand": {"x": 1}}}),
        ("nachtrag", {"aenderung.wortlaut": [{"id": "1"}]}),
        ("uebernahme", {"aenderung.auftrag": {}}),
        ("kuendigung", {"aenderung.vertragsende": None}),
    ],
)
def test_a_document_that_would_not_count_as_it_reads_is_refused(kind, changes):
    damaged = changed(deepcopy(RECORDS[kind]), changes)
    assert [error.rule for error in refusal(give_notice, [SIGNED, damaged], "2030-01-01")] == [
        "datei"
    ]


def test_a_document_does_not_fit_a_contract_that_was_edited():
    edited = changed(deepcopy(SIGNED), {"auftrag.laufzeit_jahre": "5"})
    [error] = refusal(give_notice, [edited, RECORDS["nachtrag"]], "2030-01-01")
    assert error.rule == "akte-passt-nicht"


def test_a_later_document_alone_is_no_contract():
    [error] = refusal(give_notice, [RECORDS["nachtrag"]], "2030-01-01")
    assert error.rule == "akte-fehlt"
