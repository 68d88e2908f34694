"""Raw data that remembers where each field was written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from vertragsgen.findings import Finding, with_location


@dataclass(frozen=True, slots=True)
class Source:
    """Raw data with its file and the line of each field.

    Fields are dotted paths, and list items count from 1: `kunde.personen.2.nachname`.
    """

    data: Mapping[str, Any]
    file: str | None = None
    lines: Mapping[str, int] = field(default_factory=dict)
    prefix: str = ""
    """The path of `data` within its file, such as "vorgaben."."""

    def part(self, key: str) -> "Source":
        """Return the group under `key` as a source of its own, empty if there is no such group."""
        inner = self.data.get(key)
        data = inner if isinstance(inner, Mapping) else {}
        return Source(data, self.file, self.lines, f"{self.prefix}{key}.")

    def has(self, path: str) -> bool:
        value: Any = self.data
        for step in path.split("."):
            if isinstance(value, Mapping):
                value = value.get(step)
            elif isinstance(value, list | tuple) and step.isdecimal():
                value = value[int(step) - 1] if 0 < int(step) <= len(value) else None
            else:
                return False
        return not is_absent(value)

    def line(self, path: str | None) -> int | None:
        """Return the line of `path`, or else that of the nearest enclosing group."""
        inner = self.prefix + (path or "")
        while inner and inner not in self.lines:
            inner = inner.rpartition(".")[0]
        return self.lines.get(inner)

    def locate(self, finding: Finding) -> Finding:
        """Add this file and the field's line to a finding, unless it has a file already."""
        return with_location(finding, self.file, self.line(finding.field))

    def locate_all(self, findings: Iterable[Finding]) -> list[Finding]:
        return [self.locate(finding) for finding in findings]


def is_absent(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())
