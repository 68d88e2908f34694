"""Collects the values of one file into series, and its faults into findings."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from msgspec.structs import replace

from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.indices.notation import read_value
from vertragsgen.pricing.indices.series import Observation, Series
from vertragsgen.tables.cells import Cell

_MAX_FINDINGS = 100
DOWNLOAD_AGAIN = "Laden Sie die Datei neu herunter, und lassen Sie sie unverändert."


class SeriesCollector:
    """The series and the faults of an index file while it is being read."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._findings: list[Finding] = []
        self._series: dict[tuple[str | None, ...], tuple[Series, dict[str, Observation]]] = {}

    @contextmanager
    def catch_errors(self, line: int) -> Iterator[None]:
        """Record a bad value at `line` and go on, so that all faults of the file come at once."""
        try:
            yield
        except BadValueError as error:
            self._findings.append(with_location(bad_value(error, None), self._file, line))
            if len(self._findings) >= _MAX_FINDINGS:
                raise VertragsgenError(self._findings) from None

    def add(self, identity: Series, period: str, cell: Cell, flag: str = "") -> None:
        value, provisional = read_value(cell, flag)
        if value is None:
            return
        key = (identity.code.casefold(), identity.base, identity.code_in_full, identity.statistic)
        _, values = self._series.setdefault(key, (identity, {}))
        observation = Observation(value, provisional, identity.base, self._file)
        if values.setdefault(period, observation).value != value:
            raise BadValueError(
                f"Die Reihe {quoted(identity.code)} hat für {period} zwei verschiedene Werte.",
                "Lassen Sie nur den gültigen stehen.",
                "index-widerspruch",
            )

    def build_series(self) -> list[Series]:
        if self._findings:
            raise VertragsgenError(self._findings)
        measures = {(i.code, i.code_in_full) for i, _ in self._series.values()}
        sharing = Counter(code for code, _ in measures)
        series = []
        for identity, values in self._series.values():
            code, aliases, in_full = identity.code, identity.aliases, identity.code_in_full
            if sharing[code] > 1 and in_full:
                code, aliases = in_full, (code, *(a for a in aliases if a != in_full))
            in_order = dict(sorted(values.items()))
            series.append(replace(identity, code=code, values=in_order, aliases=aliases))
        return sorted(series, key=lambda one: (one.code, one.base or ""))


def make_row_error(mend: str) -> BadValueError:
    text = "Die Zellen der Zeile passen nicht zu den Überschriften."
    return BadValueError(text, mend, "zeile-verschoben")
