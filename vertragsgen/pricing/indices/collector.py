"""Gathers the values of one file into series, and its faults into findings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.pricing.indices.series import Observation, Series

MOST_FINDINGS = 100


class Identity(NamedTuple):
    code: str
    name: str
    base: str | None
    aliases: tuple[str, ...] = ()


class Collector:
    def __init__(self, file: str) -> None:
        self.file = file
        self._findings: list[Finding] = []
        self._series: dict[tuple[str, str | None], tuple[Identity, dict[str, Observation]]] = {}

    @contextmanager
    def at(self, line: int, field: str | None = None) -> Iterator[None]:
        """Notes a bad value and goes on, so that all faults of the file come at once."""
        try:
            yield
        except BadValueError as error:
            self._findings.append(
                Finding(error.rule, error.text, error.mend, field=field, file=self.file, line=line)
            )
            if len(self._findings) >= MOST_FINDINGS:
                raise VertragsgenError(self._findings) from None

    def add(self, identity: Identity, period: str, seen: Observation) -> None:
        _, values = self._series.setdefault((identity.code, identity.base), (identity, {}))
        if values.setdefault(period, seen).value != seen.value:
            raise BadValueError(
                f"Die Reihe {quoted(identity.code)} hat für {period} zwei verschiedene Werte.",
                "Lassen Sie nur den gültigen stehen.",
                "index-widerspruch",
            )

    def series(self) -> list[Series]:
        if self._findings:
            raise VertragsgenError(self._findings)
        return [
            Series(code, name, base, dict(sorted(values.items())), aliases)
            for (code, name, base, aliases), values in self._series.values()
        ]
