"""Lists the fields that a new project has yet to fill in, in the order of its files."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from vertragsgen.engine.project.example_data import TARIFF_FILE
from vertragsgen.engine.project.settings import Settings
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.inputs.files import read_text
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import missing_field, validate
from vertragsgen.inputs.yaml_reader import load_source

REQUIRED_MARK = "# nötig:"
_MARKED = re.compile(r"# (nötig|später): (.*)")


def refuse_open_fields(root: Path, source: Source) -> None:
    """Raise if the project file or the tariff has empty fields that a comment marks as needed.

    The models would stop at the first file, and report what follows from a gap in place of the gap.
    """
    findings, in_tariff = list(_list_open_fields(source)), []
    name = source.data.get("tarif") or TARIFF_FILE
    with suppress(VertragsgenError, ValueError):  # Loading the tariff reports its faults.
        if REQUIRED_MARK in read_text(path := root / str(name)):
            in_tariff = list(_list_open_fields(load_source(path)))
    if not has_errors((*findings, *in_tariff)):
        return
    try:
        validate(Settings, source)
    except VertragsgenError as error:
        listed = {finding.field for finding in findings}
        findings += (finding for finding in error.findings if finding.field not in listed)
    findings.sort(key=lambda finding: finding.line or 0)
    raise VertragsgenError(sorted((*findings, *in_tariff), key=lambda f: f.level != "fehler"))


def _list_open_fields(source: Source) -> Iterator[Finding]:
    empty = list(_list_empty_paths(source.data, ""))
    lines = read_text(Path(source.file)).split("\n") if empty and source.file else []
    for field in empty:
        number = source.lines.get(field, 0)
        if not (0 < number <= len(lines) and (marked := _MARKED.search(lines[number - 1]))):
            continue
        if marked[1] == "nötig":
            yield source.locate(missing_field(field, marked[2].strip(), ""))
        else:
            text = f"Vor dem ersten Vertrag fehlt noch: {marked[2].strip()}."
            yield source.locate(Finding("feld-fehlt", text, level="hinweis", field=field))


def _list_empty_paths(data: Any, prefix: str) -> Iterator[str]:
    entries = data.items() if isinstance(data, Mapping) else enumerate(data, 1)
    for key, value in entries:
        if isinstance(value, Mapping | list):
            yield from _list_empty_paths(value, f"{prefix}{key}.")
        elif is_absent(value):
            yield f"{prefix}{key}"
