"""Finds the tags in a part's paragraphs and turns the part into Jinja source."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from itertools import accumulate

from docxtpl import DocxTemplate  # type: ignore[import-untyped]

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.docx.markup import qualified
from vertragsgen.writers.docx.templating.screening import damaged
from vertragsgen.writers.docx.xmltree import Element, find, remove, serialise, text_of

MERGING = ("vm", "hm")
"""docxtpl's statements that merge the cells made by a loop."""

_LONGEST_PARAGRAPH = 5 * limits.TEXT_LENGTH
_CLOSERS = {"{{": "}}", "{%": "%}", "{#": "#}"}
_DELIMITER = re.compile(r"\{[{%#]|[}%#]\}")
_SCOPE = re.compile(r"(?:(p|tr|tc|r)\s|(-))?(.*?)(-?)", re.DOTALL)
_CELL_TAG = re.compile(r"(colspan|cellbg)\s+(.*)", re.DOTALL)
_AS_TYPED = str.maketrans("„“”«»‚‘’\u00a0\u202f\n\r", '"""""\'\'\'    ', "\u00ad\u200b")
_SCOPES = {"p": "den ganzen Absatz", "tr": "die ganze Zeile", "tc": "die ganze Zelle"}
# While docxtpl rearranges the XML, a tag is a number between Unicode's noncharacters. Its patterns
# then meet no brace, percent sign or quotation mark that a user typed.
_OPEN, _CLOSE, _NUMBER = "\ufdd0", "\ufdd1", "\ufdd2"
_MASKS = {"{": "\ufdd3", "}": "\ufdd4", "\n": "\ufdd5"}
_MARKS = re.compile("[\ufdd0-\ufdd5]")
_ESCAPED_DELIMITERS = {"{_{": "{{", "}_}": "}}", "{_%": "{%", "%_}": "%}"}


@dataclass(frozen=True, slots=True)
class Tag:
    typed: str
    code: str
    """What stands between the delimiters, with plain quotation marks and without `p` or `tr`."""
    is_statement: bool
    paragraph: str
    place: str
    file: str

    def finding(self, text: str, mend: str, field: str | None = None) -> Finding:
        where = f"{self.place} „{excerpt(self.paragraph, self.typed)}“"
        return Finding("word-vorlage", f"{where}: {text}", mend, field=field, file=self.file)


