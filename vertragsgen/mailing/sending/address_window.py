"""Checks that a letter's address fits the window of its envelope."""

from collections.abc import Iterator
from functools import cache
from math import ceil
from pathlib import Path
from typing import TYPE_CHECKING

from vertragsgen.assembly.people import ADDRESS_LINES, postal_lines
from vertragsgen.document.tree import AddressProfile
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding
from vertragsgen.german.errors import quoted
from vertragsgen.inputs.parties import Customer
from vertragsgen.writers.geometry import PROFILES
from vertragsgen.writers.measures import POINT_MM

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

_LEGIBLE_POINTS = 8
_UNITS_PER_EM = 1000
_MEND = "Kürzen Sie sie, oder verteilen Sie den Namen auf „kunde.firma“ und „kunde.zusatz“."


def check_address_fits(customer: Customer, profile: AddressProfile) -> Iterator[Finding]:
    """Report an address that the writers would have to shrink or wrap too much."""
    width_ems = PROFILES[profile].recipient.width / (_LEGIBLE_POINTS * POINT_MM)
    lines = postal_lines(customer) or [""]
    needed = [_count_lines(line, width_ems) for line in lines]
    longest = quoted(lines[needed.index(max(needed))])
    if sum(needed) > ADDRESS_LINES:
        text = f"Die Anschrift passt nicht in das Fenster des Umschlags. Zu lang ist {longest}."
        yield Finding("anschrift-zu-lang", text, _MEND, field="kunde.anschrift")
    elif max(needed) > 1:
        text = f"Die Zeile {longest} steht nur sehr klein oder umbrochen im Fenster des Umschlags."
        yield Finding("anschrift-zu-lang", text, _MEND, "warnung", "kunde.anschrift")


def _count_lines(text: str, width_ems: float) -> int:
    ems = _load_font().getlength(text) / _UNITS_PER_EM if len(text) > width_ems else 0
    return max(1, ceil(ems / width_ems))


@cache
def _load_font() -> "FreeTypeFont":
    import fontpkg_arimo  # type: ignore[import-untyped]
    from PIL import ImageFont

    files = list_visible(Path(fontpkg_arimo.ROOT, "files"), "*.ttf")
    upright = min(files, key=lambda file: ("Italic" in file.name, "Bold" in file.name))
    return ImageFont.truetype(upright, _UNITS_PER_EM)
