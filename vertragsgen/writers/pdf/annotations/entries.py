"""Reads and builds PDF objects, whose entries may be absent, null, indirect or inherited."""

from typing import Any

from msgspec import Struct
from pypdf import generic
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject, is_null_or_none

from vertragsgen import limits

Point = tuple[float, float]


class UndrawableError(Exception):
    """An annotation cannot be drawn. The argument says why, as the end of a German sentence."""


class Rectangle(Struct, frozen=True):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: list[Point]) -> "Rectangle":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def edges(self) -> list[float]:
        return [self.left, self.bottom, self.right, self.top]

    @property
    def corners(self) -> list[Point]:
        left, bottom, right, top = self.edges
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    def inset(self, by: float) -> "Rectangle":
        return Rectangle(self.left + by, self.bottom + by, self.right - by, self.top - by)


def get_entry(dictionary: Any, *keys: str) -> Any:
    """Follow `keys` through nested dictionaries. Return None if one is absent or null."""
    for key in keys:
        if not isinstance(dictionary, DictionaryObject) or key not in dictionary:
            return None
        dictionary = dictionary[key]
    return None if is_null_or_none(dictionary) else dictionary


def get_inherited(field: Any, key: str) -> Any:
    """Look up `key` in a form field and then in its parents."""
    for _ in range(limits.NESTING):
        if (value := get_entry(field, key)) is not None:
            return value
        field = get_entry(field, "/Parent")
    return None


def is_true(value: Any) -> bool:
    return getattr(value, "value", None) is True  # pypdf's false is an object like any other.


def read_numbers(array: Any) -> list[float]:
    return [float(item.get_object()) for item in array] if isinstance(array, list) else []


def read_points(array: Any) -> list[Point]:
    numbers = read_numbers(array)
    return list(zip(numbers[::2], numbers[1::2], strict=False))


def read_rectangle(array: Any) -> Rectangle:
    """Read a rectangle given by any two opposite corners. An absent one has no size."""
    return Rectangle.around(read_points(array)[:2] or [(0, 0)])


def read_string(value: Any) -> str:
    """Read text that is stored as a string or a stream. Anything else gives no text."""
    if isinstance(value, StreamObject):
        value = generic.create_string_object(value.get_data())
    if isinstance(value, str):
        value = value.encode("latin-1") if value.startswith("\xef\xbb\xbf") else value
    if isinstance(value, bytes):
        try:
            return value.decode("utf-8-sig")
        except UnicodeDecodeError:
            return value.decode("latin-1")
    return value.rstrip("\0") if isinstance(value, str) else ""


def build_object(value: Any) -> Any:
    """Turn dictionaries, lists, numbers and names into pypdf's objects."""
    if hasattr(value, "write_to_stream"):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(k): build_object(v) for k, v in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(build_object, value))
    if isinstance(value, str):
        return NameObject(value)
    return generic.NumberObject(value) if isinstance(value, int) else generic.FloatObject(value)


def build_stream_object(data: bytes, entries: dict[str, Any] | None = None) -> StreamObject:
    stream = generic.DecodedStreamObject()
    stream.set_data(data)
    stream.update(build_object(entries or {}))
    return stream.flate_encode()
