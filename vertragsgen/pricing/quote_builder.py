"""Computes what one customer pays on one day."""

from collections.abc import Container, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from decimal import Decimal
from functools import partial

from msgspec.structs import replace

from vertragsgen.findings import Finding, VertragsgenError, has_errors, raise_on_errors
from vertragsgen.german.dates import FAR_FUTURE
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_euro
from vertragsgen.inputs.fields import number_reader
from vertragsgen.inputs.order import Premises
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.pricing.adjustment import PriceHistory, build_history
from vertragsgen.pricing.agreement import Agreement, PricingInput
from vertragsgen.pricing.base_values import check_open_bases, check_unused_bases
from vertragsgen.pricing.corrections import settle_items, top_up_to_minimum
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import (
    Correction,
    QuoteItem,
    prorate_first_year,
    prorate_free_period,
    sum_lines,
)
from vertragsgen.pricing.model.positions import Position, Rate
from vertragsgen.pricing.model.values import BLANK_PREFIX
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.pricing.own_prices import ON_REQUEST
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.rates import (
    Charge,
    MissingQuantityError,
    NoPriceError,
    UnitPrice,
    build_lines,
    choose_percentage,
    list_percentages,
    list_unit_prices,
)
from vertragsgen.pricing.sums import sum_unit_prices
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.waivers import ContractWaivers, select_waivers

_read_quantity = number_reader(least=0)


@with_decimal_context
def quote(
    tariff: Tariff,
    inputs: PricingInput,
    indices: IndexStore,
    on: date | None = None,
    without: Container[str] = (),
    latest_known: bool = False,
) -> Quote:
    """Compute the prices `on` a day. The default is the latest known at the start of supply.

    Waivers apply only if `on` is given. The positions in `without` are left out.
    """
    return _QuoteBuilder(tariff, inputs, indices, on, latest_known or not on).build(without)


@contextmanager
def collect_errors(findings: list[Finding]) -> Iterator[None]:
    """Add the findings of an error to `findings` and go on, so that all come at once."""
    try:
        yield
    except VertragsgenError as error:
        findings += error.findings


