"""All index values of a project, by the name that a tariff uses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from pathlib import Path

from msgspec.structs import replace

from vertragsgen.findings import Finding, VertragsgenError, closest_match, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import join_words
from vertragsgen.pricing.grouping import group_by
from vertragsgen.pricing.indices.invented import mark_invented
from vertragsgen.pricing.indices.loading import read_index_file
from vertragsgen.pricing.indices.periods import IndexPeriod
from vertragsgen.pricing.indices.series import Observation, Series

_UNUSED_RULE = "index-ungenutzt"


@dataclass(frozen=True, eq=False)
class IndexStore:
    """An immutable set of series. A fault in a value is raised only when it is asked for."""

    series: tuple[Series, ...] = ()
    replacing: tuple[Series, ...] = ()
    """The part of `series` that was given for this call alone."""

    @cached_property
    def _by_name(self) -> dict[str, list[Series]]:
        """The series by name. A label such as "Strom" yields to an equal code or alias."""
        usable = _drop_invented_beside_downloads(self.series)
        by_label = group_by((_normalize(series.name), series) for series in usable)
        return by_label | group_by((name, s) for s in usable for name in _get_names(s))

    @classmethod
    def load(cls, files: Iterable[Path], replacements: Iterable[Path] = ()) -> "IndexStore":
        """Load index files. A series in `replacements` replaces those of its name in `files`."""
        findings: list[Finding] = []
        kept, replacing = _read_files(files, findings), _read_files(replacements, findings)
        if findings:
            raise VertragsgenError(findings)
        return cls(tuple(kept)).replaced_by(replacing)

    def replaced_by(self, replacing: Iterable[Series]) -> "IndexStore":
        new = tuple(replacing)
        names = {name for series in new for name in _get_names(series)}
        names |= {_normalize(series.name) for series in new if series.statistic}
        codes = {_normalize(series.code) for series in new}
        # Own files call a series by an alias, downloads by its code: either replaces the other.
        others = (s for s in self.series if _normalize(s.code) not in names)
        kept = (s for s in others if codes.isdisjoint(_get_names(s)))
        return IndexStore((*kept, *new), new) if new else self

    def check_replacements(self, wanted: Sequence[str]) -> Iterator[Finding]:
        """Warn of unused replacements, as the project's own values would pass for theirs."""
        found = {name: self._by_name.get(_normalize(name), []) for name in wanted}
        used = {id(series) for named in found.values() for series in named}
        given = {id(series) for series in self.replacing}
        kept = [name for name, named in found.items() if given.isdisjoint(map(id, named))]
        by_file = group_by((series.file, series) for series in self.replacing if series.file)
        for file, in_file in by_file.items():
            unused = [series for series in in_file if id(series) not in used]
            if len(unused) == len(in_file):
                text = "Der Tarif verwendet keine Reihe dieser Datei; sie bleibt unbeachtet."
                mend = f"Er verwendet {join_words(map(quoted, wanted))}." if wanted else ""
                yield Finding(_UNUSED_RULE, text, mend, "warnung", file=file)
                continue
            for series in unused:
                if not series.statistic and (close := closest_match(series.code, kept, 0.75)):
                    text = f"Der Tarif verwendet die Reihe {quoted(series.code)} nicht."
                    yield Finding(
                        _UNUSED_RULE, text, f"Meinten Sie „{close}“?", "warnung", file=file
                    )

    def get(self, code: str, period: str, base: str | None = None) -> Observation | None:
        """Return the value, or None if no file has one. One of unstated base fits any `base`."""
        found = [series.values[period] for series in self.find(code) if period in series.values]
        if not found:
            return None
        fitting = [value for value in found if not base or value.base in (base, None)]
        place = f"Die Reihe {quoted(code)} hat für {period}"
        if not fitting:
            raise _make_error(
                "index-basis",
                f"{place} keinen Wert auf der Basis {base}, nur {_format_values(found)}.",
                "Laden Sie die Reihe auf dieser Basis, oder basieren Sie sie im Tarif um.",
            )
        if len({value.base for value in fitting} - {None}) > 1:
            raise _make_error(
                "index-basis",
                f"{place} Werte auf verschiedenen Basisjahren: {_format_values(fitting)}.",
                "Nennen Sie im Tarif die Basis der Reihe.",
            )
        if len({value.value for value in fitting}) > 1:
            raise _make_error(
                "index-widerspruch",
                f"{place} verschiedene Werte: {_format_values(fitting)}.",
                "Entfernen Sie die überholte Datei oder den überholten Wert.",
            )
        return min(fitting, key=lambda value: (value.provisional, value.base is None))

    def require(self, code: str, period: str, base: str | None = None) -> Observation:
        """Return the value, or raise an error that says which one is missing."""
        if value := self.get(code, period, base):
            return value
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
        raise _make_error("index-fehlt", text, mend)

    def periods(self, code: str) -> tuple[str, ...]:
        """List the periods that have a value on any base, in order; none for an unknown series."""
        return tuple(sorted({period for series in self.find(code) for period in series.values}))

    def find(self, code: str) -> list[Series]:
        """Find the series of that name in all files, on all bases. Refuse an ambiguous name."""
        named = self._by_name.get(_normalize(code), [])
        if any(_differ(one, other) for one, other in combinations(named, 2)):
            files = join_words(sorted({series.file for series in named}))
            text = f"Der Name {quoted(code)} passt auf verschiedene Reihen in {files}."
            mend = f"Nennen Sie im Tarif eine davon: {', '.join(_list_unique_names(named)[:10])}."
            raise _make_error("index-mehrdeutig", text, mend)
        return list(named)


