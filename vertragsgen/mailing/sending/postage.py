"""What goes into an envelope, what it weighs, and Deutsche Post's class for it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from math import inf
from typing import Any, NamedTuple

from vertragsgen.inputs.identifiers import GERMANY
from vertragsgen.mailing.storage.excel_csv import Cell, as_csv
from vertragsgen.mailing.storage.ledger import LedgerEntry, Piece

_SHEET_GRAMS = 5


class _Class(NamedTuple):
    name: str
    title: str
    most_grams: float
    envelope_grams: int


_CLASSES = (
    _Class("standardbrief", "Standardbrief", 20, 5),
    _Class("kompaktbrief", "Kompaktbrief", 50, 5),
    _Class("grossbrief", "Großbrief", 500, 25),
    _Class("maxibrief", "Maxibrief", 1000, 25),
    _Class("paket", "Paket", inf, 25),
)


class Postage(NamedTuple):
    """Sorts from light to heavy, and inland before abroad."""

    rank: int
    abroad: bool

    @property
    def name(self) -> str:
        return _CLASSES[self.rank].name + "_ausland" * self.abroad

    @property
    def title(self) -> str:
        return _CLASSES[self.rank].title + " Ausland" * self.abroad


class Envelope(NamedTuple):
    """Sorts in the order of printing."""

    postage: Postage
    land: str
    plz: str
    key: str
    position: int
    pages: int
    sheets: int
    grams: int


def sides(pieces: Sequence[Piece], duplex: bool) -> Iterator[tuple[int, int] | None]:
    """Each side of the paper in turn: a piece and a page of it, or None for an empty back."""
    # A contract and the annex files beside it make up one copy.
    for copies, together in groupby(enumerate(pieces), lambda each: each[1].copies):
        for index, piece in list(together) * copies:
            on_back = False
            for page in range(piece.pages):
                if on_back and page in piece.fronts:
                    on_back = False
                    yield None
                on_back = duplex and not on_back
                yield index, page
            if on_back:
                yield None


def envelope_for(entry: LedgerEntry, position: int, duplex: bool) -> Envelope:
    pages = sum(1 for _ in sides(entry.pieces, duplex))
    sheets, to = pages // 2 if duplex else pages, entry.addressee
    weights = [sheets * _SHEET_GRAMS + kind.envelope_grams for kind in _CLASSES]
    rank = next(n for n, kind in enumerate(_CLASSES) if weights[n] <= kind.most_grams)
    postage = Postage(rank, to.land != GERMANY)
    return Envelope(postage, to.land, to.plz, entry.key, position, pages, sheets, weights[rank])


def summary(envelopes: Iterable[Envelope], prices: Mapping[Any, Decimal]) -> bytes:
    """`porto.csv`. There is a total in euros only if the project has each class's price."""
    rows: list[tuple[str, int, int, int, Decimal | None, Decimal | None]] = []
    for postage, group in groupby(sorted(envelopes), lambda envelope: envelope.postage):
        alike, price = list(group), prices.get(postage.name)
        sheets, grams = sum(e.sheets for e in alike), sum(e.grams for e in alike)
        cost = None if price is None else price * len(alike)
        rows.append((postage.title, len(alike), sheets, grams, price, cost))
    counts = (sum(row[1] for row in rows), sum(row[2] for row in rows), sum(row[3] for row in rows))
    costs = [row[5] for row in rows if row[5] is not None]
    total: Cell = sum(costs, Decimal()) if len(costs) == len(rows) else None
    head = ("Sendungsart", "Sendungen", "Blatt", "Gramm", "Porto je Sendung (€)", "Porto (€)")
    return as_csv((head, *rows, ("Summe", *counts, None, total)))
