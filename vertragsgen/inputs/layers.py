"""Merges the layers of an order: defaults, then the order itself, then `--set`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import NUMBER_WITH_COMMA
from vertragsgen.inputs.source import Source, is_absent

_SET_FLAG = "--set"
_LIST = re.compile(r"""\[((?:"[^"]*"|[^\]])*+)\]""")
_ITEM = re.compile(
    rf"""\s*(?:"([^"]*)"\s*|'([^']*)'\s*|((?:{NUMBER_WITH_COMMA}|[^,])*+))(?:,|\Z)"""
)


def merge_layers(
    layers: Iterable[Source], base: Mapping[str, Any] | None = None
) -> Mapping[str, Any]:
    """Merge the layers over `base`, so that a later layer wins."""
    data = dict(base or {})
    for layer in layers:
        data |= {key: deep_merge(data.get(key), value, 1) for key, value in layer.data.items()}
    return data


def deep_merge(base: Any, top: Any, depth: int = 0) -> Any:
    """Merge `top` over `base`. Mappings merge, lists replace, and keys 1, 2, … set list items."""
    if is_absent(top):
        return base
    if not isinstance(top, Mapping) or depth > limits.NESTING:
        return top
    if isinstance(top, _ReplacingFields):
        base = None
    if top and all(map(_is_position, top)):
        items = _copy_as_list(base)
        for key in sorted(top, key=int):
            # A list may skip a position, as when a spreadsheet's first person is left empty.
            if int(key) <= len(items) and base:
                items[int(key) - 1] = deep_merge(items[int(key) - 1], top[key], depth + 1)
            elif not is_absent(top[key]):
                items.append(deep_merge(None, top[key], depth + 1))
        return items
    fields = dict(base) if isinstance(base, Mapping) else {}
    for key, value in top.items():
        fields[key] = deep_merge(fields.get(key), value, depth + 1)
    return fields


def _copy_as_list(base: Any) -> list[Any]:
    """Copy a value as a list. A single text counts as a list of one."""
    if isinstance(base, list | tuple):
        return list(base)
    return [base] if isinstance(base, str) and base.strip() else []


def _is_position(key: object) -> bool:
    text = str(key)
    return text.isascii() and text.isdecimal() and len(text) < 4 and int(text) > 0


def parse_assignments(assignments: Iterable[str]) -> Source:
    """Parse assignments such as `objekt.leistung_kw=18`. A value is text or a list in brackets."""
    data: Any = {}
    for assignment in assignments:
        path, equals, text = (part.strip() for part in assignment.partition("="))
        steps = path.split(".")
        if not (equals and all(steps) and len(steps) < limits.NESTING):
            mend = "Schreiben Sie feld=wert, etwa objekt.leistung_kw=18."
            fault = f"{quoted(assignment)} ist keine Zuweisung."
            raise VertragsgenError(Finding("syntax", fault, mend, file=_SET_FLAG))
        parent = data
        for step, inner in pairwise(steps):
            if step not in parent:
                parent[step] = {}
            elif not isinstance(parent[step], dict):
                items = _copy_as_list(parent[step]) if _is_position(inner) else []
                parent[step] = _ReplacingFields({str(n): item for n, item in enumerate(items, 1)})
            parent = parent[step]
        parent[steps[-1]] = _parse_value(steps[0], text)
    return Source(data, _SET_FLAG)


def _parse_value(group: str, text: str) -> Any:
    if group not in ("kunde", "objekt") and (listed := _LIST.fullmatch(text)):
        # Among words, the comma of "1,5 m" is a decimal sign.
        only_numbers = re.fullmatch(r"[\d,]*", listed[1])
        items = listed[1].split(",") if only_numbers else map("".join, _ITEM.findall(listed[1]))
        return [item.strip() for item in items if item.strip()]
    return REMOVED if text in ("", "null") else text


class _ReplacingFields(dict[str, Any]):
    """Fields set after their group was removed or replaced. They hide the layers below."""


class _Removed:
    """The marker that `--set feld=` leaves to remove the field from the layers below."""


REMOVED = _Removed()


def drop_removed(data: Any) -> Any:
    """Copy merged data without the fields that `--set feld=` removed."""
    if isinstance(data, dict):
        return {key: drop_removed(v) for key, v in data.items() if v is not REMOVED}
    if isinstance(data, list):
        return [drop_removed(item) for item in data if item is not REMOVED]
    return data


def locate(finding: Finding, layers: Sequence[Source], fallback: Source) -> Finding:
    """Locate a finding in the topmost layer that has its field, or else in `fallback`."""
    source = next((s for s in reversed(layers) if finding.field and s.has(finding.field)), fallback)
    return source.locate(finding)
