"""Decodes text files in the encodings that editors and office programs save."""

import codecs
import re

from vertragsgen.findings import Finding, VertragsgenError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
# Other code pages keep their letters where Windows-1252 has signs that no word holds there.
_FOREIGN_LETTER = re.compile(
    rb"""
      [a-zA-Z] [\x80\x84\x86\x94\x99\xa7] [a-z] | [a-z] [\x8a\x8e] [a-z]   # DOS and Mac umlauts
    | [a-zA-Z] \x9f | [A-Z] \x8a [a-z] | [^\WaeiouyAEIOUY] \x9a [^\Waeiouy]
    | [Ss]tra\xe1e | [a-z] \xa7 (?!\ ?[\d\xa7])                            # their sharp s
    | [a-zA-Z] [\xb3\xb9\xbf] [a-z] | [\xa3\xaf] [a-z]                     # Central European
    | [\x81-\x84\x86-\x90\xa1-\xb6\xb8-\xff]{5}                          # another script
    """,
    re.VERBOSE,
)


def decode(data: bytes, file: str) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252. Refuse anything that would garble an umlaut."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or _detect_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        position = error.start
    if not encoding and not _UTF8_LETTER.search(data):
        foreign = _FOREIGN_LETTER.search(data)
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError as error:
            position = error.start
        else:
            if not foreign:
                return text
            position = foreign.start()
    raise VertragsgenError(
        Finding(
            "zeichensatz",
            "Der Zeichensatz der Datei ist gemischt oder unbekannt; Umlaute gingen verloren.",
            "Speichern Sie die Datei als UTF-8.",
            file=file,
            line=data.count(b"\n", 0, position) + 1,
        )
    )


def _detect_utf16(data: bytes) -> str | None:
    start = data[:400]
    if start.count(0) * 3 <= len(start):
        return None
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
