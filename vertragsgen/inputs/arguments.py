"""Checks the arguments of library calls, with findings like those on any other input."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any

from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.outputs import FORMATS


def bad_call(name: str, text: str, mend: str) -> VertragsgenError:
    return VertragsgenError(Finding("aufruf", text, mend, field=name))


def one_of(name: str, given: object, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise bad_call(name, f"{quoted(given)} steht nicht zur Wahl.", suggest(str(given), choices))


def formats_argument(given: object) -> tuple[str, ...]:
    """Also takes "docx,pdf"."""
    words = [word.strip().lower() for word in ",".join(map(str, _several(given))).split(",")]
    for word in words:
        one_of("formats", word, FORMATS)
    return tuple(name for name in FORMATS if name in words)


def day_argument(name: str, given: date | str | None) -> date | None:
    try:
        return None if given is None else parse_date(given)
    except BadValueError as error:
        raise bad_call(name, error.text, error.mend) from None


def path_argument(name: str, given: object) -> Path:
    if not isinstance(given, str | PathLike) or "\0" in str(given):
        raise bad_call(name, "Das ist kein Pfad.", "Übergeben Sie einen str oder Path.")
    return Path(given)


def paths_argument(name: str, given: object) -> list[Path]:
    """Also takes a single one."""
    return [path_argument(name, each) for each in _several(given or ())]


def assignments_argument(given: object) -> tuple[str, ...]:
    """Python's values as one would type them after `--set`."""
    if not isinstance(given, Mapping | None):
        raise bad_call("values", "Das sind keine Felder.", "Übergeben Sie ein dict.")
    return tuple(_assignments(given or {}))


def _assignments(values: Mapping[str, Any], group: str = "") -> Iterator[str]:
    for field, value in values.items():
        if isinstance(value, Mapping):
            yield from _assignments(value, f"{group}{field}.")
        elif isinstance(value, float | Decimal):
            # With a point, 14.125 could mean thousands.
            yield f"{group}{field}={format(Decimal(str(value)), 'f').replace('.', ',')}"
        elif isinstance(value, list | tuple):
            yield f"{group}{field}=[{','.join(map(str, value))}]"
        else:
            yield f"{group}{field}={'' if value is None else value}"


def _several(given: object) -> Iterable[object]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