def excerpt(text: str, around: str = "", length: int = 160) -> str:
    start = max(text.find(around) - length // 3, 0) if len(text) > length else 0
    return "… " * (start > 0) + text[start : start + length] + " …" * (len(text) > start + length)


class TagReader:
    """Reads one part, and changes its tree."""

    def __init__(self, part: Element, file: str) -> None:
        self.tags: list[Tag] = []
        self.findings: list[Finding] = []
        self.changed = False
        self._part = part
        self._file = file
        self._text_of = cache(text_of)
        places = {"hdr": "Kopfzeile", "ftr": "Fußzeile", "document": "Absatz"}
        self._place = places.get(str(part.tag).rpartition("}")[2], "Fußnote")
        if _MARKS.search(serialise(part)):
            raise damaged(file)
        paragraphs: dict[Element, list[Element]] = {}
        for text in part.iter(qualified("w:t")):
            paragraphs.setdefault(next(text.iterancestors(qualified("w:p")), text), []).append(text)
        for texts in paragraphs.values():
            self._read(texts)

    def source(self) -> tuple[str, list[Tag]]:
        """Jinja source whose line n + 2 holds the code of tag n of the returned list."""
        xml = serialise(self._part)
        for sign, mask in (*_MASKS.items(), (_OPEN, "{"), (_CLOSE, "}")):
            xml = xml.replace(sign, mask)
        order: list[Tag] = []

        def restore(match: re.Match[str]) -> str:
            order.append(self.tags[int(match[1])])
            return f"\n{order[-1].code}"

        patched = DocxTemplate(BytesIO()).patch_xml(xml)
        for sign, mask in _MASKS.items():
            patched = patched.replace(mask, f"&#{ord(sign)};")
        return re.sub(f"{_NUMBER}(\\d+)", restore, patched), order

    def _read(self, texts: list[Element]) -> None:
        """Word splits a tag wherever it was edited. It goes whole into the run where it begins."""
        pieces = [piece.text or "" for piece in texts]
        whole = "".join(pieces)
        if "{" not in whole and "}" not in whole:
            return
        if len(whole) > _LONGEST_PARAGRAPH:
            text = f"Der Absatz „{excerpt(whole)}“ ist länger als {_LONGEST_PARAGRAPH} Zeichen."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie ihn auf.", file=self._file))
        ends = list(accumulate(map(len, pieces)))
        characters = list(whole)
        for escaped, meant in _ESCAPED_DELIMITERS.items():
            for match in re.finditer(re.escape(escaped), whole):
                characters[match.start() : match.end()] = meant, "", ""
        for start, end in self._spans(whole):
            stand_in = self._stand_in(whole[start:end], whole, texts[bisect_right(ends, start)])
            characters[start:end] = [stand_in] + [""] * (end - start - 1)
        if "".join(characters) == whole:
            return
        self.changed = True
        # Word would refill a bound content control with the tag.
        for binding in find(
            texts[0], "ancestor::w:p[1]//w:dataBinding | ancestor::w:sdt/*/w:dataBinding"
        ):
            remove(binding)
        for piece, start, end in zip(texts, [0, *ends], ends, strict=False):
            piece.text = "".join(characters[start:end])
            piece.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        at = 0
        while found := _DELIMITER.search(text, at):
            closer = _CLOSERS.get(found[0])
            at = text.find(closer, found.end()) + 2 if closer else 1
            if at == 1:
                opener = next((o for o, c in _CLOSERS.items() if c == found[0]), "")
                lack = f"das Ende „{closer}“" if closer else f"der Anfang „{opener}“"
                mend = "Ein Platzhalter beginnt und endet im selben Absatz: {{ kunde.name }}."
                tag = Tag(found[0], "", False, text, self._place, self._file)
                self.findings.append(tag.finding(f"Zu „{found[0]}“ fehlt {lack}.", mend))
                return
            yield found.start(), at

    def _stand_in(self, typed: str, paragraph: str, text: Element) -> str:
        sign = typed[1]
        parts = _SCOPE.fullmatch(typed[2:-2].translate(_AS_TYPED))
        assert parts
        scope, before, code, after = parts[1] or "", parts[2] or "", parts[3].strip(), parts[4]
        if sign == "{":
            # All values are plain text, so `{{r x }}` means `{{ x }}`.
            return f"{_OPEN * 2} {self._number(typed, code, False, paragraph)} {_CLOSE * 2}"
        if scope in _SCOPES:
            self._require_alone(typed, scope, paragraph, text)
        else:
            # For `{%r`, docxtpl would strip the following text of its formatting.
            scope = ""
        if sign == "#":
            return f"{_OPEN}#{scope} #{_CLOSE}"
        if cell := _CELL_TAG.match(code):
            return f"{_OPEN}% {cell[1]} {self._number(typed, cell[2], False, paragraph)} %{_CLOSE}"
        number = self._number(typed, code, True, paragraph)
        if code in MERGING:
            return f"{_OPEN}% {code} %{_CLOSE}"
        return f"{_OPEN}%{scope}{before} {number} {after}%{_CLOSE}"

    def _number(self, typed: str, code: str, is_statement: bool, paragraph: str) -> str:
        if len(self.tags) >= limits.WORD_TAGS:
            text = f"Die Vorlage hat mehr als {limits.WORD_TAGS} Platzhalter."
            raise VertragsgenError(Finding("grenze", text, "Teilen Sie sie auf.", file=self._file))
        self.tags.append(Tag(typed, code, is_statement, paragraph, self._place, self._file))
        return f"{_NUMBER}{len(self.tags) - 1}"

    def _require_alone(self, typed: str, scope: str, paragraph: str, text: Element) -> None:
        """docxtpl drops whatever else stands in the paragraph, row or cell."""
        tag = Tag(typed, "", True, paragraph, self._place, self._file)
        container = next(text.iterancestors(qualified(f"w:{scope}")), None)
        if container is None:
            problem = f"{typed} steht in keiner Tabelle."
            self.findings.append(tag.finding(problem, "Für Absätze schreiben Sie {%p … %}."))
        elif self._text_of(container).strip() != typed:
            problem = f"{typed} ersetzt {_SCOPES[scope]}; der übrige Text dort ginge verloren."
            mend = f"Stellen Sie die Anweisung allein, oder lassen Sie „{scope}“ weg."
            self.findings.append(tag.finding(problem, mend))
