"""The values that template tags see besides dicts, lists, texts, bools and None (absent)."""

from collections.abc import Callable

from msgspec import Struct


class FormattedValue(Struct, frozen=True):
    """A value that prints as `text`, while conditions, loops and longer paths see `value`."""

    text: str | None
    value: object
    form: Callable[[str], str | None] = lambda _: None
    """A function that applies a clause filter by name, or returns None if it does not fit."""
    choices: tuple[str, ...] = ()
    """The values that an option may be compared with."""


class UnansweredOption(Struct, frozen=True):
    """An option that the order leaves open. Even a condition must not treat it as a no."""

    mend: str


def raw_value(value: object) -> object:
    return value.value if isinstance(value, FormattedValue) else value


def printed_value(value: object) -> object:
    return value.text or value.value if isinstance(value, FormattedValue) else value
