"""What one customer pays on one day."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import FAR_FUTURE
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import number_reader
from vertragsgen.inputs.order import Premises
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.pricing.adjustment import Course, course
from vertragsgen.pricing.case import Agreement, Case
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import Item, amount_of, free_stretch, part_year
from vertragsgen.pricing.model.positions import Position, Rate
from vertragsgen.pricing.model.values import BLANK_PREFIX
from vertragsgen.pricing.money import Amount, added, with_decimal_context
from vertragsgen.pricing.rates import Line, UnpricedError, lines_of, price_list
from vertragsgen.pricing.schedule import next_adjustment
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import Kind

_read_quantity = number_reader(least=0)


@dataclass(frozen=True)
class Quote:
    """The regular prices: a free period is stated beside them, not taken off."""

    tariff: Tariff
    day: date
    start: date
    signed: date | None
    items: Mapping[str, Item]
    quantities: Mapping[str, Decimal]
    """Those of the order that the prices rest on, by field."""
    findings: tuple[Finding, ...]

    def counted(self, *kinds: Kind) -> list[Item]:
        return [i for i in self.items.values() if i.position.is_in_total and i.kind in kinds]

    @with_decimal_context
    def total(self, *kinds: Kind) -> Amount:
        return amount_of(line for item in self.counted(*kinds) for line in item.lines)

    @cached_property
    def yearly(self) -> Amount:
        return self.total("fest", "verbrauch")

    @cached_property
    @with_decimal_context
    def abschlag(self) -> Amount:
        return self.yearly.per_month()

    @property
    @with_decimal_context
    def per_kwh(self) -> Amount:
        """The sum of all prices per kWh, in ct."""
        return added(item.per_kwh for item in self.counted("verbrauch"))

    @property
    def has_minimum_take(self) -> bool:
        return any(r.mindestmenge for i in self.counted("verbrauch") for r in i.position.rates)

    def next_change(self, course: Course) -> date:
        """The next adjustment that is not yet in the price."""
        return course.pending or next_adjustment(course.escalation.rule, self.start, self.day)


@with_decimal_context
def quote(tariff: Tariff, case: Case, indices: IndexStore, on: date | None = None) -> Quote:
    """The prices in force `on` a day; without one, the latest known at the start of supply."""
    return _Quoting(tariff, case, indices, on).quote()


class _AlreadyReportedError(Exception):
    """A position cannot be priced, and the findings say why."""


class _Quoting:
    def __init__(self, tariff: Tariff, case: Case, indices: IndexStore, on: date | None) -> None:
        self._tariff, self._case, self._indices, self._on = tariff, case, indices, on
        self._start = case.order.lieferbeginn or FAR_FUTURE
        self._day = on or self._start
        self._courses: dict[str, Course] = {}
        self._quantities: dict[str, Decimal] = {}
        self._findings: list[Finding] = []

    def quote(self) -> Quote:
        agreement = Agreement(self._tariff, self._case)
        self._findings += agreement.findings
        if self._indices.replacing:
            self._findings += self._indices.idle_replacements(self._tariff.series)
        if not self._case.order.lieferbeginn:
            self._findings.append(missing_field("lieferbeginn", "Erster Tag der Lieferung"))
        items: dict[str, Item] = {}
        for name, position in agreement.positions.items():
            with suppress(_AlreadyReportedError):
                if not position.sources and (item := self._item(name, position)):
                    items[name] = item
        raise_on_errors(self._findings)
        for name, position in agreement.positions.items():
            with suppress(_AlreadyReportedError):
                if sources := [items[source] for source in position.sources if source in items]:
                    items[name] = self._restating(name, position, sources)
        raise_on_errors(self._findings)
        return Quote(
            self._tariff,
            self._day,
            self._start,
            self._case.order.datum,
            {name: items[name] for name in agreement.positions if name in items},
            self._quantities,
            tuple(dict.fromkeys(self._findings)),
        )

    def _item(self, name: str, position: Position) -> Item | None:
        last_day = position.endet_nach.last_day(self._start) if position.endet_nach else None
        if last_day and last_day < self._day:
            return None
        adjusted = self._course(position.formel) if position.formel else None
        try:
            prices = price_list(self._tariff, position, self._day, adjusted)
        except VertragsgenError as error:
            raise self._report(*error.findings) from None
        rates = () if position.bei_bedarf else position.rates
        for field in (field for rate in rates for field in _fields_always_needed(rate)):
            with suppress(_AlreadyReportedError):
                self._quantity(field)
        try:
            lines = tuple(line for rate in rates for line in lines_of(rate, prices, self._quantity))
        except UnpricedError as error:
            raise self._report(_unpriced(name, position, error)) from None
        kind, first_year = position.unit.kind, self._tariff.file.rumpfjahr
        free, part = free_stretch(position, lines, self._start), None
        if first_year and kind == "fest" and lines and self._day == self._start:
            part = part_year(first_year, lines, self._start, free, last_day)
        amount = amount_of(lines)
        return Item(name, position, kind, prices, lines, amount, adjusted, free, last_day, part)

    def _restating(self, name: str, position: Position, sources: list[Item]) -> Item:
        lines: list[Line] = [line for source in sources for line in source.lines]
        if position.mindestbetrag_von:
            source, counted = sources[0].position, sources[0].position.counted_field
            try:
                lines = lines_of(
                    source,
                    sources[0].prices,
                    lambda field: Decimal(0) if field == counted else self._quantity(field),
                )
            except UnpricedError as error:
                raise self._report(_unpriced(sources[0].id, source, error)) from None
        return Item(name, position, self._tariff.kind(name), (), tuple(lines), amount_of(lines))

    def _course(self, symbol: str) -> Course:
        if symbol not in self._courses:
            found = Course(self._tariff.escalations[symbol])
            if self._case.order.lieferbeginn:
                try:
                    found = course(
                        self._tariff, symbol, self._start, self._day, self._indices, not self._on
                    )
                except VertragsgenError as error:
                    self._findings += error.findings
            self._findings += found.findings
            self._courses[symbol] = found
        return self._courses[symbol]

    def _quantity(self, field: str) -> Decimal:
        if field.startswith(BLANK_PREFIX):
            given, meaning = self._case.blanks.get(field.removeprefix(BLANK_PREFIX)), ""
        else:
            given = getattr(self._case.order.objekt, field)
            meaning = Premises.model_fields[field].description or ""
        if given is None:
            raise self._report(missing_field(_path(field), meaning))
        try:
            self._quantities[field] = _read_quantity(given)
        except BadValueError as error:
            raise self._report(bad_value(error, _path(field))) from None
        return self._quantities[field]

    def _report(self, *findings: Finding) -> _AlreadyReportedError:
        self._findings += findings
        return _AlreadyReportedError()


def _fields_always_needed(rate: Rate) -> list[str]:
    """Asked for beforehand, so that all that are absent are reported at once."""
    counted = None if any(band.pauschal for band in rate.bands) else rate.counted_field
    return [field for field in (rate.band_field if rate.bands else None, counted) if field]


def _path(field: str) -> str:
    return field if "." in field or field == "lieferbeginn" else f"objekt.{field}"


def _unpriced(name: str, position: Position, error: UnpricedError) -> Finding:
    text = f"Der Tarif nennt bei der Position {quoted(position.name)} {error.text}."
    mend = f"Tragen Sie den vereinbarten Preis in {position.unit.text} unter preise.{name} ein."
    field = _path(error.field) if error.field else f"preise.{name}"
    return Finding(error.rule, text, error.mend or mend, field=field)
