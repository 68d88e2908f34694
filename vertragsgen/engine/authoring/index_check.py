"""Checks a project's index files against its tariff, before any adjustment needs them."""

from collections.abc import Iterator
from dataclasses import replace

from vertragsgen.findings import Finding, VertragsgenError, closest_match
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_words
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.indices.consistency import check_against_parts
from vertragsgen.pricing.indices.periods import IndexPeriod
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.tariff import Tariff

_RULE = "index-reihe"


@with_decimal_context
def check_index_files(tariff: Tariff, indices: IndexStore) -> list[Finding]:
    """Report series that no file has on the tariff's base, and years that belie their months."""
    weighted = {
        symbol
        for escalation in tariff.escalations.values()
        for symbol in filter(escalation.reacts_to, escalation.variable_factors)
    }
    findings = []
    for symbol, factor in tariff.file.faktoren.items():
        if symbol in weighted and factor.reihe:
            found = _check_series(factor.reihe, factor, indices)
            findings += [replace(finding, field=f"faktoren.{symbol}") for finding in found]
    return tariff.source.locate_all(findings)


def _check_series(code: str, factor: Factor, indices: IndexStore) -> Iterator[Finding]:
    try:
        found = indices.find(code)
    except VertragsgenError as error:
        yield from (replace(finding, rule=_RULE, level="warnung") for finding in error.findings)
        return
    if not found and not factor.wechsel:
        text = f"Die Reihe {quoted(code)} steht in keiner Indexdatei."
        mend = "Legen Sie ihre Werte vor der ersten Preisanpassung in den Ordner „indizes“."
        names = (name for series in indices.series for name in (series.code, *series.aliases))
        if close := closest_match(code, names, 0.75):
            yield Finding(_RULE, text, f"Meinten Sie „{close}“?", "warnung")
        else:
            yield Finding(_RULE, text, mend, "hinweis")
    bases = {series.base for series in found}
    if found and not factor.wechsel and bases.isdisjoint((factor.basis, None)):
        stated = f"nennt {factor.basis}" if factor.basis else "nennt keine"
        text = (
            f"Die Reihe {quoted(code)} steht auf der Basis {join_words(sorted(map(str, bases)))}; "
            f"der Tarif {stated}."
        )
        yield Finding(_RULE, text, "Prüfen Sie „basis“ und „basiswert“.", "warnung")
    for series in found:
        for key, given in series.values.items():
            if fault := check_against_parts(indices, code, IndexPeriod.parse(key), given, None):
                yield fault
