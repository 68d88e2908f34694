"""Checks formulas and factors for mistakes, and for completeness (§ 24 Abs. 4 AVBFernwärmeV)."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from vertragsgen.expressions.formula import Sum, Variable, list_names, walk
from vertragsgen.findings import Finding, suggest
from vertragsgen.german.dates import DayOfYear
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.inputs.validation import bad_value, missing_field, unknown_field
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.formulas import Factor, PriceFormula, Window
from vertragsgen.pricing.model.positions import NewPrice, Position
from vertragsgen.pricing.validation.common import make_conflict, refuse_keys
from vertragsgen.pricing.validation.positions import iter_variants

NORM = "§ 24 Abs. 4 AVBFernwärmeV"
_SERIES_KEYS = ("reihe", "basis", "zeitraum", "wechsel")
# A formula must hold for any price that an order gives.
_ANY_PRICE = Decimal(100)


def check_formulas(
    file: TariffFile, escalations: Mapping[str, Escalation], is_signed: bool
) -> Iterator[Finding]:
    variants = list(iter_variants(file))
    for symbol, factor in file.faktoren.items():
        is_used = any(symbol in escalation.factors for escalation in escalations.values())
        yield from _check_series_changes(factor, f"faktoren.{symbol}")
        if is_used or not factor.fuer_vorvertraege:
            yield from _check_factor(factor, f"faktoren.{symbol}")
        elif not factor.reihe and not factor.werte:
            yield _make_incomplete(f"faktoren.{symbol}.reihe", "die Indexreihe")
        if symbol in escalations:
            text = f"{quoted(symbol)} bezeichnet schon eine Formel."
            yield make_conflict(f"faktoren.{symbol}", text, "Wählen Sie ein anderes Zeichen.")
        elif not is_used and not factor.fuer_vorvertraege:
            yield _make_unused(f"faktoren.{symbol}", f"Keine Formel verwendet {quoted(symbol)}.")
    for symbol, escalation in escalations.items():
        field = f"formeln.{symbol}"
        users = {place: variant for place, variant in variants if variant.formel == symbol}
        if not users:
            yield _make_unused(field, f"Keine Position nennt „formel: {symbol}“.")
        yield from _check_schedule(escalation.rule, field)
        incomplete = list(_check_symbols(escalation, field))
        yield from incomplete
        if not incomplete:
            yield from _check_rounding(escalation, field)
            yield from _check_open_bases(escalation, escalations)
            for place, variant in users.items():
                if variant.prozent_von:
                    continue
                try:
                    yield from _check_base_price(escalation, variant, place, is_signed)
                except BadValueError as error:
                    yield bad_value(error, f"{field}.formel")
                for number, new in enumerate(variant.neue_preise, 1):
                    entry = f"{place}.neue_preise.{number}"
                    yield from check_new_base(escalation, variant, new, entry)


def check_new_base(
    escalation: Escalation, position: Position, new: NewPrice, field: str
) -> Iterator[Finding]:
    """Check that a new price names all its base values, and that the formula gives it at them."""
    if not escalation.uses_price:
        yield make_conflict(field, f"{quoted(position.name)} ergibt sich allein aus einer Formel.")
        return
    needed = escalation.rebased_factors
    allowed = [s for s, factor in escalation.factors.items() if not factor.is_constant]
    faults = [
        missing_field(f"{field}.basiswerte.{symbol}", "Der Basiswert, der zum neuen Preis gehört")
        for symbol in needed
        if symbol not in new.basiswerte
    ]
    faults += (
        unknown_field(f"{field}.basiswerte.{symbol}", suggest(symbol, allowed))
        for symbol in new.basiswerte
        if symbol not in allowed
    )
    terms = position.apply_new_prices(new.ab)
    if terms.price is None and not terms.auf_anfrage and not terms.bands:
        faults.append(missing_field(f"{field}.netto", "Der neue Preis"))
    yield from faults
    prices = (priced.price for rate in terms.rates for priced in rate.bands or (rate,))
    try:
        for price in () if faults else prices:
            if isinstance(price, Decimal):
                escalation.rebase(new).derive_base_price(price)
    except BadValueError as error:
        yield bad_value(error, field)


def _make_unused(field: str, text: str) -> Finding:
    mend = "Entfernen oder verwenden Sie den Eintrag."
    return Finding("formel-ungenutzt", text, mend, field=field)


def _make_incomplete(field: str, what: str) -> Finding:
    text = f"Dem Faktor fehlt {what}; eine Preisformel muss ihre Faktoren vollständig ausweisen."
    mend = f"Geben Sie „{field.rpartition('.')[2]}“ an."
    return Finding("faktor-unvollstaendig", text, mend, field=field, norm=NORM)


def _check_factor(factor: Factor, field: str) -> Iterator[Finding]:
    if factor.is_constant or factor.werte:
        key = "wert" if factor.is_constant else "werte"
        needless = (*_SERIES_KEYS, *(("werte", "basiswert") if factor.is_constant else ()))
        for other in (other for other in needless if other in factor.model_fields_set):
            yield make_conflict(f"{field}.{other}", f"„{other}“ passt nicht zu „{key}“.")
    else:
        if not factor.reihe:
            yield _make_incomplete(f"{field}.reihe", "die Indexreihe")
        if factor.zeitraum:
            yield from _check_window(factor.zeitraum, f"{field}.zeitraum")
        else:
            yield _make_incomplete(f"{field}.zeitraum", "der Zeitraum seiner Werte")
    if not factor.is_constant and not factor.quelle:
        yield _make_incomplete(f"{field}.quelle", "die Quelle")
    if factor.basiswert not in ("unterschrift", "lieferbeginn"):
        why = "zu einem Basiswert, der nicht aus dem Index kommt"
        yield from refuse_keys(factor, field, ("basiswert_aus", "basistag"), why)
    elif factor.werte:
        yield from refuse_keys(factor, field, ("basiswert_aus",), "zu „werte“")
    elif factor.basiswert_aus:
        yield from _check_window(factor.basiswert_aus, f"{field}.basiswert_aus")
    if factor.is_open:
        yield from refuse_keys(factor, field, ("basiszeitraum",), f"zu „{factor.basiswert}“")


def _check_open_bases(
    escalation: Escalation, escalations: Mapping[str, Escalation]
) -> Iterator[Finding]:
    """Check that the price before the first adjustment needs no contract's own base value."""
    for symbol in (s for s, factor in escalation.factors.items() if factor.is_open):
        field, factor = f"faktoren.{symbol}.basiswert", escalation.factors[symbol]
        if escalation.rule.ab:
            text = (
                f"Mit „ab“ zählen für {escalation.symbol} auch Anpassungen vor dem Vertrag; "
                "das passt nicht zu einem eigenen Basiswert."
            )
            yield make_conflict(field, text, "Entfernen Sie „ab“, oder nennen Sie eine Zahl.")
        if escalation.starts_from(symbol):
            text = f"Schon der erste Preis der Formel {escalation.symbol} hängt von diesem Wert ab."
            yield make_conflict(field, text, "Nennen Sie eine Zahl; ein Auftrag kann sie ersetzen.")
        places = {e.rule.rundung.mittel for e in escalations.values() if symbol in e.factors}
        if len(places) > 1 and factor.basiswert != "auf_anfrage":
            text = "Die Formeln runden den Mittelwert dieses Faktors verschieden."
            mend = "Geben Sie ihnen dasselbe „mittel“, oder jeder einen eigenen Faktor."
            yield make_conflict(field, text, mend)


