"""Checks the arguments of library calls, with findings like those on any other input."""

from collections.abc import Iterable
from datetime import date

from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError, quoted


def one_of(name: str, given: object, choices: tuple[str, ...]) -> None:
    if given not in choices:
        text = f"{quoted(given)} steht nicht zur Wahl."
        raise VertragsgenError(Finding("aufruf", text, suggest(str(given), choices), field=name))


def formats_argument(given: Iterable[str], choices: tuple[str, ...]) -> tuple[str, ...]:
    """Also takes "docx,pdf"."""
    words = [
        word.strip().lower() for word in (given.split(",") if isinstance(given, str) else given)
    ]
    for word in words or [""]:
        one_of("formats", word, choices)
    return tuple(choice for choice in choices if choice in words)


def day_argument(name: str, given: date | str | None) -> date | None:
    try:
        return None if given is None else parse_date(given)
    except BadValueError as error:
        raise VertragsgenError(Finding("aufruf", error.text, error.mend, field=name)) from None
