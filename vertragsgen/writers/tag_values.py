"""What tags see: dicts and lists of texts, bools, None for what is absent, and `Worded` values."""

from collections.abc import Callable

from msgspec import Struct


class Worded(Struct, frozen=True):
    """Printed, it is `text`. To conditions, loops and longer paths it is `value`."""

    text: str | None
    value: object
    form: Callable[[str], str | None] = lambda _: None
    """The text under one of the clauses' filters, if that fits."""
    choices: tuple[str, ...] = ()
    """Of an option: all that it can be compared with."""


class Unanswered(Struct, frozen=True):
    """An option that the order leaves open. Even a condition must not take that for a no."""

    mend: str


def unworded(value: object) -> object:
    return value.value if isinstance(value, Worded) else value


def worded(value: object) -> object:
    return value.text or value.value if isinstance(value, Worded) else value
