"""Word's automatic numbering, arranged so that it counts exactly as the tree does.

Each number joins the open list if Word would print the same text there, and begins a list of its
own if not. So a contract's sections, paragraphs and letters are one multilevel list.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from vertragsgen.document.blocks import Number
from vertragsgen.writers.docx.markup import escape, indent, num_pr
from vertragsgen.writers.docx.styles import ANNEX_LIST, BULLET_LIST, CLAUSE_LIST, NO_NUMBER_LIST
from vertragsgen.writers.geometry import GUTTER, ITEM_GUTTER

NSID_MARK = "5647"
"""The start of these lists' `w:nsid`, by which Word tells lists apart."""

_DEPTH = {"section": 0, "part": 0, "paragraph": 1, "letter": 2, "annex": 0}
_LETTER_DEPTH = 2
_ANNEX_NUMBER_MM = 26
_PATTERNS = {"dezimal": ("%1", "%1.%2", "%3)"), "paragraphen": ("§\u00a0%1", "(%2)", "%3)")}
_CLAUSE_STYLES = ("Heading1", "Absatz", "Buchstabe")
_INDENTS = (
    indent(GUTTER, GUTTER),
    indent(GUTTER, GUTTER),
    indent(GUTTER + ITEM_GUTTER, ITEM_GUTTER),
)


@dataclass(slots=True)
class _WordList:
    """A Word list whose level 0 is the depth `top`. The dictionaries are keyed by depth."""

    id: int
    kind: str
    top: int
    start: int = 1
    patterns: dict[int, str] = field(default_factory=dict)
    counts: dict[int, int] = field(default_factory=dict)

    def try_count(self, number: Number, depth: int) -> bool:
        """Count `number` in this list if Word would print the same text. Tell whether it did."""
        if depth == self.top:
            if number.kind != self.kind:
                return False
            expected = self.counts[depth] + 1 if self.counts else number.value
        elif depth - 1 in self.counts:
            expected = self.counts.get(depth, 0) + 1
        else:
            return False
        pattern = _pattern(number, depth - self.top, self.counts.get(depth - 1))
        if number.value != expected or self.patterns.setdefault(depth, pattern) != pattern:
            return False
        if not self.counts:
            self.start = number.value
        self.counts[depth] = number.value
        for deeper in range(depth + 1, _LETTER_DEPTH + 1):
            self.counts.pop(deeper, None)
        return True


@lru_cache(maxsize=1024)
def _pattern(number: Number, level: int, parent: int | None) -> str:
    """Return the number's text with Word's placeholders for its count and its parent's."""
    own = str(number.value)
    if number.kind == "letter":
        repeats, letter = divmod(number.value - 1, 26)
        own = chr(ord("a") + letter) * (repeats + 1)
    found = re.fullmatch(rf"(.*(?<!\w)){own}(\W*)", number.text)
    if not found:
        return number.text
    before = f"%{level}." if parent is not None and found[1] == f"{parent}." else found[1]
    return f"{before}%{level + 1}{found[2]}"


@lru_cache(maxsize=64)
def assign_lists(
    scheme: str, annex_term: str, numbers: tuple[Number, ...]
) -> tuple[tuple[str, ...], tuple[str, str]]:
    """Return the `w:numPr` of each of a document's numbers, and the definitions of their lists."""
    numbering = _ListAssigner(scheme, annex_term)
    return tuple(map(numbering.assign, numbers)), numbering.render()


class _ListAssigner:
    def __init__(self, scheme: str, annex_term: str) -> None:
        self._defaults = _PATTERNS[scheme]
        self._annex_default = f"{annex_term}\u00a0%1"
        self._clauses = _WordList(CLAUSE_LIST, "section", 0)
        self._annexes = _WordList(ANNEX_LIST, "annex", 0)
        self._lists = [self._clauses, self._annexes]
        self._open: dict[int, _WordList] = {}

    def assign(self, number: Number) -> str:
        """Count the next numbered paragraph and return its `w:numPr`."""
        if number.kind == "bullet":
            return num_pr(BULLET_LIST)
        depth = _DEPTH[number.kind]
        if number.kind == "annex":
            self._annexes = chosen = self._choose_list(self._annexes, number, depth)
        elif number.kind == "section":
            self._clauses = chosen = self._choose_list(self._clauses, number, depth)
        else:
            candidate = self._open.get(depth) or self._open.get(depth - 1)
            chosen = self._choose_list(candidate, number, depth)
        for closed in range(depth, _LETTER_DEPTH + 1):
            self._open.pop(closed, None)
        if number.kind != "annex":
            self._open[depth] = chosen
        return num_pr(chosen.id, depth - chosen.top)

    def _choose_list(self, candidate: _WordList | None, number: Number, depth: int) -> _WordList:
        if candidate and candidate.try_count(number, depth):
            return candidate
        fresh = _WordList(ANNEX_LIST + len(self._lists), number.kind, depth)
        fresh.try_count(number, depth)
        self._lists.append(fresh)
        return fresh

    def render(self) -> tuple[str, str]:
        """Render the `w:abstractNum` elements and the `w:num` elements."""
        levels = {each.id: self._render_levels(each) for each in self._lists}
        levels[BULLET_LIST] = _render_level(0, 1, "bullet", "Spiegelstrich", "–", _INDENTS[-1])
        # For headings without a number. Word's own way, list 0, is an error to openxml-audit.
        levels[NO_NUMBER_LIST] = _render_level(0, 1, "none", "", "", indent(0))
        abstract = "".join(
            f'<w:abstractNum w:abstractNumId="{list_id}"><w:nsid w:val="{NSID_MARK}{list_id:04X}"/>'
            f'<w:multiLevelType w:val="multilevel"/>{content}</w:abstractNum>'
            for list_id, content in levels.items()
        )
        concrete = "".join(
            f'<w:num w:numId="{list_id}"><w:abstractNumId w:val="{list_id}"/></w:num>'
            for list_id in levels
        )
        return abstract, concrete

    def _render_levels(self, each: _WordList) -> str:
        if each.kind == "annex":
            pattern = each.patterns.get(0, self._annex_default)
            style = "Anlagentitel" if each.id == ANNEX_LIST else ""
            hanging = indent(_ANNEX_NUMBER_MM, _ANNEX_NUMBER_MM)
            return _render_level(0, each.start, "decimal", style, pattern, hanging)
        levels = []
        for level, depth in enumerate(range(each.top, _LETTER_DEPTH + 1)):
            letters = depth == _LETTER_DEPTH
            unused = f"%{level + 1})" if letters else self._defaults[depth]
            levels.append(
                _render_level(
                    level,
                    1 if level else each.start,
                    "lowerLetter" if letters else "decimal",
                    _CLAUSE_STYLES[depth] if each.id == CLAUSE_LIST else "",
                    each.patterns.get(depth, unused),
                    _INDENTS[depth],
                )
            )
        return "".join(levels)


def _render_level(level: int, start: int, kind: str, style: str, pattern: str, hanging: str) -> str:
    link = style and f'<w:pStyle w:val="{style}"/>'
    gap = "" if pattern else '<w:suff w:val="nothing"/>'
    return (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="{start}"/><w:numFmt w:val="{kind}"/>{link}'
        f'{gap}<w:lvlText w:val="{escape(pattern)}"/><w:lvlJc w:val="left"/>'
        f"<w:pPr>{hanging}</w:pPr></w:lvl>"
    )
