"""Samples the cells of columns with unknown headings, and tells what they look like."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date

from msgspec import Struct

from vertragsgen.german.addresses import is_plainly_street, may_be_street
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.party_names import may_be_person
from vertragsgen.german.text import clean_text
from vertragsgen.tables.cells import SheetRow, cell_to_text
from vertragsgen.tables.customers.heading_patterns import CellShape
from vertragsgen.tables.customers.notation import SLASHED_DATE, TIME_OF_DAY

SAME_ADDRESS = re.compile(
    r"(?:wie|siehe|s\.|=) ?(?:o\.|oben|links|Kunde|(?:Wohn|Post|Rechnungs)?(?:anschrift|adresse))"
    r"|identisch|gleich|dito|dto\.?|ebenda",
    re.IGNORECASE,
)
"""What offices write for an object that lies at the customer's address."""
YES_OR_NO = re.compile(r"ja|nein|wahr|falsch|true|false|[xjn01]", re.IGNORECASE)

_SAMPLE_SIZE = 100
_MAX_TEXT_LENGTH = 300
# Outlook writes 0.0.00 for a date that is not set.
_EMPTY = re.compile(r"[-–—./? ]*|0\.0\.00|0/0/00")


class SampledCell(Struct, frozen=True):
    text: str
    row: SheetRow


class ColumnSample(Struct, frozen=True):
    """The heading and the first filled cells of a column."""

    heading: str
    cells: list[SampledCell]

    def is_mostly(self, test: Callable[[str], object]) -> bool:
        """Tell whether at least half of the cells pass a test. An empty column does not."""
        return 2 * sum(bool(test(cell.text)) for cell in self.cells) >= len(self.cells) > 0

    def has_shape(self, shape: CellShape) -> bool:
        if shape == "payment":
            return all(_PAYMENT.fullmatch(cell.text) for cell in self.cells)
        if shape == "street":
            # "Haus 3" under "Objekt" is a label, unless streets stand beside it.
            is_plain = (is_plainly_street(c.text) or SAME_ADDRESS.match(c.text) for c in self.cells)
            return any(is_plain) and self.is_mostly(_SHAPES[shape])
        return self.is_mostly(_SHAPES[shape])


def sample_columns(
    rows: Iterable[SheetRow], headings: Mapping[int, str]
) -> dict[int, ColumnSample]:
    """Collect the first filled cells of each of these columns, however far down they stand."""
    samples = {number: ColumnSample(heading, []) for number, heading in headings.items()}
    wanted = dict(samples)
    for row in rows if wanted else ():
        for number in [n for n, cell in enumerate(row.cells) if cell != "" and n in wanted]:
            text = clean_text(cell_to_text(row.cells[number])[:_MAX_TEXT_LENGTH], keep_lines=True)
            if not _EMPTY.fullmatch(text):
                wanted[number].cells.append(SampledCell(text, row))
            if len(wanted[number].cells) == _SAMPLE_SIZE:
                del wanted[number]
        if not wanted:
            break
    return samples


def guess_date(text: str) -> date | None:
    """Read what looks like a date, without care for its century or the order of day and month."""
    text = TIME_OF_DAY.sub("", text)
    if slashed := SLASHED_DATE.fullmatch(text):
        first, second, year = filter(None, slashed.groups())
        text = ".".join((*sorted((first, second), key=int, reverse=True), year))
    try:
        return parse_date(re.sub(r"(?<=[. ])(?=\d\d$)", "20", text))
    except BadValueError:
        return None


def _is_words(text: str) -> bool:
    return (
        bool(re.search(r"[^\W\d]{2}", text)) and "@" not in text and not YES_OR_NO.fullmatch(text)
    )


_PAYMENT = re.compile("lastschrift|(?:ü|ue)berweisung", re.IGNORECASE)
_SHAPES: dict[CellShape, Callable[[str], object]] = {
    "any": bool,
    "words": _is_words,
    "person": may_be_person,
    "street": lambda text: may_be_street(text) or SAME_ADDRESS.fullmatch(text),
    "place": lambda text: _is_words(text) and "://" not in text,
    "number": lambda text: re.match(r"(?:ca\.? ?)?\d", text) and not guess_date(text),
    "date": guess_date,
}
