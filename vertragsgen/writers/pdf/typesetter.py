"""Loads the layout and calls Typst, which sees only files in memory and no system font."""

import os
import re
import threading
from collections.abc import Iterator
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from vertragsgen import shipped
from vertragsgen.file_system import list_visible
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import file_error, read_text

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
# Typst fetches a package whenever one is imported, and cannot be told not to. So an import must
# name a file outright, and the words that run computed code must not occur at all.
_FORBIDDEN = re.compile(
    r'(?<![A-Za-z])(?:import(?! +"[\w-]+\.typ" *:)|include|eval|std|plugin)(?![A-Za-z])'
)


def can_typeset() -> bool:
    """Return False in a fork of a process that has run Typst, where it would hang for ever."""
    return _first_process in ([], [os.getpid()])


def build_data_file(*values: bytes) -> bytes:
    """Join JSON `values` into a file that `load` in `theme.typ` reads."""
    return b"//" + b"\t".join(values)


class Typesetter:
    """A Typst compiler that is safe to share, as each thread gets an instance of its own."""

    def __init__(self, fonts: "Fonts", layout: Path | None) -> None:
        self._fonts = fonts
        self._overrides = {p.name: p for p in list_visible(layout, "*.typ")} if layout else {}
        self._layout = _load_layout(self._overrides)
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
                self._layout | files, format="pdf", pdf_standards=list(standards), timestamp=noon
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


def _load_layout(overrides: dict[str, Path]) -> dict[str, bytes]:
    """Load the Typst files that draw a document: the built-in ones and a project's overrides."""
    sources = {path.name: path.read_bytes() for path in list_visible(shipped.TEMPLATES, "*.typ")}
    findings: list[Finding] = []
    for name, path in overrides.items():
        try:
            source = _read_override(path)
        except VertragsgenError as error:
            findings += error.findings
        else:
            findings += _check_words(source, path)
            sources[name] = source.encode()
    raise_on_errors(findings)
    return sources


def _read_override(path: Path) -> str:
    if path.is_symlink() and path.resolve().parent != path.parent.resolve():
        text = "Die Datei verweist auf einen anderen Ordner."
        raise file_error(path, text, "Legen Sie eine Kopie an ihre Stelle.", "pfad-gesperrt")
    return read_text(path)


def _check_words(source: str, path: Path) -> Iterator[Finding]:
    for match in _FORBIDDEN.finditer(source):
        yield Finding(
            "layout-gesperrt",
            f"„{match[0]}“ ist so in einer Layoutdatei nicht erlaubt, auch nicht im Kommentar.",
            'Ein Layout lädt nur andere Layoutdateien, in der Form #import "name.typ": *',
            file=str(path),
            line=source.count("\n", 0, match.start()) + 1,
        )
