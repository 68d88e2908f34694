"""Parses a clause's text into paragraphs, lists, tables and alternatives.

CommonMark would not do: it makes a list of a line that begins with "1. Oktober", and takes an
unclosed mark for text, where a contract needs an error with its line.
"""

import re

from vertragsgen.clause_library.parsing import AlternativeStack, ParseContext
from vertragsgen.clause_library.phrase_parser import parse_phrases
from vertragsgen.clause_library.syntax import (
    Branch,
    Component,
    Grid,
    GridRow,
    Guard,
    Include,
    Node,
    Nodes,
    Passage,
    PassageKind,
)
from vertragsgen.document.blocks import Column, ParagraphStyle
from vertragsgen.german.errors import quoted

_FENCE = re.compile(r"\s*(:{2,})\s*(\S*)\s*(.*)")
_GUARD = r"(?:\{(?P<word>wenn|wahl)\s(?P<condition>[^{}]*)\}\s*)?"
_ROW = re.compile(rf"\s*{_GUARD}\|(?P<cells>.*)")
# Beside the hyphen, the bullets that come with text from Word.
_MARKER = r"[a-z]\)|[-*–•·▪\uf0b7\uf0a7]"
_ITEM = re.compile(rf"\s*{_GUARD}(?P<marker>{_MARKER})\s(?P<text>.*)", re.DOTALL)
_PLAIN_LINE = re.compile(r"\s*\w\w")
_CITES_LETTER = re.compile(r"\b(?:lit\.|Buchst\.|Buchstaben?)\Z")
_COMPARISON = re.compile(r"\s*>(?:[\d=]|(?P<spaced>\s+(?:\d|\{\{\s*\w+\.)))")
_ENDS_SENTENCE = re.compile(r"(?:[.:!?][*“”]*|\A\s*\*\*[^*]+\*\*)\Z")
_HEADING = re.compile(r"(#{1,6})\s+(.*)")
_NOTICE = re.compile(r"\s*>\s?(.*)")
_PREFIX = re.compile(r"\s*\{(?:#(?P<label>[\w-]+)|(?P<style>klein|mitte))\}")
_ARGUMENT = re.compile(r'(\w+)=(?:["„“]([^"“”]*)["“”]|([^\s"„“}]+))')
_BLOCK_TAG = re.compile(
    rf"\s*\{{\{{\s*(klausel|baustein)\.([\w-]+)((?:\s+{_ARGUMENT.pattern})*)\s*\}}\}}\s*"
)
_CELL = re.compile(r"((?:\\.|\{\{[^{}]*\}\}|[^|])*+)(?:\||$)")
_HEAD_SEPARATOR = re.compile(r":?[-–—]+:?")
_BROKEN_COMMENT = re.compile(r"<!-?[–—]|-->")
_STYLES: dict[str, ParagraphStyle] = {"klein": "small", "mitte": "centered"}


def parse_body(text: str, first_line: int, context: ParseContext) -> Nodes:
    return _BlockParser(context).parse(_strip_comments(text, first_line, context))


def _strip_comments(text: str, first_line: int, context: ParseContext) -> list[tuple[int, str]]:
    """Return the numbered lines. One that held only a comment is dropped and ends no paragraph."""
    rows, opened_at = [], 0
    for number, row in enumerate(text.split("\n"), first_line):
        if not opened_at and "<!" not in row and "-->" not in row:
            rows.append((number, row.rstrip()))
            continue
        kept = ""
        for piece in re.split("(<!--|-->)", row):
            if piece == ("-->" if opened_at else "<!--"):
                opened_at = 0 if opened_at else number
            elif not opened_at:
                kept += piece
        if _BROKEN_COMMENT.search(kept):
            mend = "Beginnen Sie ihn mit <!-- und zwei einfachen Bindestrichen."
            context.report(number, "Dem Kommentar fehlt der Anfang.", mend)
        if kept.strip():
            rows.append((number, kept.rstrip()))
    if opened_at:
        mend = "Beenden Sie ihn mit -->."
        context.report(opened_at, "Der Kommentar wird nicht geschlossen.", mend)
    return rows


