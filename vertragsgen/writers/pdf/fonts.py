"""The fonts of the PDF, and the characters that none of them has."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

import fontpkg_arimo  # type: ignore[import-untyped]
import msgspec

from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors

_ARIMO = Path(fontpkg_arimo.ROOT, "files")
_SYMBOL_FAMILY = "DejaVu Sans Mono"
SYMBOLS = "☐☑☒✓✔✗✘⇒⇔⌀★☎⚠▶"
"""Taken from the font that comes with Typst, which has no file to look them up in."""
USUAL = "".join(map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x180)))) + "–—‘’‚“”„•…‰‹›€−≈≤≥₂"
"""Arimo has these, so most documents need no look into a font file."""
_UNUSUAL = re.compile(f"[^{re.escape(USUAL + SYMBOLS)}]")
_ASCII = bytes(range(0x7F))
# PDF/A forbids private characters; the others cannot be seen.
_NEVER_PRINTED = ("Co", "Cs", "Cc")
_CHARACTERS_NAMED = 5


class FontSet:
    """Arimo, then the project's `files` for what Arimo lacks."""

    def __init__(self, files: Sequence[Path]) -> None:
        from typst import Fonts

        self._files = [file.resolve() for file in files]
        folders = dict.fromkeys([_ARIMO, *(file.parent for file in self._files)])
        self.fonts = Fonts(include_system_fonts=False, font_paths=list(folders))
        found = self.fonts.fonts()
        self._family = {Path(font.path).resolve(): font.family for font in found if font.path}
        raise_on_errors(_no_font(file) for file in self._files if file not in self._family)
        own = (self._family[file] for file in self._files)
        self.families = list(dict.fromkeys([fontpkg_arimo.FAMILY, *own, _SYMBOL_FAMILY]))

    def unprintable(self, parts: Sequence[object]) -> list[Finding]:
        """One finding for each field in `parts` of the tree; `field` is that of bare strings."""
        if not _holds_any(parts, self._lacks):
            return []
        missing: dict[str | None, dict[str, None]] = {}
        for text, source in _texts(parts):
            for character in filter(self._lacks, _UNUSUAL.findall(text)):
                missing.setdefault(source, {})[character] = None
        return [_unprintable(source, list(characters)) for source, characters in missing.items()]

    def may_lack_a_style(self, parts: Sequence[object]) -> bool:
        """Whether `parts` hold a character that a font has, say, upright but not in italics."""
        return len(self._files) > 1 and _holds_any(
            parts, lambda c: ord(c) not in self._in_all_styles
        )

    def _lacks(self, character: str) -> bool:
        is_forbidden = unicodedata.category(character) in _NEVER_PRINTED
        return is_forbidden or ord(character) not in self._code_points

    @cached_property
    def _code_points(self) -> frozenset[int]:
        return self._arimo.union(*self._own.values())

    @cached_property
    def _in_all_styles(self) -> frozenset[int]:
        families: dict[str, frozenset[int]] = {}
        for file, own in self._own.items():
            families[self._family[file]] = own & families.get(self._family[file], own)
        return self._arimo.union(*families.values())

    @cached_property
    def _arimo(self) -> frozenset[int]:
        # Typst falls back from font to font, but takes only one style of each.
        return frozenset.intersection(*map(_code_points, _ARIMO.glob("*.ttf")))

    @cached_property
    def _own(self) -> dict[Path, frozenset[int]]:
        return {file: _code_points(file) for file in self._files}


def _holds_any(parts: Sequence[object], is_sought: Callable[[str], bool]) -> bool:
    """Searching the tree as JSON is many times faster than walking it."""
    try:
        beyond_ascii = msgspec.json.encode(parts).translate(None, _ASCII).decode()
    except UnicodeEncodeError:
        return True
    return any(map(is_sought, _UNUSUAL.findall(beyond_ascii)))


def _code_points(file: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    try:
        with TTFont(file, lazy=True, fontNumber=0) as font:
            # Numbering the glyphs saves reading their names.
            font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))
            return frozenset(font.getBestCmap() or ())
    except Exception as error:  # A damaged file makes fontTools raise errors of any kind.
        raise VertragsgenError(_no_font(file)) from error


def _texts(node: object) -> Iterator[tuple[str, str | None]]:
    if isinstance(node, str):
        yield node, None
    elif isinstance(node, Text):
        yield node.text, node.field or None
    elif isinstance(node, tuple | list):
        for child in node:
            yield from _texts(child)
    elif isinstance(node, msgspec.Struct) and not isinstance(node, Enclosure):
        yield from _texts(msgspec.structs.astuple(node))


def _unprintable(field: str | None, characters: list[str]) -> Finding:
    names = ", ".join(map(_named, characters[:_CHARACTERS_NAMED]))
    more = " und weitere" if len(characters) > _CHARACTERS_NAMED else ""
    these = "das Zeichen" if len(characters) == 1 else "die Zeichen"
    return Finding(
        "zeichen-fehlt",
        f"Keine Schrift des PDF enthält {these} {names}{more}.",
        "Ändern Sie den Text, oder legen Sie eine passende Schrift (.ttf oder .otf) in den "
        "Ordner „schriften/“ des Projekts.",
        field=field,
    )


def _named(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return f"„{character}“ ({code})" if character.isprintable() else code


def _no_font(file: Path) -> Finding:
    text = "Die Datei ist keine lesbare Schrift."
    return Finding("datei", text, "Verwenden Sie eine .ttf- oder .otf-Datei.", file=str(file))
