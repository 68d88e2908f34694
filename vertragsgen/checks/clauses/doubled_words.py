"""Finds a word typed beside a value or a reference that prints it too: "8 kW kW"."""

import re
from collections.abc import Iterator
from itertools import pairwise

from vertragsgen.assembly.lookup.vocabulary import Vocabulary
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import (
    Grid,
    Link,
    Passage,
    Phrase,
    Phrases,
    Placeholder,
    Span,
)
from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding

_PERIOD_UNIT = r"(?:Stunde|Werktag|Tag|Woche|Monat|Jahr)(?:e?[ns]?)"
_UNIT_PATTERNS = {"€": "€|Euro|EUR", "%": "%|Prozent", "m": "m|Metern?"}
# An Anlage is also the plant, which has an article: "für die Anlage [[technik]] einhalten".
_REFERENCE_WORD = re.compile(r"(?:^|(?<!\bdie)(?<!\bder)\s|\()(§|Ziffer|Ziff\.|Anlage|Anhang)\s?\Z")


def check_doubled_words(clause: Clause, vocabulary: Vocabulary) -> Iterator[Finding]:
    for left, right in (pair for run in _find_phrase_runs(clause) for pair in pairwise(run)):
        if found := _match_pair(left, right, vocabulary):
            word, tag, line = found
            text = f"„{word}“ steht neben {tag}, das ein solches Wort schon selbst druckt."
            mend = "Streichen Sie das Wort."
            yield Finding("wort-doppelt", text, mend, "warnung", file=clause.file, line=line)


def _find_phrase_runs(clause: Clause) -> Iterator[Phrases]:
    for item, _ in clause.contents:
        if isinstance(item, Passage | Span):
            yield item.content
        elif isinstance(item, Grid):
            yield from (cell for row in item.rows if not row.guard for cell in row.cells)


def _match_pair(left: Phrase, right: Phrase, vocabulary: Vocabulary) -> tuple[str, str, int] | None:
    if isinstance(left, Text) and isinstance(right, Link):
        word = _REFERENCE_WORD.search(left.text)
        return (word[1], f"[[{right.target}]]", right.line) if word else None
    if isinstance(left, Placeholder) and isinstance(right, Text) and left.filter != "zahl":
        unit = _build_unit_pattern(left, vocabulary)
        word = re.match(rf"\s?({unit})(?![\w/-])", right.text) if unit else None
        return (word[1], f"{{{{ {left.path} }}}}", left.line) if word else None
    return None


def _build_unit_pattern(insert: Placeholder, vocabulary: Vocabulary) -> str | None:
    """Return a regular expression for the unit that the placeholder prints, if it prints one."""
    value_type = vocabulary.type_of(insert.path)
    if value_type is None or (insert.filter == "worte" and value_type.unit != "€"):
        return None
    if value_type.kind == "period":
        return _PERIOD_UNIT
    return _UNIT_PATTERNS.get(value_type.unit, re.escape(value_type.unit))