class _BlockParser:
    def __init__(self, context: ParseContext) -> None:
        self._context = context
        self._stack = AlternativeStack[Node](context, Branch)
        self._pending: list[tuple[int, str]] = []
        self._pending_kind = "text"
        self._last_letter = "z)"

    def parse(self, rows: list[tuple[int, str]]) -> Nodes:
        for line, row in rows:
            if self._pending_kind == "text" and _PLAIN_LINE.match(row):
                self._pending.append((line, row))
            elif not self._context.report_if_too_long(row, line):
                self._parse_line(line, row)
        self._flush()
        return self._stack.finish("Beenden Sie sie mit einer Zeile „:::“.")

    def _parse_line(self, line: int, row: str) -> None:
        notice = None if self._is_comparison(row) else _NOTICE.fullmatch(row)
        text = notice[1] if notice else row
        kind = "notice" if notice else "table" if _ROW.fullmatch(row) else "text"
        fence = _FENCE.fullmatch(text)
        heading, block_tag = _HEADING.fullmatch(row), _BLOCK_TAG.fullmatch(row)
        stands_alone = fence or heading or block_tag or not text.strip()
        if stands_alone or kind != self._pending_kind or self._begins_item(text):
            self._flush()
        if fence:
            self._parse_fence(fence[1], fence[2], fence[3], line)
        elif heading:
            self._add_passage("part" if len(heading[1]) <= 2 else "title", heading[2], line, "body")
        elif block_tag:
            self._add_block_tag(block_tag[1], block_tag[2], block_tag[3], line)
        elif not stands_alone:
            self._pending.append((line, text))
            self._pending_kind = kind

    def _is_comparison(self, row: str) -> bool:
        """Tell whether a leading ">" means "greater than": ">60 °C", or "> 60 °C" mid-sentence."""
        found = _COMPARISON.match(row)
        if not found or (self._pending and self._pending_kind != "text"):
            return False
        in_sentence = bool(self._pending) and not _ENDS_SENTENCE.search(self._pending[-1][1])
        return in_sentence or not found["spaced"]

    def _begins_item(self, text: str) -> bool:
        item = _ITEM.fullmatch(text)
        if item and ")" in item["marker"] and self._pending and not item["word"]:
            return not self._cites_letter(item)
        if item and item["marker"] in "–*·" and self._pending and "\t" not in text:
            # In running text a line may begin with a dash or a multiplication sign.
            first = self._pending[0][1]
            return first.lstrip()[0] == item["marker"] or self._pending[-1][1].endswith(":")
        return bool(item)

    def _cites_letter(self, item: re.Match[str]) -> bool:
        """Tell whether a leading "f)" continues a citation ("lit. f) DSGVO") and is no item."""
        letter, before = item["marker"][0], self._pending[-1][1]
        if _CITES_LETTER.search(before):
            return True
        above = _ITEM.fullmatch(self._pending[0][1])
        if above and ")" in above["marker"]:
            is_deeper = item.start("marker") > above.start("marker") + 1
            return is_deeper and letter != _next_letter(above["marker"])
        is_in_sequence = letter in ("a", _next_letter(self._last_letter))
        return not is_in_sequence and before[-1] not in ".:" and "\t" not in item.string

    def _parse_fence(self, colons: str, word: str, condition: str, line: int) -> None:
        if len(colons) < 3:
            mend = "Beginnen Sie die Zeile mit drei Doppelpunkten: „:::“."
            self._context.report(line, "Hier fehlt ein Doppelpunkt.", mend)
        if word in ("wahl", "wenn"):
            self._stack.begin(word, condition, line)
        elif word not in ("", "sonst") or condition:
            text = f"{quoted(f'{word} {condition}'.strip())} passt nicht."
            self._context.report(line, text, "Nach „:::“ steht wahl, wenn, sonst oder nichts.")
        elif not self._stack.end(otherwise_follows=word == "sonst"):
            mend = "Entfernen Sie die Zeile, oder beginnen Sie mit „::: wenn …“."
            self._context.report(line, "Zu dieser Zeile fehlt der Anfang der Alternative.", mend)

    def _add_block_tag(self, kind: str, name: str, raw: str, line: int) -> None:
        arguments = {key: spaced or plain for key, spaced, plain in _ARGUMENT.findall(raw)}
        if kind == "klausel" and arguments:
            self._context.report(line, "Eine Klausel nimmt keine Argumente.", "Entfernen Sie sie.")
        node = Include(name, line) if kind == "klausel" else Component(name, arguments, line)
        self._stack.items.append(node)

    def _flush(self) -> None:
        rows, self._pending = self._pending, []
        if not rows:
            return
        if self._pending_kind == "table":
            self._stack.items.append(self._parse_grid(rows))
            return
        line, text = rows[0][0], "\n".join(row for _, row in rows)
        style: ParagraphStyle = "notice" if self._pending_kind == "notice" else "body"
        item = _ITEM.fullmatch(text)
        if not item:
            is_indented = text.startswith(("  ", "\t"))
            self._add_passage("continuation" if is_indented else "paragraph", text, line, style)
            return
        if is_letter := ")" in item["marker"]:
            self._last_letter = item["marker"]
        self._add_passage("letter" if is_letter else "bullet", item["text"], line, style)
        if guard := self._parse_guard(item, line):
            self._stack.items.append(Branch(guard, (self._stack.items.pop(),)))

    def _add_passage(self, kind: PassageKind, text: str, line: int, style: ParagraphStyle) -> None:
        label, start = None, 0
        while prefix := _PREFIX.match(text, start):
            if label and prefix["label"]:
                self._context.report(line, "Der Absatz hat zwei Marken.", "Entfernen Sie eine.")
            label = prefix["label"] or label
            style = _STYLES.get(prefix["style"], style)
            start = prefix.end()
        words = text[start:].lstrip()
        first_line = line + text.count("\n", 0, len(text) - len(words))
        content = parse_phrases(words, first_line, self._context)
        self._stack.items.append(Passage(kind, content, line, label, style))

    def _parse_guard(self, raw: re.Match[str], line: int) -> Guard | None:
        word = raw["word"]
        return self._context.parse_guard(word, raw["condition"], line) if word else None

    def _parse_grid(self, rows: list[tuple[int, str]]) -> Grid:
        matches = [(line, match) for line, row in rows if (match := _ROW.fullmatch(row))]
        raw = [_split_cells(match["cells"]) for _, match in matches]
        has_head = len(raw) > 1 and all(map(_HEAD_SEPARATOR.fullmatch, raw[1]))
        if has_head:
            columns = tuple(map(_parse_column, raw[1]))
            del matches[1], raw[1]
        else:
            columns = (Column(2), *[Column(3)] * (len(raw[0]) - 1))
        parsed = []
        for (line, match), cells in zip(matches, raw, strict=True):
            if len(cells) != len(columns):
                text = f"Die Zeile hat {len(cells)} Zellen, die Tabelle {len(columns)} Spalten."
                mend = "Gleichen Sie die Zellen an; ein Strich im Text schreibt sich \\|."
                self._context.report(line, text, mend)
            content = tuple(parse_phrases(cell, line, self._context) for cell in cells)
            parsed.append(GridRow(content, self._parse_guard(match, line), line))
        head = parsed.pop(0) if has_head else None
        if not parsed:
            mend = (
                "Setzen Sie ihre Zeilen direkt darunter; eine Bedingung steht als {wenn …} davor."
            )
            self._context.report(rows[0][0], "Die Tabelle hat nur einen Kopf.", mend)
        # An empty head only serves to set the columns.
        return Grid(columns, head if head and any(head.cells) else None, tuple(parsed))


def _next_letter(marker: str) -> str:
    return chr(ord(marker[0]) + 1)


def _split_cells(row: str) -> list[str]:
    return [cell[1].strip() for cell in _CELL.finditer(row) if cell[0]] or [""]


def _parse_column(separator: str) -> Column:
    if separator.endswith(":"):
        return Column(len(separator), "center" if separator.startswith(":") else "right")
    return Column(len(separator))
