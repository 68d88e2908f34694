"""Lays sources over each other: defaults, then the order, then `--set`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.inputs.source import Source, is_absent

SETTINGS = "--set"


def merged(layers: Iterable[Source], base: Mapping[str, Any] | None = None) -> Mapping[str, Any]:
    data = dict(base or {})
    for layer in layers:
        data |= {key: overlaid(data.get(key), value, 1) for key, value in layer.data.items()}
    return data


def overlaid(base: Any, top: Any, depth: int = 0) -> Any:
    """Groups merge and lists replace. Keys 1, 2, … reach into a list, or make one."""
    if is_absent(top):
        return base
    if not isinstance(top, Mapping) or depth > limits.NESTING:
        return top
    if top and all(map(_is_position, top)):
        items = list(base) if isinstance(base, list | tuple) else []
        for key in sorted(top, key=int):
            # A list may skip a position, as when a spreadsheet's first person is left empty.
            if int(key) <= len(items) and base:
                items[int(key) - 1] = overlaid(items[int(key) - 1], top[key], depth + 1)
            elif not is_absent(top[key]):
                items.append(overlaid(None, top[key], depth + 1))
        return items
    merged = dict(base) if isinstance(base, Mapping) else {}
    for key, value in top.items():
        merged[key] = overlaid(merged.get(key), value, depth + 1)
    return merged


def _is_position(key: object) -> bool:
    text = str(key)
    return text.isascii() and text.isdecimal() and len(text) < 4 and int(text) > 0


def settings_source(assignments: Iterable[str]) -> Source:
    """Reads `objekt.leistung_kw=18`. A value is text, or a list in square brackets."""
    data: Any = {}
    for assignment in assignments:
        path, equals, text = (part.strip() for part in assignment.partition("="))
        steps = path.split(".")
        if not (equals and all(steps) and len(steps) < limits.NESTING):
            mend = "Schreiben Sie feld=wert, etwa objekt.leistung_kw=18."
            fault = f"{quoted(assignment)} ist keine Zuweisung."
            raise VertragsgenError(Finding("syntax", fault, mend, file=SETTINGS))
        holder = data
        for step in steps[:-1]:
            if not isinstance(holder.get(step), dict):
                holder[step] = {}
            holder = holder[step]
        holder[steps[-1]] = _setting(steps[0], text)
    return Source(data, SETTINGS)


def _setting(group: str, text: str) -> Any:
    is_list = text[:1] == "[" and text[-1:] == "]" and group not in ("kunde", "objekt")
    if is_list:
        return [item.strip(" \"'") for item in text[1:-1].split(",") if item.strip()]
    return REMOVED if text in ("", "null") else text


class _Removed:
    """What `--set feld=` leaves: the field is taken out of the layers below."""


REMOVED = _Removed()


def without_removed(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: without_removed(v) for key, v in data.items() if v is not REMOVED}
    if isinstance(data, list):
        return [without_removed(item) for item in data if item is not REMOVED]
    return data


def locate(finding: Finding, layers: Sequence[Source], fallback: Source) -> Finding:
    """In the topmost of `layers` that has the field; else in `fallback`, which lacks it."""
    holder = next((s for s in reversed(layers) if finding.field and s.has(finding.field)), fallback)
    return holder.locate(finding)
