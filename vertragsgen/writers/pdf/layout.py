"""Loads the Typst files that draw a document: the built-in ones and a project's overrides."""

import re
from collections.abc import Iterator
from pathlib import Path

from vertragsgen import shipped
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import file_error, read_text

# Typst fetches a package whenever one is imported, and cannot be told not to. So an import must
# name a file outright, and the words that run computed code must not occur at all.
_FORBIDDEN = re.compile(
    r'(?<![A-Za-z])(?:import(?! +"[\w-]+\.typ" *:)|include|eval|std|plugin)(?![A-Za-z])'
)


def load_layout(overrides: dict[str, Path]) -> dict[str, bytes]:
    sources = {path.name: path.read_bytes() for path in shipped.TEMPLATES.glob("*.typ")}
    findings: list[Finding] = []
    for name, path in overrides.items():
        try:
            source = _read(path)
        except VertragsgenError as error:
            findings += error.findings
        else:
            findings += _check_words(source, path)
            sources[name] = source.encode()
    raise_on_errors(findings)
    return sources


def _read(path: Path) -> str:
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