def _read_files(paths: Iterable[Path], findings: list[Finding]) -> list[Series]:
    series: list[Series] = []
    for path in dict.fromkeys(paths):
        try:
            series += map(mark_invented, read_index_file(path))
        except VertragsgenError as error:
            findings += error.findings
    return series


def _drop_invented_beside_downloads(all_series: Sequence[Series]) -> list[Series]:
    """Drop all invented values of a series that a download has, also for periods that it lacks."""
    downloads = [series for series in all_series if series.is_download]
    names = {name for s in downloads for name in (*_get_names(s), _normalize(s.name))}
    usable = []
    for series in all_series:
        if _normalize(series.code) not in names or not series.has_invented_values:
            usable.append(series)
        elif real := {p: value for p, value in series.values.items() if not value.is_invented}:
            usable.append(replace(series, values=real))
    return usable


def _differ(one: Series, other: Series) -> bool:
    """Tell whether two series with a common name are not parts of the same series."""
    if one.statistic and other.statistic and one.statistic != other.statistic:
        return True
    if _normalize(one.code) != _normalize(other.code) and one.file == other.file:
        return True
    # A new base may bring new codes along.
    if one.base != other.base:
        return False
    other_measure = bool(one.measure and other.measure) and one.measure != other.measure
    share_only_a_label = one.code != other.code and _get_names(one).isdisjoint(_get_names(other))
    return other_measure or share_only_a_label


def _list_unique_names(named: list[Series]) -> list[str]:
    """Name each series with its statistic, and with its measure if only that tells them apart."""
    names = dict.fromkeys(f"{series.statistic}/{series.code}".lstrip("/") for series in named)
    in_full = (max((series.code, *series.aliases), key=len) for series in named)
    return list(names if len(names) > 1 else dict.fromkeys(in_full))


def _get_names(series: Series) -> set[str]:
    return {_normalize(name) for name in (series.code, *series.aliases)}


def _normalize(name: str) -> str:
    return " ".join(name.casefold().split())


def _format_values(found: Iterable[Observation]) -> str:
    return join_words(
        f"{format_number(value.value)}{f' ({value.base})' if value.base else ''} in {value.file}"
        for value in found
    )


def _make_error(rule: str, text: str, mend: str) -> VertragsgenError:
    return VertragsgenError(Finding(rule, text, mend))
