"""Gives a tariff one contract's own base values: from its order, or from the index."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import count_places
from vertragsgen.inputs.fields import number_reader
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import bad_value, missing_field, unknown_field
from vertragsgen.pricing.escalation import BASE_PLACES, Escalation
from vertragsgen.pricing.factor_values import (
    MISSING_INDEX_RULE,
    describe_periods,
    read_base_value,
)
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.model.formulas import Factor
from vertragsgen.pricing.model.positions import PriceTerms
from vertragsgen.pricing.money import round_to, with_decimal_context
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.validation.formulas import check_formulas

_Bound = tuple[Tariff, tuple[Finding, ...]]
_Terms = TypeVar("_Terms", bound=PriceTerms)
_AGREED = "Vereinbarung in diesem Vertrag"
_FIXED: dict[str, Any] = {"basistag": None, "basiswert_aus": None, "eigener_basiswert": True}


def list_base_factors(tariff: Tariff) -> dict[str, Factor]:
    """List the factors for which an order can give its own base value."""
    used = (entry for escalation in tariff.escalations.values() for entry in escalation.factors)
    factors = {symbol: tariff.file.faktoren[symbol] for symbol in used}
    return {symbol: factor for symbol, factor in factors.items() if factor.basiswert is not None}


def bind_base_values(
    tariff: Tariff,
    order: OrderFields,
    indices: IndexStore | None,
    on: date | None = None,
    is_precontract: bool = False,
) -> _Bound:
    """Return the tariff with the contract's base values, and the faults of the order's own.

    A value from the index stays open while it could still change, unless prices `on` a day need it.
    Binding a tariff again changes nothing.
    """
    findings: tuple[Finding, ...] = ()
    if order.basiswerte:
        values, findings = _read_given(tariff, order.basiswerte)
        if values:
            tariff, faults = _apply_given(tariff, values, order.lieferbeginn or date.max)
            findings += faults
    if not any(factor.is_open for factor in tariff.file.faktoren.values()):
        return tariff, findings
    start = None if is_precontract and not on else order.lieferbeginn
    tariff, warnings = _read_from_index(tariff, order.datum, start, indices, on)
    return tariff, findings + warnings


def check_open_bases(
    tariff: Tariff, escalation: Escalation, order: OrderFields, indices: IndexStore
) -> Iterator[Finding]:
    """Report the base values that a formula still lacks. One that is not published is a note."""
    for symbol in escalation.open_factors:
        factor = escalation.factors[symbol]
        if factor.basiswert == "auf_anfrage":
            yield missing_field(f"basiswerte.{symbol}", f"Basiswert für {factor.name}")
        elif factor.basiswert == "unterschrift" and not factor.basistag:
            yield missing_field("datum", "Datum des Vertrags")
        elif errors := _find_errors(factor, indices):
            field = f"faktoren.{symbol}"
            yield from (tariff.source.locate(replace(error, field=field)) for error in errors)
        elif order.lieferbeginn:
            text = (
                f"Der Basiswert von {symbol} steht noch nicht fest; der Vertrag nennt, wie er "
                "bestimmt wird."
            )
            mend = "Er wird aus den Indexdateien gelesen, sobald eine Anpassung ihn braucht."
            yield Finding("basiswert-offen", text, mend, "hinweis")


def check_unused_bases(order: OrderFields, used: Iterable[Escalation]) -> Iterator[Finding]:
    symbols = {symbol for escalation in used for symbol in escalation.factors}
    for symbol, given in order.basiswerte.items():
        if symbol not in symbols and not is_absent(given):
            text = f"Keine Formel dieses Vertrags verwendet {quoted(symbol)}."
            mend = "Der Basiswert bleibt unbeachtet."
            yield Finding("preis-ungenutzt", text, mend, "hinweis", f"basiswerte.{symbol}")


def _find_errors(factor: Factor, indices: IndexStore) -> list[Finding]:
    """Find what is wrong with an open base, other than that its values are not out yet."""
    if not factor.basistag:
        return []
    try:
        read_base_value(factor, None, indices)
    except VertragsgenError as error:
        return [finding for finding in error.findings if finding.rule != MISSING_INDEX_RULE]
    return []


def _read_given(
    tariff: Tariff, given: Mapping[str, object]
) -> tuple[tuple[tuple[str, str], ...], tuple[Finding, ...]]:
    factors, values, findings = list_base_factors(tariff), [], []
    for symbol, value in ((s, v) for s, v in given.items() if not is_absent(v)):
        field = f"basiswerte.{symbol}"
        if symbol not in factors:
            mend = suggest(symbol, factors) if factors else "Der Tarif hat keine Basiswerte."
            findings.append(unknown_field(field, mend))
            continue
        factor = factors[symbol]
        bounds = {"above": 0} if factor.basis else {"least": 0}
        try:
            # 120 equals 120,0 but is printed otherwise, so the key is the text.
            values.append((symbol, str(number_reader(factor.einheit or "", **bounds)(value))))
        except BadValueError as error:
            findings.append(bad_value(error, field))
    return tuple(values), tuple(findings)


@lru_cache(maxsize=256)
@with_decimal_context
def _apply_given(tariff: Tariff, given: tuple[tuple[str, str], ...], start: date) -> _Bound:
    values = {symbol: Decimal(text) for symbol, text in given}

    def rebase(terms: _Terms) -> _Terms:
        """Let the values hold for a new price that is in force when supply begins, too."""
        entries = []
        for new in terms.neue_preise:
            own = {s: values.get(s, value) for s, value in new.basiswerte.items()}
            update = {"basiswerte": own, "basiszeitraum": _AGREED}
            is_changed = new.ab <= start and own != new.basiswerte
            entries.append(new.model_copy(update=update) if is_changed else new)
        return terms.model_copy(update={"neue_preise": tuple(entries)}) if entries else terms

    factors = dict(tariff.file.faktoren)
    for symbol, value in values.items():
        if factors[symbol].basiswert != value:
            update = _FIXED | {"basiswert": value, "basiszeitraum": _AGREED}
            factors[symbol] = factors[symbol].model_copy(update=update)
    positions = {
        name: rebase(p).model_copy(update={"faelle": tuple(map(rebase, p.faelle))})
        for name, p in tariff.positions.items()
    }
    file = tariff.file.model_copy(update={"faktoren": factors, "positionen": positions})
    if file == tariff.file:
        return tariff, ()
    bound = Tariff(file, tariff.source)
    if fault := next(check_formulas(file, bound.escalations, is_signed=True), None):
        mend = "Prüfen Sie den Basiswert, und ob die Formel mit ihm den Basispreis ergibt."
        return tariff, (replace(fault, mend=mend, field=f"basiswerte.{given[0][0]}"),)
    return bound, ()


@lru_cache(maxsize=256)
@with_decimal_context
def _read_from_index(
    tariff: Tariff,
    signed: date | None,
    start: date | None,
    indices: IndexStore | None,
    on: date | None,
) -> _Bound:
    factors, warnings = dict(tariff.file.faktoren), list[Finding]()
    for symbol, factor in list_base_factors(tariff).items():
        # A pre-contract's day of signing is kept; its Lieferbeginn is not.
        days = {"unterschrift": factor.basistag or signed, "lieferbeginn": start}
        if not factor.is_open or not (day := days.get(str(factor.basiswert))):
            continue
        factors[symbol] = factor = factor.model_copy(update={"basistag": day})
        window = factor.basiswert_aus or factor.zeitraum
        is_latest = not window or window.letzter_wert is not None
        if indices is None or (is_latest and day > (on or signed or date.min)):
            continue
        rule = next(e.rule for e in tariff.escalations.values() if symbol in e.factors)
        try:
            found = read_base_value(factor, rule.rundung.mittel, indices)
        except VertragsgenError:  # It is reported for the contracts whose prices need it.
            continue
        if found.is_stale or any(entry.observation.provisional for entry in found.entries):
            if not on:
                continue
            warnings.append(_warn_of_unsettled(symbol, day, found.is_stale))
        value = round_to(found.value, min(count_places(found.value), BASE_PLACES))
        origin = describe_periods(found) if found.entries else f"Wert am {format_short_date(day)}"
        update = _FIXED | {"basiswert": value, "basiszeitraum": origin}
        factors[symbol] = factor.model_copy(update=update)
    if factors == tariff.file.faktoren:
        return tariff, ()
    return Tariff(tariff.file.model_copy(update={"faktoren": factors}), tariff.source), (*warnings,)


def _warn_of_unsettled(symbol: str, day: date, is_stale: bool) -> Finding:
    why = "einem über ein Jahr alten Wert" if is_stale else "vorläufigen Werten"
    text = f"Der Basiswert von {symbol} zum {format_short_date(day)} beruht auf {why}."
    rule = "index-veraltet" if is_stale else "index-vorlaeufig"
    return Finding(rule, text, "Laden Sie die endgültigen Werte der Reihe.", "warnung")