def _check_series_changes(factor: Factor, field: str) -> Iterator[Finding]:
    days = [change.ab for change in factor.wechsel]
    if days != sorted(set(days)):
        text = "Die Wechsel folgen zeitlich nicht aufeinander."
        yield make_conflict(f"{field}.wechsel", text, "Ordnen Sie sie nach „ab“.")
    for number, change in enumerate(factor.wechsel, 1):
        if change.reihe and not change.quelle:
            yield _make_incomplete(f"{field}.wechsel.{number}.quelle", "die Quelle der neuen Reihe")
        if not change.reihe and not change.basis:
            yield missing_field(f"{field}.wechsel.{number}.basis", "Die neue Basis oder Reihe")


def _check_window(window: Window, field: str) -> Iterator[Finding]:
    if len(window.model_fields_set - {"gewichte"}) != 1:
        mend = "Geben Sie genau eines an: monate, quartale, jahre oder letzter_wert."
        yield make_conflict(field, "Der Zeitraum ist nicht eindeutig.", mend)
    if window.gewichte and not (window.monate and all(window.gewichte)):
        mend = "Geben Sie „monate“ an, und für Januar bis Dezember je ein Gewicht über 0."
        yield make_conflict(f"{field}.gewichte", "Die Gewichte sind so nicht anwendbar.", mend)


