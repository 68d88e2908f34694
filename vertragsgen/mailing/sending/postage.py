"""Computes an envelope's pages and weight, and its Deutsche Post class."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from math import inf
from typing import Any

from msgspec import Struct

from vertragsgen.inputs.identifiers import GERMANY
from vertragsgen.mailing.storage.ledger import EnvelopePdf, LedgerEntry
from vertragsgen.tables.excel_csv import Cell, encode_csv

_SHEET_GRAMS = 5


class _LetterFormat(Struct, frozen=True):
    name: str
    title: str
    max_grams: float
    envelope_grams: int
    max_sheets: float = inf


_LETTER_FORMATS = (
    _LetterFormat("standardbrief", "Standardbrief", 20, 5),
    # Nine sheets would reach the limit before any toner or stamp is on them.
    _LetterFormat("kompaktbrief", "Kompaktbrief", 50, 5, max_sheets=8),
    _LetterFormat("grossbrief", "Großbrief", 500, 25),
    _LetterFormat("maxibrief", "Maxibrief", 1000, 25),
    _LetterFormat("paket", "Paket", inf, 25),
)


class PostageClass(Struct, frozen=True, order=True):
    """A postage class. Classes sort from light to heavy, and inland before abroad."""

    rank: int
    abroad: bool

    @property
    def name(self) -> str:
        return _LETTER_FORMATS[self.rank].name + "_ausland" * self.abroad

    @property
    def title(self) -> str:
        return _LETTER_FORMATS[self.rank].title + " Ausland" * self.abroad


class Envelope(Struct, frozen=True, order=True):
    """One recipient's letter. Envelopes sort in the order of printing."""

    postage: PostageClass
    land: str
    plz: str
    key: str
    position: int
    pages: int
    sheets: int
    grams: int


def iter_sides(pieces: Sequence[EnvelopePdf], duplex: bool) -> Iterator[tuple[int, int] | None]:
    """Yield each printed side: the index of a PDF and a page of it, or None for an empty back."""
    # A contract and the annex files beside it make up one copy.
    for copies, group in groupby(enumerate(pieces), lambda each: each[1].copies):
        for index, pdf in list(group) * copies:
            on_back = False
            for page in range(pdf.pages):
                if on_back and page in pdf.fronts:
                    on_back = False
                    yield None
                on_back = duplex and not on_back
                yield index, page
            if on_back:
                yield None


def build_envelope(entry: LedgerEntry, position: int, duplex: bool) -> Envelope:
    pages = sum(1 for _ in iter_sides(entry.pieces, duplex))
    sheets, to = pages // 2 if duplex else pages, entry.addressee
    weights = [sheets * _SHEET_GRAMS + kind.envelope_grams for kind in _LETTER_FORMATS]
    rank = next(
        n
        for n, kind in enumerate(_LETTER_FORMATS)
        if weights[n] <= kind.max_grams and sheets <= kind.max_sheets
    )
    postage = PostageClass(rank, to.land != GERMANY)
    return Envelope(postage, to.land, to.plz, entry.key, position, pages, sheets, weights[rank])


def build_postage_csv(envelopes: Iterable[Envelope], prices: Mapping[Any, Decimal]) -> bytes:
    """Build `porto.csv`. It has a total in euros only if each class used has a price."""
    ordered = sorted(envelopes)
    rows: list[tuple[Cell, ...]] = []
    total: Decimal | None = Decimal()
    for postage, group in groupby(ordered, lambda envelope: envelope.postage):
        counts, price = _sum_up(list(group)), prices.get(postage.name)
        cost = None if price is None else price * counts[0]
        total = None if total is None or cost is None else total + cost
        rows.append((postage.title, *counts, price, cost))
    head = ("Sendungsart", "Sendungen", "Blatt", "Gramm", "Porto je Sendung (€)", "Porto (€)")
    return encode_csv((head, *rows, ("Summe", *_sum_up(ordered), None, total)))


def _sum_up(envelopes: list[Envelope]) -> tuple[int, int, int]:
    return len(envelopes), sum(e.sheets for e in envelopes), sum(e.grams for e in envelopes)
