"""Finds the tags in a part's paragraphs and turns the part into Jinja source."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from itertools import accumulate

from docxtpl import DocxTemplate  # type: ignore[import-untyped]
from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.docx.markup import qualified
from vertragsgen.writers.docx.templating.opening import damaged
from vertragsgen.writers.docx.templating.tag import CELL_TAGS, Meaning, Tag, excerpt, meaning
from vertragsgen.writers.docx.xmltree import Element, find, local_name, remove, serialise

_TEXT, _FIELD_MARK = qualified("w:t"), qualified("w:fldChar")
_SIGNS = {qualified("w:tab"): "\t", qualified("w:br"): "\n", qualified("w:noBreakHyphen"): "\u2011"}
_LONGEST_PARAGRAPH = 5 * limits.TEXT_LENGTH
_PLACES = {"hdr": "Kopfzeile", "ftr": "Fußzeile", "footnotes": "Fußnote", "endnotes": "Endnote"}
_CLOSERS = {"{{": "}}", "{%": "%}", "{#": "#}"}
_DELIMITER = re.compile(r"\{_?[{%]|[}%]_?\}|\{#|#\}")
_SCOPES = {"p": "den ganzen Absatz", "tr": "die ganze Zeile", "tc": "die ganze Zelle"}
_BESIDES_TEXT = {
    "ein Bild oder Textfeld": ".//w:drawing or .//w:pict or .//w:object or .//w:sym",
    "ein Umbruch": ".//w:sectPr or .//w:br[@w:type = 'page' or @w:type = 'column']",
    "eine Fuß- oder Endnote": ".//w:footnoteReference or .//w:endnoteReference",
    "ein Feld": ".//w:fldChar or .//w:fldSimple",
    "eine Formel": ".//m:oMath",
    "eine Tabelle": ".//w:tbl",
}
# While docxtpl rearranges the XML, a tag is a number between Unicode's noncharacters. Its patterns
# then meet no brace, percent sign or quotation mark that a user typed.
_OPEN, _CLOSE, _NUMBER = "\ufdd0", "\ufdd1", "\ufdd2"
_MASKS = {"{": "\ufdd3", "}": "\ufdd4", "\n": "\ufdd5"}
_MARKS = re.compile("[\ufdd0-\ufdd5]")


class _Piece(Struct, frozen=True):
    element: Element
    text: str
    open_fields: int


class TagReader:
    """Reads one part, and changes its tree. `numbers` counts the tags of the whole file."""

    def __init__(self, part: Element, file: str, numbers: Iterator[int]) -> None:
        self.tags: list[Tag] = []
        self.findings: list[Finding] = []
        self.changed = False
        self._part = part
        self._file = file
        self._numbers = numbers
        self._contents = cache(_contents)
        self._place = _PLACES.get(local_name(part.tag), "Absatz")
        if _MARKS.search(serialise(part)):
            raise damaged(file)
        for pieces in _paragraphs(part):
            self._read(pieces)

    def source(self) -> tuple[str, dict[int, Tag]]:
        """Jinja source in which the code of each tag begins a line, and the tags by their line."""
        xml = serialise(self._part)
        for sign, mask in (*_MASKS.items(), (_OPEN, "{"), (_CLOSE, "}")):
            xml = xml.replace(sign, mask)
        # After a table, docxtpl's patterns take 70 bytes of memory for each character that follows.
        stretches = map(DocxTemplate(BytesIO()).patch_xml, xml.split("</w:tbl>"))
        patched = "</w:tbl>".join(stretches)
        for sign, mask in _MASKS.items():
            patched = patched.replace(mask, f"&#{ord(sign)};")
        by_line: dict[int, Tag] = {}

        def restore(match: re.Match[str]) -> str:
            by_line[len(by_line) + 2] = tag = self.tags[int(match[1])]
            return f"\n{tag.code}"

        return re.sub(f"{_NUMBER}(\\d+)", restore, patched), by_line

    def _read(self, pieces: list[_Piece]) -> None:
        """Word splits a tag wherever it was edited. It goes whole into the run where it begins."""
        whole = "".join(piece.text for piece in pieces)
        if "{" not in whole and "}" not in whole:
            return
        if len(whole) > _LONGEST_PARAGRAPH:
            text = f"Der Absatz „{excerpt(whole)}“ ist länger als {_LONGEST_PARAGRAPH} Zeichen."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie ihn auf.", file=self._file))
        ends = list(accumulate(len(piece.text) for piece in pieces))
        characters = list(whole)
        for start, end in self._spans(whole):
            typed = whole[start:end]
            if typed[1] == "_":
                stand_in = typed.replace("_", "")
            else:
                stand_in = self._stand_in(typed, whole, pieces[bisect_right(ends, start)])
            characters[start:end] = [stand_in] + [""] * (end - start - 1)
        if "".join(characters) != whole:
            self.changed = True
            _unbind(pieces[0].element)
            for piece, start, end in zip(pieces, [0, *ends], ends, strict=False):
                _rewrite(piece.element, "".join(characters[start:end]))

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        """Of each tag, and of each escaped delimiter such as `{_{`."""
        at = 0
        while found := _DELIMITER.search(text, at):
            closer = _CLOSERS.get(found[0])
            if "_" in found[0]:
                at = found.end()
            elif closer and (closed := text.find(closer, found.end())) >= 0:
                at = closed + len(closer)
            else:
                opener = next((o for o, c in _CLOSERS.items() if c == found[0]), "")
                lack = f"das Ende „{closer}“" if closer else f"der Anfang „{opener}“"
                mend = "Ein Platzhalter beginnt und endet im selben Absatz: {{ kunde.name }}."
                tag = self._tag(found[0], Meaning("comment", "", ""), (), text)
                self.findings.append(tag.finding(f"Zu „{found[0]}“ fehlt {lack}.", mend))
                return
            yield found.start(), at

    def _stand_in(self, typed: str, paragraph: str, piece: _Piece) -> str:
        meant, holder = meaning(typed), piece.element
        if meant.scope:
            holder = next(holder.iterancestors(qualified(f"w:{meant.scope}")), holder)
        project = (piece.open_fields, *(local_name(e.tag) for e in holder.iterancestors()))
        tag = self._tag(typed, meant, project, paragraph)
        if fault := self._misplaced(tag, holder):
            self.findings.append(tag.finding(*fault))
        if tag.kind == "comment":
            return f"{_OPEN}#{tag.scope} #{_CLOSE}"
        number = f"{_NUMBER}{len(self.tags)}"
        self.tags.append(tag)
        if tag.kind == "statement":
            return f"{_OPEN}%{tag.scope} {number} %{_CLOSE}"
        return f"{_OPEN * 2} {number} {_CLOSE * 2}"

    def _tag(self, typed: str, meant: Meaning, project: tuple[object, ...], paragraph: str) -> Tag:
        if next(self._numbers) > limits.WORD_TAGS:
            text = f"Die Vorlage hat mehr als {limits.WORD_TAGS} Platzhalter."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie sie auf.", file=self._file))
        place = (project, paragraph, self._place, self._file)
        return Tag(meant.kind, meant.code, meant.scope, typed, *place)

    def _misplaced(self, tag: Tag, holder: Element) -> tuple[str, str] | None:
        """`holder` is what the tag replaces. docxtpl drops whatever else stands in it."""
        if tag.kind in CELL_TAGS and "tc" not in tag.project:
            return f"{tag.typed} steht in keiner Tabelle.", "Setzen Sie es in eine Zelle."
        if tag.typed.startswith("{%-") or tag.typed.endswith("-%}"):
            mend = "Lassen Sie es weg. Eine Anweisung {%p … %} hinterlässt keinen leeren Absatz."
            return f"Das „-“ in {tag.typed} würde den Text daneben löschen.", mend
        if not tag.scope:
            return None
        if holder.tag == _TEXT:
            return f"{tag.typed} steht in keiner Tabelle.", "Für Absätze schreiben Sie {%p … %}."
        text, besides = self._contents(holder)
        if lost := "der übrige Text" if text != tag.typed else besides:
            mend = f"Stellen Sie die Anweisung allein, oder lassen Sie „{tag.scope}“ weg."
            return f"{tag.typed} ersetzt {_SCOPES[tag.scope]}; {lost} dort ginge verloren.", mend
        return None


def _pieces(holder: Element) -> Iterator[_Piece]:
    open_fields = 0
    for each in holder.iter(_TEXT, _FIELD_MARK, *_SIGNS):
        if each.tag == _FIELD_MARK:
            open_fields += {"begin": 1, "end": -1}.get(each.get(qualified("w:fldCharType"), ""), 0)
        elif each.tag == _TEXT:
            yield _Piece(each, each.text or "", open_fields)
        # A tab with a position is a tab stop.
        elif each.get(qualified("w:pos")) is None:
            yield _Piece(each, _SIGNS[str(each.tag)], open_fields)


def _paragraphs(part: Element) -> list[list[_Piece]]:
    """A text box's paragraphs are no part of the one that holds it."""
    paragraphs: dict[Element, list[_Piece]] = {}
    for piece in _pieces(part):
        paragraph = next(piece.element.iterancestors(qualified("w:p")), piece.element)
        paragraphs.setdefault(paragraph, []).append(piece)
    return list(paragraphs.values())


def _contents(holder: Element) -> tuple[str, str]:
    """Its text, and the name of something else in it."""
    found = (name for name, test in _BESIDES_TEXT.items() if find(holder, f"self::*[{test}]"))
    return "".join(piece.text for piece in _pieces(holder)).strip(), next(found, "")


def _unbind(text: Element) -> None:
    """Word would refill a bound content control with the tag."""
    for binding in find(text, "ancestor::w:p[1]//w:dataBinding | ancestor::w:sdt/*/w:dataBinding"):
        remove(binding)


def _rewrite(element: Element, text: str) -> None:
    if element.tag == _TEXT:
        element.text = text
        element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    elif not text:
        remove(element)
