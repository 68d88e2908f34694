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
from vertragsgen.writers.docx.markup import qualify
from vertragsgen.writers.docx.templating.loading import damaged_error
from vertragsgen.writers.docx.templating.tag import CELL_TAGS, ParsedTag, Tag, excerpt, parse_tag
from vertragsgen.writers.docx.xmltree import Element, find, local_name, remove, serialise

_TEXT, _FIELD_MARK = qualify("w:t"), qualify("w:fldChar")
_CHARACTERS = {qualify("w:tab"): "\t", qualify("w:br"): "\n", qualify("w:noBreakHyphen"): "\u2011"}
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


class _TextNode(Struct, frozen=True):
    element: Element
    text: str
    open_fields: int


class TagReader:
    """The reader of one part's tags, which edits its tree. `numbers` counts the file's tags."""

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
            raise damaged_error(file)
        for nodes in _group_by_paragraph(part):
            self._read_paragraph(nodes)

    def build_source(self) -> tuple[str, dict[int, Tag]]:
        """Return Jinja source where each tag's code begins a line, and the tags by line."""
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

    def _read_paragraph(self, nodes: list[_TextNode]) -> None:
        """Move each tag of a paragraph into the run where it begins, as Word splits tags."""
        whole = "".join(node.text for node in nodes)
        if "{" not in whole and "}" not in whole:
            return
        if len(whole) > _LONGEST_PARAGRAPH:
            text = f"Der Absatz „{excerpt(whole)}“ ist länger als {_LONGEST_PARAGRAPH} Zeichen."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie ihn auf.", file=self._file))
        ends = list(accumulate(len(node.text) for node in nodes))
        characters = list(whole)
        for start, end in self._find_spans(whole):
            typed = whole[start:end]
            if typed[1] == "_":
                masked = typed.replace("_", "")
            else:
                masked = self._mask_tag(typed, whole, nodes[bisect_right(ends, start)])
            characters[start:end] = [masked] + [""] * (end - start - 1)
        if "".join(characters) != whole:
            self.changed = True
            _unbind(nodes[0].element)
            for node, start, end in zip(nodes, [0, *ends], ends, strict=False):
                _rewrite(node.element, "".join(characters[start:end]))

    def _find_spans(self, text: str) -> Iterator[tuple[int, int]]:
        """Yield the start and end of each tag and each escaped delimiter such as `{_{`."""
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
                tag = self._build_tag(found[0], ParsedTag("comment", "", ""), (), text)
                self.findings.append(tag.finding(f"Zu „{found[0]}“ fehlt {lack}.", mend))
                return
            yield found.start(), at

    def _mask_tag(self, typed: str, paragraph: str, node: _TextNode) -> str:
        parsed, holder = parse_tag(typed), node.element
        if parsed.scope:
            holder = next(holder.iterancestors(qualify(f"w:{parsed.scope}")), holder)
        nesting = (node.open_fields, *(local_name(e.tag) for e in holder.iterancestors()))
        tag = self._build_tag(typed, parsed, nesting, paragraph)
        if fault := self._check_position(tag, holder):
            self.findings.append(tag.finding(*fault))
        if tag.kind == "comment":
            return f"{_OPEN}#{tag.scope} #{_CLOSE}"
        number = f"{_NUMBER}{len(self.tags)}"
        self.tags.append(tag)
        if tag.kind == "statement":
            return f"{_OPEN}%{tag.scope} {number} %{_CLOSE}"
        return f"{_OPEN * 2} {number} {_CLOSE * 2}"

    def _build_tag(
        self, typed: str, parsed: ParsedTag, nesting: tuple[object, ...], text: str
    ) -> Tag:
        if next(self._numbers) > limits.WORD_TAGS:
            text = f"Die Vorlage hat mehr als {limits.WORD_TAGS} Platzhalter."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie sie auf.", file=self._file))
        place = (nesting, text, self._place, self._file)
        return Tag(parsed.kind, parsed.code, parsed.scope, typed, *place)

    def _check_position(self, tag: Tag, holder: Element) -> tuple[str, str] | None:
        """Check a tag's position. docxtpl drops all else in the `holder` that it replaces."""
        if tag.kind in CELL_TAGS and "tc" not in tag.nesting:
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


def _find_text(holder: Element) -> Iterator[_TextNode]:
    open_fields = 0
    for each in holder.iter(_TEXT, _FIELD_MARK, *_CHARACTERS):
        if each.tag == _FIELD_MARK:
            open_fields += {"begin": 1, "end": -1}.get(each.get(qualify("w:fldCharType"), ""), 0)
        elif each.tag == _TEXT:
            yield _TextNode(each, each.text or "", open_fields)
        # A tab with a position is a tab stop.
        elif each.get(qualify("w:pos")) is None:
            yield _TextNode(each, _CHARACTERS[str(each.tag)], open_fields)


def _group_by_paragraph(part: Element) -> list[list[_TextNode]]:
    """Group the text by paragraph. A text box's paragraphs are separate from the outer one."""
    paragraphs: dict[Element, list[_TextNode]] = {}
    for node in _find_text(part):
        paragraph = next(node.element.iterancestors(qualify("w:p")), node.element)
        paragraphs.setdefault(paragraph, []).append(node)
    return list(paragraphs.values())


def _contents(holder: Element) -> tuple[str, str]:
    """Return an element's text, and the German name of any other content in it."""
    found = (name for name, test in _BESIDES_TEXT.items() if find(holder, f"self::*[{test}]"))
    return "".join(node.text for node in _find_text(holder)).strip(), next(found, "")


def _unbind(text: Element) -> None:
    """Remove data bindings, from which Word would refill a content control with the tag."""
    for binding in find(text, "ancestor::w:p[1]//w:dataBinding | ancestor::w:sdt/*/w:dataBinding"):
        remove(binding)


def _rewrite(element: Element, text: str) -> None:
    if element.tag == _TEXT:
        element.text = text
        element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    elif not text:
        remove(element)
