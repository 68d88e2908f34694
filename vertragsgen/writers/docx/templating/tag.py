"""Parses a tag as it was typed into a Word file."""

import re

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding

MERGE_TAGS = {"vm": "tr", "hm": "tc"}
"""The tags that merge cells, each with the scope of the loop that makes those cells."""
CELL_TAGS = ("colspan", "cellbg", *MERGE_TAGS)
NORMALISATION = str.maketrans("\u00a0\u202f\u2011", "  -", "\u00ad\u200b")

_SCOPE = re.compile(r"(p|tr|tc|r)\s")
_CELL_TAG = re.compile(r"(colspan|cellbg)\s+(.*)", re.DOTALL)
# Word replaces quotation marks as one types, and not always by the right ones.
_QUOTED_OR_NOT = re.compile(
    r"""["„“”«»]((?:\\.|[^"„“”«»\\])*)["„“”«»]|['‚‘’]((?:\\.|[^'‚‘’\\])*)['‚‘’]|.""", re.DOTALL
)


class ParsedTag(Struct, frozen=True):
    kind: str
    """`value`, `statement`, `comment`, or one of `CELL_TAGS`."""
    code: str
    """One line of Jinja, without delimiters. For all but a statement it is an expression."""
    scope: str
    """`p`, `tr` or `tc` if the tag replaces its paragraph, row or cell."""


class Tag(ParsedTag, frozen=True):
    typed: str
    nesting: tuple[object, ...]
    """The fields and elements open here. The XML between tags of equal nesting can be cut out."""
    paragraph: str
    place: str
    file: str

    def finding(self, text: str, mend: str, field: str | None = None) -> Finding:
        where = f"{self.place} „{excerpt(self.paragraph, self.typed)}“"
        return Finding("word-vorlage", f"{where}: {text}", mend, field=field, file=self.file)


def excerpt(text: str, around: str = "", length: int = 160) -> str:
    start = max(text.find(around) - length // 3, 0) if len(text) > length else 0
    shown = re.sub("[\t\n]", " ", text[start : start + length])
    return "… " * (start > 0) + shown + " …" * (len(text) > start + length)


def parse_tag(typed: str) -> ParsedTag:
    """Parse a whole tag, including its delimiters."""
    sign, inside = typed[1], typed[2:-2]
    scoped = _SCOPE.match(inside)
    # docxtpl's `r` is for rich text, and all values here are plain.
    scope = scoped[1] if scoped and scoped[1] != "r" else ""
    if sign == "#":
        return ParsedTag("comment", "", scope)
    inside = inside[scoped.end() if scoped else 0 :].removeprefix("-").removesuffix("-")
    code = inside.strip()
    # A longer one is refused, and could take minutes here.
    if len(code) <= limits.WORD_TAG_LENGTH:
        code = _QUOTED_OR_NOT.sub(_as_jinja, code).strip()
    if sign == "{":
        return ParsedTag("value", code, "")
    if code in MERGE_TAGS:
        return ParsedTag(code, "loop.first", "")
    if cell := _CELL_TAG.match(code):
        return ParsedTag(cell[1], cell[2], "")
    return ParsedTag("statement", code, scope)


def _as_jinja(piece: re.Match[str]) -> str:
    """Normalise a character or a quoted string. Text within quotes keeps every character."""
    if piece.lastindex is None:
        return " " if piece[0].isspace() else piece[0].translate(NORMALISATION)
    quote = '"' if piece.lastindex == 1 else "'"
    return quote + re.sub("[\r\n]", r"\\n", piece[piece.lastindex]) + quote
