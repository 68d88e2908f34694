"""What tags can do with values. A wrong kind of value raises TypeError or ValueError."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from jinja2 import nodes

from vertragsgen import limits
from vertragsgen.writers.docx.templating.tag import AS_IT_LOOKS
from vertragsgen.writers.tag_values import Worded, unworded, worded

_YES_NO = {"ja", "nein"}


class TooLargeError(Exception):
    """A number or text that a tag computed is beyond the limits."""


def as_text(value: object) -> str:
    value = worded(value)
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, str | int):
        return str(value)
    raise TypeError


def joined(values: Any, separator: object = "") -> str:
    if len(values) > limits.TEXT_LENGTH:
        raise TooLargeError
    texts, between = [as_text(each) for each in values if each is not None], as_text(separator)
    if sum(map(len, texts)) + len(between) * (len(texts) - 1) > limits.TEXT_LENGTH:
        raise TooLargeError
    return between.join(texts)


def whole_number(value: object) -> int:
    """Amounts arrive as formatted text, so nothing but counters can be calculated with."""
    if not isinstance(value, int):
        raise TypeError
    if abs(value) >= 10**limits.NUMBER_DIGITS:
        raise TooLargeError
    return value


def counted(*bounds: object) -> range:
    numbers = range(*map(whole_number, bounds))
    if len(numbers) > limits.TEXT_LENGTH:
        raise TooLargeError
    return numbers


def _ordered(compare: Callable[[int, int], bool]) -> Callable[[object, object], bool]:
    """As text, "9 kW" would be more than "18 kW"."""
    return lambda left, right: compare(whole_number(left), whole_number(right))


def _as_it_looks(value: Any) -> Any:
    """Nobody can see that the space in "18 kW" does not break."""
    return value.translate(AS_IT_LOOKS) if isinstance(value, str) else value


def _equal(left: object, right: object) -> bool:
    """A comparison that could never hold, as of "18 kW" with 18, is a fault and not just false."""
    if left is None or right is None or type(left) is type(right):
        return bool(_as_it_looks(left) == _as_it_looks(right))
    if {type(left), type(right)} == {bool, str} and {as_text(left), as_text(right)} <= _YES_NO:
        return as_text(left) == as_text(right)
    raise TypeError


def _contains(part: object, whole: Any) -> bool:
    if part is None or whole is None:
        return isinstance(whole, list) and None in whole
    if isinstance(whole, list | range):
        return any(_equal(part, each) for each in whole)
    return _as_it_looks(part) in _as_it_looks(whole)


def _end(index: int) -> Callable[[Sequence[object]], object]:
    return lambda values: list(values)[index] if values else None


def _default(value: object, instead: object = "", also_if_empty: object = False) -> object:
    return instead if value is None or (also_if_empty and not unworded(value)) else value


def _of_list(function: Callable[..., object]) -> Callable[..., object]:
    return lambda values, *arguments: function(unworded(values), *arguments)


def _form(name: str) -> Callable[[object], str]:
    def in_form(value: object) -> str:
        text = value.form(name) if isinstance(value, Worded) else None
        if text is None:
            raise TypeError
        return text

    return in_form


FILTERS: Mapping[str, Callable[..., object]] = {
    "default": _default,
    "upper": lambda value: as_text(value).upper(),
    "lower": lambda value: as_text(value).lower(),
    "capitalize": lambda value: as_text(value).capitalize(),
    "trim": lambda value: as_text(value).strip(),
    "join": _of_list(joined),
    "length": _of_list(len),
    "first": _of_list(_end(0)),
    "last": _of_list(_end(-1)),
    "e": lambda value: value,
    **{name: _form(name) for name in ("worte", "zahl", "genitiv", "dativ", "akkusativ")},
}
TESTS: Mapping[str, Callable[..., bool]] = {
    "defined": lambda value: value is not None,
    "undefined": lambda value: value is None,
    "none": lambda value: value is None,
    "even": lambda value: whole_number(value) % 2 == 0,
    "odd": lambda value: whole_number(value) % 2 == 1,
}
METHODS = ("items", "keys", "values")
ARITHMETIC: Mapping[type[nodes.Node], Callable[[int, int], int]] = {
    nodes.Add: operator.add,
    nodes.Sub: operator.sub,
    nodes.Mul: operator.mul,
    nodes.FloorDiv: operator.floordiv,
    nodes.Mod: operator.mod,
}
COMPARISONS: Mapping[str, Callable[[Any, Any], bool]] = {
    "eq": _equal,
    "ne": lambda left, right: not _equal(left, right),
    "lt": _ordered(operator.lt),
    "lteq": _ordered(operator.le),
    "gt": _ordered(operator.gt),
    "gteq": _ordered(operator.ge),
    "in": _contains,
    "notin": lambda part, whole: not _contains(part, whole),
}