class _QuoteBuilder:
    def __init__(
        self,
        tariff: Tariff,
        inputs: PricingInput,
        indices: IndexStore,
        on: date | None,
        lenient: bool,
    ) -> None:
        self._lenient = lenient
        tariff, findings = inputs.bind(tariff, indices, on)
        self._tariff, self._inputs, self._indices, self._on = tariff, inputs, indices, on
        self._start = inputs.order.lieferbeginn or FAR_FUTURE
        self._day = on or self._start
        waivers = select_waivers(inputs.waivers, inputs.order.vertragsnummer) if on else {}
        self._waivers = ContractWaivers(waivers, tariff, self._start, indices)
        self._histories: dict[Escalation, PriceHistory] = {}
        self._quantities: dict[str, Decimal] = {}
        self._findings = list(findings)

    def build(self, without: Container[str]) -> Quote:
        agreement = Agreement(self._tariff, self._inputs)
        self._findings += agreement.findings
        self._findings += self._waivers.check_positions(agreement.positions, self._day)
        if self._indices.replacing:
            self._findings += self._indices.check_replacements(self._tariff.series)
        if not self._inputs.order.lieferbeginn:
            self._findings.append(missing_field("lieferbeginn", "Erster Tag der Lieferung"))
        items: dict[str, QuoteItem] = {}
        for name, position in agreement.positions.items():
            with collect_errors(self._findings):
                is_priced = not position.sources and name not in without
                if is_priced and (item := self._build_item(name, position)):
                    items[name] = item
        raise_on_errors(self._findings)
        items = self._settle(items)
        self._findings += check_unused_bases(self._inputs.order, self._histories)
        for name, position in agreement.positions.items():
            with collect_errors(self._findings):
                if sources := [items[source] for source in position.sources if source in items]:
                    items[name] = self._build_derived_item(name, position, sources)
        raise_on_errors(self._findings)
        return Quote(
            self._tariff,
            self._day,
            self._start,
            self._inputs.order.datum,
            {name: items[name] for name in agreement.positions if name in items},
            self._quantities,
            tuple(dict.fromkeys(self._findings)),
            agreement.own_prices,
        )

    def _settle(self, items: dict[str, QuoteItem]) -> dict[str, QuoteItem]:
        """Apply percentages and limit deductions. Warn where a deduction is not granted in full."""
        items, first_year = settle_items(items), self._tariff.file.rumpfjahr
        for name, item in items.items():
            if any(correction.cause == "limit" for correction in item.corrections):
                self._findings.append(_warn_of_limit(item))
            elif first_year and item.percentage and self._day == self._start:
                sources = [items[source] for source in item.position.prozent_von if source in items]
                if all(s.part_year and not (s.free or s.last_day) for s in sources):
                    end = item.last_day
                    part = prorate_first_year(first_year, item.entries, self._start, None, end)
                    items[name] = replace(item, part_year=part)
        return items

    def _build_item(self, name: str, position: Position) -> QuoteItem | None:
        last_day = position.endet_nach.last_day(self._start) if position.endet_nach else None
        if last_day and last_day < self._day:
            return None
        if position.prozent_von:
            return self._build_percentage_item(name, position.apply_new_prices(self._day), last_day)
        escalation = self._tariff.find_escalation(position, self._day)
        history = self._get_history(escalation) if escalation else None
        terms = position.apply_new_prices(self._day)
        prices = list_unit_prices(self._tariff, terms, self._day, history)
        item = self._apply_quantities(name, terms, prices, history, last_day)
        if not (waiver := self._waivers.find(name, self._day)):
            return item
        prices = self._waivers.apply(name, position, self._day, prices)
        charged = self._apply_quantities(name, terms, prices, history, last_day)
        if any(line.price.waived_from for line in charged.lines):
            return replace(charged, waiver=waiver, waived_from=item)
        return replace(item, waiver=waiver)

    def _build_percentage_item(
        self, name: str, position: Position, last_day: date | None
    ) -> QuoteItem:
        """Choose the percentage. Its amount follows once all other positions are priced."""
        self._waivers.apply(name, position, self._day, ())
        kind = self._tariff.kind(name)
        get_quantity = partial(self._get_quantity, is_one_off=kind == "einmalig")
        try:
            chosen = choose_percentage(position, get_quantity)
        except NoPriceError as error:
            raise _explain_no_price(name, position, error) from None
        item = QuoteItem(name, position, kind, (), (), sum_lines(()), last_day=last_day)
        return replace(item, percentages=list_percentages(position), percentage=chosen)

    def _apply_quantities(
        self,
        name: str,
        position: Position,
        prices: tuple[UnitPrice, ...],
        history: PriceHistory | None,
        last_day: date | None,
    ) -> QuoteItem:
        rates = () if position.bei_bedarf else position.rates
        get_quantity = partial(self._get_quantity, is_one_off=position.unit.kind == "einmalig")
        for field in (field for rate in rates for field in _list_required_fields(rate)):
            with collect_errors(self._findings):
                get_quantity(field)
        try:
            lines = tuple(
                line for rate in rates for line in build_lines(rate, prices, get_quantity)
            )
        except NoPriceError as error:
            raise _explain_no_price(name, position, error) from None
        kind, first_year = position.unit.kind, self._tariff.file.rumpfjahr
        top_up = top_up_to_minimum(self._tariff, position, lines, self._day)
        entries: tuple[Charge | Correction, ...] = (*lines, *top_up)
        free, part = prorate_free_period(position, entries, self._start), None
        if first_year and kind == "fest" and lines and self._day == self._start:
            part = prorate_first_year(first_year, entries, self._start, free, last_day)
        amount = sum_lines(entries)
        item = QuoteItem(name, position, kind, prices, lines, amount, history, free, last_day, part)
        return replace(item, corrections=top_up) if top_up else item

    def _build_derived_item(
        self, name: str, position: Position, sources: list[QuoteItem]
    ) -> QuoteItem:
        lines = [line for source in sources for line in source.lines]
        if position.mindestbetrag_von:
            source, counted = sources[0].position, sources[0].position.counted_field
            try:
                lines = build_lines(
                    source,
                    sources[0].prices,
                    lambda field: Decimal(0) if field == counted else self._get_quantity(field),
                )
            except NoPriceError as error:
                raise _explain_no_price(sources[0].id, source, error) from None
        corrections = tuple(c for s in sources if position.summe_aus for c in s.corrections)
        amount = sum_lines((*lines, *corrections))
        if amount.is_negative and not all(source.is_deduction for source in sources):
            text = f"Die Summe {quoted(position.name)} wäre negativ: {format_euro(amount.net)}."
            mend = "Nehmen Sie in die Summe alle Beträge auf, die der Nachlass mindert."
            field = f"positionen.{name}.summe_aus"
            raise VertragsgenError(Finding("tarif-widerspruch", text, mend, field=field))
        item = QuoteItem(name, position, self._tariff.kind(name), (), tuple(lines), amount)
        summed = sum_unit_prices(position, sources) if position.summe_aus else ()
        return replace(item, corrections=corrections, summed_prices=summed)

    def _get_history(self, escalation: Escalation) -> PriceHistory:
        if escalation not in self._histories:
            found = PriceHistory(escalation)
            order = self._inputs.order
            notes = list(check_open_bases(self._tariff, escalation, order, self._indices))
            self._findings += notes
            if order.lieferbeginn and not has_errors(notes):
                with collect_errors(self._findings):
                    found = build_history(
                        self._tariff,
                        escalation,
                        self._start,
                        self._day,
                        self._indices,
                        self._lenient,
                    )
            self._findings += found.findings
            self._histories[escalation] = found
        return self._histories[escalation]

    def _get_quantity(self, field: str, is_one_off: bool = False) -> Decimal:
        if is_one_off and field in self._inputs.signed_quantities:
            with suppress(BadValueError):
                return _read_quantity(self._inputs.signed_quantities[field])
        if field.startswith(BLANK_PREFIX):
            given, meaning = self._inputs.blanks.get(field.removeprefix(BLANK_PREFIX)), ""
        else:
            given = getattr(self._inputs.order.objekt, field)
            meaning = Premises.model_fields[field].description or ""
        if given is None:
            raise MissingQuantityError(missing_field(_qualify_field(field), meaning))
        try:
            self._quantities[field] = _read_quantity(given)
        except BadValueError as error:
            raise VertragsgenError(bad_value(error, _qualify_field(field))) from None
        return self._quantities[field]


