"""All index values of a project, by the name that a tariff uses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from pathlib import Path

from vertragsgen.findings import Finding, VertragsgenError, closest_match, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import enumerate_words
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.indices.periods import IndexPeriod
from vertragsgen.pricing.indices.reading import read_index_file
from vertragsgen.pricing.indices.series import Observation, Series

_IDLE = "index-ungenutzt"


@dataclass(frozen=True, eq=False)
class IndexStore:
    """Never changes once made. A fault in a value is raised only when that value is asked for."""

    series: tuple[Series, ...] = ()
    replacing: tuple[Series, ...] = ()
    """Those of `series` that were given for this call alone."""

    @cached_property
    def _by_name(self) -> dict[str, list[Series]]:
        """The series by name. A label such as "Strom" yields to an equal code or alias."""
        by_label = group_by((_key(series.name), series) for series in self.series)
        return by_label | group_by((name, s) for s in self.series for name in _names(s))

    @classmethod
    def load(cls, files: Iterable[Path], replacements: Iterable[Path] = ()) -> "IndexStore":
        """The series of `replacements` take the place of those of the same name in `files`."""
        findings: list[Finding] = []
        kept, replacing = _read(files, findings), _read(replacements, findings)
        if findings:
            raise VertragsgenError(findings)
        return cls(tuple(kept)).replaced_by(replacing)

    def replaced_by(self, replacing: Iterable[Series]) -> "IndexStore":
        new = tuple(replacing)
        names = {name for series in new for name in _names(series)}
        names |= {_key(series.name) for series in new if series.statistic}
        codes = {_key(series.code) for series in new}
        # Own files call a series by an alias, downloads by its code: either replaces the other.
        kept = (s for s in self.series if _key(s.code) not in names and codes.isdisjoint(_names(s)))
        return IndexStore((*kept, *new), new) if new else self

    def idle_replacements(self, wanted: Sequence[str]) -> Iterator[Finding]:
        """Otherwise the project's own values would pass for those of a file with other names."""
        found = {name: self._by_name.get(_key(name), []) for name in wanted}
        used = {id(series) for named in found.values() for series in named}
        given = {id(series) for series in self.replacing}
        kept = [name for name, named in found.items() if given.isdisjoint(map(id, named))]
        by_file = group_by((_file(series), series) for series in self.replacing if _file(series))
        for file, in_file in by_file.items():
            idle = [series for series in in_file if id(series) not in used]
            if len(idle) == len(in_file):
                text = "Der Tarif verwendet keine Reihe dieser Datei; sie bleibt unbeachtet."
                mend = f"Er verwendet {enumerate_words(map(quoted, wanted))}." if wanted else ""
                yield Finding(_IDLE, text, mend, "warnung", file=file)
                continue
            for series in idle:
                if not series.statistic and (close := closest_match(series.code, kept, 0.75)):
                    text = f"Der Tarif verwendet die Reihe {quoted(series.code)} nicht."
                    yield Finding(_IDLE, text, f"Meinten Sie „{close}“?", "warnung", file=file)

    def get(self, code: str, period: str, base: str | None = None) -> Observation | None:
        """The value, or None if no file has one. A value of unstated base fits any `base`."""
        found = [series.values[period] for series in self.find(code) if period in series.values]
        if not found:
            return None
        fitting = [seen for seen in found if not base or seen.base in (base, None)]
        place = f"Die Reihe {quoted(code)} hat für {period}"
        if not fitting:
            raise _error(
                "index-basis",
                f"{place} keinen Wert auf der Basis {base}, nur {_listed(found)}.",
                "Laden Sie die Reihe auf dieser Basis, oder basieren Sie sie im Tarif um.",
            )
        if len({seen.base for seen in fitting} - {None}) > 1:
            raise _error(
                "index-basis",
                f"{place} Werte auf verschiedenen Basisjahren: {_listed(fitting)}.",
                "Nennen Sie im Tarif die Basis der Reihe.",
            )
        if len({seen.value for seen in fitting}) > 1:
            raise _error(
                "index-widerspruch",
                f"{place} verschiedene Werte: {_listed(fitting)}.",
                "Entfernen Sie die überholte Datei oder den überholten Wert.",
            )
        return min(fitting, key=lambda seen: (seen.provisional, seen.base is None))

    def require(self, code: str, period: str, base: str | None = None) -> Observation:
        if seen := self.get(code, period, base):
            return seen
        mend = "Legen Sie eine Datei mit dem Wert in den Ordner „indizes“."
        if periods := self.periods(code):
            months = IndexPeriod.parse(period).months
            alike = [p for p in periods if IndexPeriod.parse(p).months == months] or periods
            text = f"Die Reihe {quoted(code)} hat für {period} keinen Wert"
            text += f"; ihre Werte reichen von {alike[0]} bis {alike[-1]}."
        else:
            text = f"Die Reihe {quoted(code)} steht in keiner Indexdatei; es fehlt {period}."
            if self.series:
                mend = f"{mend} {suggest(code, dict.fromkeys(s.code for s in self.series))}"
        raise _error("index-fehlt", text, mend)

    def periods(self, code: str) -> tuple[str, ...]:
        """The periods that have a value on any base, in order; none for an unknown series."""
        return tuple(sorted({period for series in self.find(code) for period in series.values}))

    def find(self, code: str) -> list[Series]:
        """The series of that name from all files, on all bases."""
        named = self._by_name.get(_key(code), [])
        if any(_differ(one, other) for one, other in combinations(named, 2)):
            files = enumerate_words(sorted(set(map(_file, named))))
            text = f"Der Name {quoted(code)} passt auf verschiedene Reihen in {files}."
            mend = f"Nennen Sie im Tarif eine davon: {', '.join(_telling_names(named)[:10])}."
            raise _error("index-mehrdeutig", text, mend)
        return list(named)


def _read(paths: Iterable[Path], findings: list[Finding]) -> list[Series]:
    series: list[Series] = []
    for path in dict.fromkeys(paths):
        try:
            series += read_index_file(path)
        except VertragsgenError as error:
            findings += error.findings
    return series


def _differ(one: Series, other: Series) -> bool:
    """Whether two series that answer to one name are not parts of the same series."""
    if one.statistic and other.statistic and one.statistic != other.statistic:
        return True
    if _key(one.code) != _key(other.code) and _file(one) == _file(other):
        return True
    # A new base may bring new codes along.
    if one.base != other.base:
        return False
    other_measure = bool(one.measure and other.measure) and one.measure != other.measure
    share_only_a_label = one.code != other.code and _names(one).isdisjoint(_names(other))
    return other_measure or share_only_a_label


def _telling_names(named: list[Series]) -> list[str]:
    """With the statistic, and with the measure too where that alone tells them apart."""
    names = dict.fromkeys(f"{series.statistic}/{series.code}".lstrip("/") for series in named)
    in_full = (max((series.code, *series.aliases), key=len) for series in named)
    return list(names if len(names) > 1 else dict.fromkeys(in_full))


def _names(series: Series) -> set[str]:
    return {_key(name) for name in (series.code, *series.aliases)}


def _file(series: Series) -> str:
    return next((seen.file for seen in series.values.values()), "")


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


def _listed(found: Iterable[Observation]) -> str:
    return enumerate_words(
        f"{format_number(seen.value)}{f' ({seen.base})' if seen.base else ''} in {seen.file}"
        for seen in found
    )


def _error(rule: str, text: str, mend: str) -> VertragsgenError:
    return VertragsgenError(Finding(rule, text, mend))