def _check_schedule(rule: PriceFormula, field: str) -> Iterator[Finding]:
    if len(set(rule.termine)) < len(rule.termine):
        yield make_conflict(f"{field}.termine", "Ein Termin steht doppelt da.")
    if rule.alle_jahre > 1 and len(rule.termine) > 1:
        yield make_conflict(
            f"{field}.alle_jahre", "„alle_jahre“ passt nur zu einem einzigen Termin."
        )
    if rule.ab and DayOfYear(rule.ab.month, rule.ab.day) not in rule.termine:
        mend = "Nennen Sie den Tag der ersten Anpassung."
        yield make_conflict(f"{field}.ab", "Der Tag ist keiner der Termine.", mend)


def _check_symbols(escalation: Escalation, field: str) -> Iterator[Finding]:
    own = escalation.symbol
    variable = (s for s, factor in escalation.all_factors.items() if not factor.is_constant)
    known = [
        f"{own}0",
        f"{own}_alt",
        *escalation.all_factors,
        *(f"{symbol}0" for symbol in variable),
    ]
    for key, expression in zip(("formel", "obergrenze"), escalation.expressions, strict=False):
        for name in list_names(expression):
            ref = escalation.refs.get(name)
            symbol, when = (ref.symbol, ref.when) if ref else ("", "")
            factor = escalation.factors.get(symbol)
            if not symbol or name == own or (factor and factor.is_constant and when != "neu"):
                text = f"Das Zeichen {quoted(name)} ist nicht erklärt."
                mend = f"Erklären Sie es unter „faktoren“. {suggest(name, known)}"
                yield Finding("formel-unbekannt", text, mend, field=f"{field}.{key}", norm=NORM)
            elif factor and factor.base is None and (key == "formel" or when != "neu"):
                yield _make_incomplete(f"faktoren.{symbol}.basiswert", "der Basiswert")


def _check_rounding(escalation: Escalation, field: str) -> Iterator[Finding]:
    rounding = escalation.rule.rundung
    if rounding.faktor is not None and not escalation.has_multiplier:
        text = "Die Formel vervielfacht den Preis mit keinem Faktor, der zu runden wäre."
        yield make_conflict(f"{field}.rundung.faktor", text)
    sums = (part for part in walk(escalation.rule.formel) if isinstance(part, Sum))
    terms = (term for part in sums for _, term in part.terms if not isinstance(term, Variable))
    if rounding.term is not None and not any(map(list_names, terms)):
        yield make_conflict(f"{field}.rundung.term", "Die Formel hat keine Summanden zum Runden.")


def _check_base_price(
    escalation: Escalation, variant: Position, field: str, is_signed: bool
) -> Iterator[Finding]:
    """Check that base values give the base price. A signed one is compared before rounding."""
    if variant.price is None and not variant.auf_anfrage and not variant.bands:
        if escalation.uses_price:
            yield missing_field(f"{field}.netto", "Der Basispreis der Formel")
        escalation.compute_base_price(variant.unit)
    if not escalation.uses_price and (variant.bands or variant.auf_anfrage or variant.zuschlaege):
        text = f"Die Formel enthält {escalation.symbol}0 nicht und ergibt daher nur einen Preis."
        yield make_conflict(f"{field}.formel", text, "Beziehen Sie die Formel auf den Basispreis.")
        return
    for rate in variant.rates:
        for priced in rate.bands or (rate,):
            base = _ANY_PRICE if priced.auf_anfrage else priced.price
            if not isinstance(base, Decimal):
                continue
            values, places = escalation.bind_values(base), escalation.count_places(rate.unit, base)
            result = escalation.apply(values, places, capped=False).price
            if escalation.uses_price:
                core = escalation.compute_core(base)
                if core != base or escalation.has_additions or is_signed:
                    result = core
            if result != base:
                yield Finding(
                    "formel-basispreis",
                    f"Mit den Basiswerten ergibt die Formel {format_number(result)} "
                    f"statt des Basispreises {format_number(base)}.",
                    "Prüfen Sie, ob die Gewichte zusammen 1 ergeben, und die Rundung.",
                    field=f"formeln.{escalation.symbol}.formel",
                    norm=NORM,
                )
                return
