"""The fonts of the PDF, and the characters that none of them has."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

import fontpkg_arimo  # type: ignore[import-untyped]
import msgspec

from vertragsgen.document.blocks import Enclosure, Origin
from vertragsgen.document.inline import Text
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors

_ARIMO = Path(fontpkg_arimo.ROOT, "files")
_SYMBOL_FAMILY = "DejaVu Sans Mono"
SYMBOLS = "☐☑☒✓✔✗✘⇒⇔⌀★☎⚠▶"
"""The symbols taken from Typst's embedded font, which has no file to look them up in."""
COMMON = "".join(map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x180)))) + "–—‘’‚“”„•…‰‹›€−≈≤≥₂"
"""Characters that Arimo is known to have, so that most documents need no font file read."""
_UNUSUAL = re.compile(f"[^{re.escape(COMMON + SYMBOLS)}]")
_ASCII = bytes(range(0x7F))
# PDF/A forbids private characters; the others cannot be seen.
_NEVER_PRINTED = ("Co", "Cs", "Cc")
_CHARACTERS_NAMED = 5


class FontSet:
    """The available fonts: Arimo, then the project's `files` for what Arimo lacks."""

    def __init__(self, files: Sequence[Path]) -> None:
        from typst import Fonts

        self._files = [file.resolve() for file in files]
        folders = dict.fromkeys([_ARIMO, *(file.parent for file in self._files)])
        self.fonts = Fonts(include_system_fonts=False, font_paths=list(folders))
        found = self.fonts.fonts()
        self._family = {Path(font.path).resolve(): font.family for font in found if font.path}
        raise_on_errors(_report_bad_font(file) for file in self._files if file not in self._family)
        own = (self._family[file] for file in self._files)
        self.families = list(dict.fromkeys([fontpkg_arimo.FAMILY, *own, _SYMBOL_FAMILY]))

    def find_missing(self, parts: Sequence[object]) -> list[Finding]:
        """Report the characters in `parts` of the tree that no font has, field by field."""
        if not _contains_any(parts, self._lacks):
            return []
        missing: dict[str | None, dict[str, None]] = {}
        for text, source in _walk_texts(parts):
            for character in filter(self._lacks, _UNUSUAL.findall(text)):
                missing.setdefault(source, {})[character] = None
        return [_report_missing(source, list(characters)) for source, characters in missing.items()]

    def may_lack_a_style(self, parts: Sequence[object]) -> bool:
        """Tell whether `parts` hold a character that a font has only in some of its styles."""
        return len(self._files) > 1 and _contains_any(
            parts, lambda c: ord(c) not in self._in_all_styles
        )

    def _lacks(self, character: str) -> bool:
        is_forbidden = unicodedata.category(character) in _NEVER_PRINTED
        return is_forbidden or ord(character) not in self._code_points

    @cached_property
    def _code_points(self) -> frozenset[int]:
        return self._arimo.union(*self._project_fonts.values())

    @cached_property
    def _in_all_styles(self) -> frozenset[int]:
        families: dict[str, frozenset[int]] = {}
        for file, own in self._project_fonts.items():
            families[self._family[file]] = own & families.get(self._family[file], own)
        return self._arimo.union(*families.values())

    @cached_property
    def _arimo(self) -> frozenset[int]:
        # Typst falls back from font to font, but takes only one style of each.
        return frozenset.intersection(*map(_read_code_points, list_visible(_ARIMO, "*.ttf")))

    @cached_property
    def _project_fonts(self) -> dict[Path, frozenset[int]]:
        return {file: _read_code_points(file) for file in self._files}


def _contains_any(parts: Sequence[object], is_sought: Callable[[str], bool]) -> bool:
    """Search `parts` for an unusual character. JSON is many times faster than a tree walk."""
    try:
        beyond_ascii = msgspec.json.encode(parts).translate(None, _ASCII).decode()
    except UnicodeEncodeError:
        return True
    return any(map(is_sought, _UNUSUAL.findall(beyond_ascii)))


def _read_code_points(file: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    try:
        with TTFont(file, lazy=True, fontNumber=0) as font:
            # Numbering the glyphs saves reading their names.
            font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))
            return frozenset(font.getBestCmap() or ())
    except Exception as error:  # A damaged file makes fontTools raise errors of any kind.
        raise VertragsgenError(_report_bad_font(file)) from error


def _walk_texts(node: object) -> Iterator[tuple[str, str | None]]:
    if isinstance(node, str):
        yield node, None
    elif isinstance(node, Text):
        yield node.text, node.field or None
    elif isinstance(node, tuple | list):
        for child in node:
            yield from _walk_texts(child)
    elif isinstance(node, msgspec.Struct) and not isinstance(node, Enclosure | Origin):
        yield from _walk_texts(msgspec.structs.astuple(node))


def _report_missing(field: str | None, characters: list[str]) -> Finding:
    names = ", ".join(map(_describe, characters[:_CHARACTERS_NAMED]))
    more = " und weitere" if len(characters) > _CHARACTERS_NAMED else ""
    these = "das Zeichen" if len(characters) == 1 else "die Zeichen"
    return Finding(
        "zeichen-fehlt",
        f"Keine Schrift des PDF enthält {these} {names}{more}.",
        "Ändern Sie den Text, oder legen Sie eine passende Schrift (.ttf oder .otf) in den "
        "Ordner „schriften/“ des Projekts.",
        field=field,
    )


def _describe(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return f"„{character}“ ({code})" if character.isprintable() else code


def _report_bad_font(file: Path) -> Finding:
    text = "Die Datei ist keine lesbare Schrift."
    return Finding("datei", text, "Verwenden Sie eine .ttf- oder .otf-Datei.", file=str(file))
