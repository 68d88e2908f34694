"""Finds a word typed beside a value or a reference that prints it too: "8 kW kW"."""

import re
from collections.abc import Iterator
from itertools import pairwise

from vertragsgen.assembly.lookup.vocabulary import Vocabulary
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Grid, Insert, Link, Passage, Phrase, Phrases, Span
from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding

_PERIOD_UNIT = r"(?:Stunde|Werktag|Tag|Woche|Monat|Jahr)(?:e?[ns]?)"
_SPELT_OUT = {"€": "€|Euro|EUR", "%": "%|Prozent", "m": "m|Metern?"}
# An Anlage is also the plant, which has an article: "für die Anlage [[technik]] einhalten".
_NAMES_A_PLACE = re.compile(r"(?:^|(?<!\bdie)(?<!\bder)\s|\()(§|Ziffer|Ziff\.|Anlage|Anhang)\s?\Z")


def doubled_words(clause: Clause, vocabulary: Vocabulary) -> Iterator[Finding]:
    for first, second in (pair for run in _runs(clause) for pair in pairwise(run)):
        if found := _doubled(first, second, vocabulary):
            word, tag, line = found
            text = f"„{word}“ steht neben {tag}, das ein solches Wort schon selbst druckt."
            mend = "Streichen Sie das Wort."
            yield Finding("wort-doppelt", text, mend, "warnung", file=clause.file, line=line)


def _runs(clause: Clause) -> Iterator[Phrases]:
    for item, _ in clause.contents:
        if isinstance(item, Passage | Span):
            yield item.content
        elif isinstance(item, Grid):
            yield from (cell for row in item.rows if not row.guard for cell in row.cells)


def _doubled(first: Phrase, second: Phrase, vocabulary: Vocabulary) -> tuple[str, str, int] | None:
    if isinstance(first, Text) and isinstance(second, Link):
        word = _NAMES_A_PLACE.search(first.text)
        return (word[1], f"[[{second.target}]]", second.line) if word else None
    if isinstance(first, Insert) and isinstance(second, Text) and first.filter != "zahl":
        unit = _printed_unit(first, vocabulary)
        word = re.match(rf"\s?({unit})(?![\w/-])", second.text) if unit else None
        return (word[1], f"{{{{ {first.path} }}}}", first.line) if word else None
    return None


def _printed_unit(insert: Insert, vocabulary: Vocabulary) -> str | None:
    """As a pattern."""
    slot = vocabulary.slot(insert.path)
    if slot is None or (insert.filter == "worte" and slot.unit != "€"):
        return None
    if slot.kind == "period":
        return _PERIOD_UNIT
    return _SPELT_OUT.get(slot.unit, re.escape(slot.unit))