def _list_required_fields(rate: Rate) -> list[str]:
    """List the quantities that a rate always needs, to report all missing ones at once."""
    counted = None if any(band.pauschal for band in rate.ranges) else rate.counted_field
    return [field for field in (rate.band_field if rate.bands else None, counted) if field]


def _qualify_field(field: str) -> str:
    return field if "." in field or field == "lieferbeginn" else f"objekt.{field}"


def _explain_no_price(name: str, position: Position, error: NoPriceError) -> VertragsgenError:
    text = f"Der Tarif nennt bei der Position {quoted(position.name)} {error.text}."
    place, unit = f"preise.{name}", "%" if position.prozent_von else position.unit.text
    is_divided = position.zonen or position.saisons
    if is_divided and error.is_on_request and any(band.auf_anfrage for band in position.bands):
        place += f".{ON_REQUEST}"
    mend = f"Tragen Sie den vereinbarten Preis in {unit} unter {place} ein."
    if position.zonen and not error.is_on_request:
        mend += " Er gilt dann für die ganze Menge, auch in den Zonen darunter."
    field = _qualify_field(error.field) if error.field else f"preise.{name}"
    return VertragsgenError(Finding(error.rule, text, error.mend or mend, field=field))


def _warn_of_limit(item: QuoteItem) -> Finding:
    costs = "die einmaligen Kosten" if item.kind == "einmalig" else "die Jahreskosten"
    granted = format_euro(item.amount.negate().net)
    text = f"{quoted(item.position.name)} übersteigt {costs}; abgezogen werden {granted} netto."
    mend = "Der Rest wird nicht ausgezahlt. Prüfen Sie den Betrag und seine Einheit."
    return Finding("nachlass-begrenzt", text, mend, "warnung", f"preise.{item.id}")
