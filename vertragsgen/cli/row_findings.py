"""The findings on a list, as `batch` and `check` show them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Self

from vertragsgen.findings import Finding

_LINES_NAMED = 8


class RowFindings:
    """The rows' findings in the order of the list.

    Unless `every` one is wanted, what many rows have alike is kept once, with their lines.
    """

    def __init__(self, every: bool) -> None:
        self._every = every
        self._kept: list[Finding] = []
        self._first: dict[object, Finding] = {}
        self._counts: Counter[object] = Counter()
        self._lines: dict[object, list[int]] = {}

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> Self:
        gathered = cls(every=False)
        gathered.add(findings)
        return gathered

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            if self._every or not finding.line:
                self._kept.append(finding)
                continue
            kind = _kind(finding)
            self._counts[kind] += 1
            self._lines[kind] = sorted((*self._lines.get(kind, ()), finding.line))[:_LINES_NAMED]
            self._first[kind] = min(self._first.get(kind, finding), finding, key=_line)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted((*self._kept, *self._first.values()), key=_line))

    def format_lines(self) -> Iterator[str]:
        for finding in self:
            kind = _kind(finding)
            others = ", ".join(map(str, self._lines.get(kind, ())[1:]))
            more = f" und {n} mehr" if (n := self._counts[kind] - _LINES_NAMED) > 0 else ""
            yield f"{finding} Ebenso Zeile {others}{more}." if others else str(finding)


def _kind(finding: Finding) -> object:
    wording = None if finding.level == "hinweis" else finding.message
    return finding.rule, finding.level, finding.field, wording, bool(finding.line)


def _line(finding: Finding) -> int:
    return finding.line or 0
