"""Loads the text of the AVBFernwärmeV for its annex, from the official XML download or a PDF."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from vertragsgen import limits
from vertragsgen.clause_library.enclosures import load_enclosure
from vertragsgen.document.blocks import Block, Heading, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.findings import VertragsgenError
from vertragsgen.german.dates import format_date, parse_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.text import NBSP, bind_citations, clean_text
from vertragsgen.inputs.files import file_error, open_zip, read_bytes

_ABBREVIATION = "AVBFernwärmeV"


def load_statute(path: Path) -> tuple[Block, ...]:
    data = read_bytes(path)
    if data.startswith(b"%PDF-"):
        enclosure = load_enclosure(path, f"Wortlaut der {_ABBREVIATION}")
        return (Paragraph((Text(f"Der Wortlaut der {_ABBREVIATION} ist beigefügt."),)), enclosure)
    if data.startswith(b"PK"):
        data = _unzip(data, path)
    norms = _parse_xml(data, path).findall("norm")
    if len(norms) < 2 or _find_text(norms[0], "metadaten/jurabk") != _ABBREVIATION:
        raise _file_error(path, f"Die Datei enthält nicht die {_ABBREVIATION}.")
    return (*_build_title(norms[0]), *(block for norm in norms for block in _build_section(norm)))


def _unzip(data: bytes, path: Path) -> bytes:
    import zlib
    from zipfile import BadZipFile

    archive = open_zip(data, str(path))
    members = [m for m in archive.infolist() if m.filename.lower().endswith(".xml")]
    if len(members) != 1 or members[0].file_size > limits.TEXT_FILE_BYTES:
        raise _file_error(path, "Das Archiv enthält nicht genau eine XML-Datei üblicher Größe.")
    try:
        return archive.read(members[0])
    except (BadZipFile, NotImplementedError, RuntimeError, EOFError, zlib.error):
        raise _file_error(path, "Das Archiv ist beschädigt.") from None


def _parse_xml(data: bytes, path: Path) -> Any:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    if len(data) > limits.TEXT_FILE_BYTES:
        raise _file_error(path, "Die Datei ist für diese Verordnung zu groß.")
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        raise _file_error(path, "Die Datei ist weder lesbares XML noch ein PDF.") from None
    if next(root.iter(etree.Entity), None) is not None:
        raise _file_error(path, "Die Datei enthält XML-Entitäten, die nicht aufgelöst werden.")
    return root


def _build_title(norm: Any) -> Iterator[Block]:
    yield Heading(3, (Text(f"{_find_text(norm, 'metadaten/langue')} ({_ABBREVIATION})"),))
    try:
        issued = f"Vom {format_date(parse_date(_find_text(norm, 'metadaten/ausfertigung-datum')))}"
    except BadValueError:
        issued = "Fundstelle"
    source = _find_text(norm, "metadaten/fundstelle")
    yield Paragraph((Text(f"{issued} ({source})"),))
    for state in norm.findall("metadaten/standangabe"):
        kind, comment = _find_text(state, "standtyp"), _find_text(state, "standkommentar")
        yield Paragraph((Text(f"{kind}: {comment}"),))


def _build_section(norm: Any) -> Iterator[Block]:
    names = ("gliederungseinheit/gliederungsbez", "gliederungseinheit/gliederungstitel")
    parts = (_find_text(norm, f"metadaten/{name}") for name in (*names, "enbez", "titel"))
    if heading := " ".join(filter(None, parts)):
        yield Heading(3, (Text(bind_citations(heading)),))
    for content in norm.findall("textdaten/*/Content"):
        lines: list[_StatuteLine] = [_StatuteLine(indented=False)]
        _collect_lines(content, lines, italic=False, indented=False)
        for line in lines:
            if words := line.to_inlines():
                yield Paragraph(words, indented=line.indented)


class _StatuteLine:
    def __init__(self, indented: bool) -> None:
        self.indented = indented
        self._runs: list[tuple[str, bool]] = []

    def add(self, text: str | None, italic: bool) -> None:
        if text and self._runs and (self._runs[-1][1] == italic or text.isspace()):
            self._runs[-1] = (self._runs[-1][0] + text, self._runs[-1][1])
        elif text and not text.isspace():
            self._runs.append((text, italic))

    def to_inlines(self) -> tuple[Text, ...]:
        last = len(self._runs) - 1
        return tuple(
            Text(
                " " * (position > 0 and text[0] == " ")
                + bind_citations(clean_text(text))
                + (text[-1] if position < last and text[-1] in (" ", NBSP) else ""),
                italic=italic,
            )
            for position, (text, italic) in enumerate(self._runs)
        )


def _collect_lines(element: Any, lines: list[_StatuteLine], italic: bool, indented: bool) -> None:
    """Append an element's text to `lines`. Its numbers stay text, as they are part of the law."""
    italic = italic or element.tag == "I"
    if element.tag in ("P", "BR", "DT", "row"):
        lines.append(_StatuteLine(indented))
    lines[-1].add(element.text, italic)
    for child in element:
        _collect_lines(child, lines, italic, indented or child.tag == "DL")
        if child.tag in ("DT", "LA", "entry"):
            lines[-1].add(" ", italic)
        if child.tag == "DL":
            lines.append(_StatuteLine(indented))
        lines[-1].add(child.tail, italic)


def _find_text(element: Any, path: str) -> str:
    found = element.find(path)
    return "" if found is None else clean_text(" ".join(found.itertext()))


def _file_error(path: Path, text: str) -> VertragsgenError:
    mend = "Laden Sie sie bei gesetze-im-internet.de als XML oder PDF herunter."
    return file_error(path, text, mend)
