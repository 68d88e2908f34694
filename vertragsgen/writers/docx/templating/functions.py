"""The filters, tests and operators of tags. A wrong type raises TypeError or ValueError."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from jinja2 import nodes

from vertragsgen import limits
from vertragsgen.writers.docx.templating.tag import NORMALISATION
from vertragsgen.writers.tag_values import FormattedValue, printed_value, raw_value

_YES_NO = {"ja", "nein"}


class TooLargeError(Exception):
    """A number or text that a tag computed is beyond the limits."""


def as_text(value: object) -> str:
    value = printed_value(value)
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, str | int):
        return str(value)
    raise TypeError


def join_texts(values: Any, separator: object = "") -> str:
    if len(values) > limits.TEXT_LENGTH:
        raise TooLargeError
    texts, between = [as_text(each) for each in values if each is not None], as_text(separator)
    if sum(map(len, texts)) + len(between) * (len(texts) - 1) > limits.TEXT_LENGTH:
        raise TooLargeError
    return between.join(texts)


def require_int(value: object) -> int:
    """Require an integer within the limits. Amounts are text, so only counters qualify."""
    if not isinstance(value, int):
        raise TypeError
    if abs(value) >= 10**limits.NUMBER_DIGITS:
        raise TooLargeError
    return value


def build_range(*bounds: object) -> range:
    numbers = range(*map(require_int, bounds))
    if len(numbers) > limits.TEXT_LENGTH:
        raise TooLargeError
    return numbers


def _for_integers(compare: Callable[[int, int], bool]) -> Callable[[object, object], bool]:
    """Restrict a comparison to integers. As text, "9 kW" would be more than "18 kW"."""
    return lambda left, right: compare(require_int(left), require_int(right))


def _normalise(value: Any) -> Any:
    """Normalise invisible differences, such as the no-break space in "18 kW"."""
    return value.translate(NORMALISATION) if isinstance(value, str) else value


def _equal(left: object, right: object) -> bool:
    """Compare two values. Raise TypeError if they could never be equal, like "18 kW" and 18."""
    if left is None or right is None or type(left) is type(right):
        return bool(_normalise(left) == _normalise(right))
    if {type(left), type(right)} == {bool, str} and {as_text(left), as_text(right)} <= _YES_NO:
        return as_text(left) == as_text(right)
    raise TypeError


def _contains(part: object, whole: Any) -> bool:
    if part is None or whole is None:
        return isinstance(whole, list) and None in whole
    if isinstance(whole, list | range):
        return any(_equal(part, each) for each in whole)
    return _normalise(part) in _normalise(whole)


def _item_at(index: int) -> Callable[[Sequence[object]], object]:
    return lambda values: list(values)[index] if values else None


def _default(value: object, instead: object = "", also_if_empty: object = False) -> object:
    return instead if value is None or (also_if_empty and not raw_value(value)) else value


def _with_raw_list(function: Callable[..., object]) -> Callable[..., object]:
    return lambda values, *arguments: function(raw_value(values), *arguments)


def _clause_filter(name: str) -> Callable[[object], str]:
    def apply(value: object) -> str:
        text = value.form(name) if isinstance(value, FormattedValue) else None
        if text is None:
            raise TypeError
        return text

    return apply


FILTERS: Mapping[str, Callable[..., object]] = {
    "default": _default,
    "upper": lambda value: as_text(value).upper(),
    "lower": lambda value: as_text(value).lower(),
    "capitalize": lambda value: as_text(value).capitalize(),
    "trim": lambda value: as_text(value).strip(),
    "join": _with_raw_list(join_texts),
    "length": _with_raw_list(len),
    "first": _with_raw_list(_item_at(0)),
    "last": _with_raw_list(_item_at(-1)),
    "e": lambda value: value,
    **{name: _clause_filter(name) for name in ("worte", "zahl", "genitiv", "dativ", "akkusativ")},
}
TESTS: Mapping[str, Callable[..., bool]] = {
    "defined": lambda value: value is not None,
    "undefined": lambda value: value is None,
    "none": lambda value: value is None,
    "even": lambda value: require_int(value) % 2 == 0,
    "odd": lambda value: require_int(value) % 2 == 1,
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
    "lt": _for_integers(operator.lt),
    "lteq": _for_integers(operator.le),
    "gt": _for_integers(operator.gt),
    "gteq": _for_integers(operator.ge),
    "in": _contains,
    "notin": lambda part, whole: not _contains(part, whole),
}
