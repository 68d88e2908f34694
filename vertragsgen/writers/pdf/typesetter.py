"""Calls Typst. All files come from memory: it sees no folder and no system font."""

import os
import re
import threading
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from vertragsgen.findings import Finding, VertragsgenError

if TYPE_CHECKING:
    from typst import Fonts

Standards = tuple[Literal["a-3b", "ua-1"], ...]
"""The standards that a file declares."""

# Nothing can lie below a file, so with this root no path leads anywhere.
_NO_FOLDER = Path(__file__).with_name("__init__.py")
_ERROR_LOCATION = re.compile(r"([\w-]+\.typ):(\d+):")
_NOT_IN_THE_FONT = re.compile(r'the text `"(.+?)"` could not be displayed')
_FORKED = Finding(
    "aufruf",
    "Dieser Prozess ist mit „fork“ aus einem entstanden, der schon ein PDF gesetzt hat.",
    "Starten Sie Prozesse mit „spawn“, oder setzen Sie vor dem „fork“ kein PDF.",
)

_first_process: list[int] = []


def can_typeset() -> bool:
    """Return False in a fork of a process that has run Typst, where it would hang for ever."""
    return _first_process in ([], [os.getpid()])


def build_data_file(*values: bytes) -> bytes:
    """Join JSON `values` into a file that `load` in `theme.typ` reads."""
    return b"//" + b"\t".join(values)


class Typesetter:
    """A Typst compiler that is safe to share, as each thread gets an instance of its own."""

    def __init__(self, fonts: "Fonts", overrides: dict[str, Path]) -> None:
        self._fonts = fonts
        self._overrides = overrides
        self._thread = threading.local()

    def typeset(self, files: dict[str, bytes], day: date, standards: Standards) -> bytes:
        from typst import Compiler

        if not can_typeset():
            raise VertragsgenError(_FORKED)
        _first_process[:] = [os.getpid()]
        if not hasattr(self._thread, "compiler"):
            self._thread.compiler = Compiler(
                root=_NO_FOLDER, font_paths=self._fonts, ignore_system_fonts=True
            )
        noon = datetime(day.year, day.month, day.day, 12, tzinfo=UTC)
        try:
            data: bytes = self._thread.compiler.compile(
                files, format="pdf", pdf_standards=list(standards), timestamp=noon
            )
        except RuntimeError as error:
            raise VertragsgenError(self._explain(error)) from error
        return data

    def _explain(self, error: RuntimeError) -> Finding:
        if not self._overrides and (missing := _NOT_IN_THE_FONT.search(str(error))):
            text = f"Für „{missing[1]}“ fehlt der Schriftschnitt, etwa fett oder kursiv."
            mend = "Lassen Sie im Ordner „schriften/“ nur Schnitte, die das Zeichen enthalten."
            return Finding("zeichen-fehlt", text, mend)
        reason = re.sub(r" \(searched at .*\)", "", str(error))
        text = f"Das PDF lässt sich nicht setzen. Typst meldet: {reason}."
        if not self._overrides:
            mend = "Prüfen Sie die Bilder und Schriften des Projekts und ungewöhnliche Zeichen."
            return Finding("pdf-satz", text, mend)
        mend = "Berichtigen Sie die .typ-Dateien des Projekts, oder entfernen Sie sie."
        for name, line in _ERROR_LOCATION.findall(getattr(error, "diagnostic", "")):
            if name in self._overrides:
                file = str(self._overrides[name])
                return Finding("pdf-satz", text, mend, file=file, line=int(line))
        return Finding("pdf-satz", text, mend)
