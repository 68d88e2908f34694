"""Computes the values that clauses declare under `werte`."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import TypeVar

from vertragsgen import limits
from vertragsgen.assembly.values import schedules
from vertragsgen.assembly.values.value import (
    Absent,
    Value,
    ValueType,
    amount_value,
    date_value,
    euro_value,
    number_value,
    percent_value,
)
from vertragsgen.clause_library.computed import ComputedSpec, is_path
from vertragsgen.document.blocks import Table
from vertragsgen.expressions.formula import evaluate
from vertragsgen.german.dates import ONE_DAY, parse_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.numbers import format_percent, parse_number, round_half_up
from vertragsgen.german.periods import Period, parse_period
from vertragsgen.pricing import repayment
from vertragsgen.pricing.money import Amount, Tax
from vertragsgen.pricing.vat import vat_rate

_EURO, _PRICE, _DATE = ValueType("amount", "€"), ValueType("price", "€"), ValueType("date")
_VAT_ROUNDING = Decimal("0.05")

Raw = TypeVar("Raw")
Lookup = Callable[[str], Value | Absent]


def computed_types(spec: ComputedSpec) -> dict[str, ValueType]:
    """Return the type of a computed value under "", and the types of its parts under ".name"."""
    match spec.kind:
        case "formel":
            unit = spec.einheit or ("%" if spec.typ == "prozent" else "")
            return {"": _EURO if spec.typ == "betrag" else ValueType("number", unit)}
        case "preis":
            return _price_types("")
        case "abbauplan":
            return {"": ValueType("table"), ".schritt": _EURO, ".ende": _DATE}
        case "ratenplan":
            types = {
                "": ValueType("table"),
                ".zins": ValueType("number", "%"),
                ".erste": _DATE,
                ".letzte": _DATE,
            }
            for part in (".rate", ".letzte_rate", ".summe", ".zinsen"):
                types |= _price_types(part)
            return types
        case _:
            return {"": _DATE}


def _price_types(path: str) -> dict[str, ValueType]:
    return {path: _PRICE} | {f"{path}.{side}": _EURO for side in ("netto", "ust", "brutto")}


def compute(spec: ComputedSpec, lookup: Lookup, consumer: bool) -> Value | Absent:
    """Compute a value. It is absent if an operand is; a wrong operand raises BadValueError."""
    paths = [*spec.paths, *(["lieferbeginn"] if spec.kind == "preis" else [])]
    if spec.rate and spec.zins:
        # A rate that is given sets the interest, and without one the interest sets the rate.
        has_rate = not is_path(spec.rate) or isinstance(lookup(spec.rate), Value)
        unused = spec.zins if has_rate else spec.rate
        paths = [path for path in paths if path != unused]
    found = {path: lookup(path) for path in paths}
    operands = _Operands({path: value for path, value in found.items() if isinstance(value, Value)})
    absent = [value for value in found.values() if isinstance(value, Absent)]
    if not absent:
        return _evaluate(spec, operands, consumer)
    findings = tuple(finding for value in absent for finding in value.findings)
    tables: tuple[Table, ...] = (schedules.empty_instalment_table(),) if spec.ratenplan else ()
    if spec.abbauplan:
        steps = operands.count(spec.schritte) if operands.has(spec.schritte) else 10
        tables = (schedules.empty_reduction_table(steps),)
    return Absent(findings, tables, next((v.pending for v in absent if v.pending), None))


def _evaluate(spec: ComputedSpec, operands: "_Operands", consumer: bool) -> Value:
    if spec.formel is not None:
        exact = evaluate(spec.formel, {path: operands.number(path) for path in spec.paths})
        if exact.adjusted() >= limits.NUMBER_DIGITS:
            raise BadValueError("Das Ergebnis ist zu groß.", "Prüfen Sie die Formel.", "grenze")
        result = round_half_up(exact, spec.stellen)
        if spec.typ == "zahl":
            return number_value(result, spec.einheit or "")
        return euro_value(round_half_up(result)) if spec.typ == "betrag" else percent_value(result)
    if spec.fristende:
        return date_value(operands.period(spec.fristende).last_day(operands.day(spec.ab)))
    if spec.tag_nach:
        return date_value(operands.day(spec.tag_nach) + ONE_DAY)
    if spec.preis:
        tax = Tax(vat_rate(operands.day("lieferbeginn")))
        return amount_value(tax.sides(operands.number(spec.preis)), consumer)
    first_day = operands.day(spec.ab)
    if spec.abbauplan:
        amount, steps = operands.number(spec.abbauplan), operands.count(spec.schritte)
        return schedules.reduction_value(repayment.plan_reductions(amount, steps, first_day))
    tax = Tax(operands.vat_percent(spec.ratenplan, first_day))
    owed, count = operands.amount(spec.ratenplan, tax), operands.count(spec.anzahl)
    if abs(tax.sides(owed.net).gross - owed.gross) > _VAT_ROUNDING:
        raise BadValueError(
            f"{quoted(spec.ratenplan)} trägt nicht durchweg {format_percent(tax.rate)} "
            "Umsatzsteuer; ein Ratenplan rechnet aber mit einem einzigen Satz.",
            "Geben Sie den Positionen dieselbe „ust“, oder verteilen Sie jede für sich auf Raten.",
            "wert-passt-nicht",
        )
    if operands.has(spec.rate):
        plan = repayment.plan_from_rate(owed.net, count, operands.number(spec.rate), first_day)
    else:
        plan = repayment.plan_from_interest(owed.net, count, operands.number(spec.zins), first_day)
    return schedules.instalment_value(plan, owed, tax, consumer)


class _Operands:
    """Reads an operand, which is a path or a literal, as the type that is needed."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self._values = values

    def has(self, operand: str | None) -> bool:
        return bool(operand) and (operand in self._values or not is_path(str(operand)))

    def number(self, operand: str | None) -> Decimal:
        return self._typed(operand, Decimal, parse_number, "keine Zahl")

    def day(self, operand: str | None) -> date:
        return self._typed(operand, date, parse_date, "kein Datum")

    def period(self, operand: str | None) -> Period:
        return self._typed(operand, Period, parse_period, "keine Frist")

    def count(self, operand: str | None) -> int:
        number = self.number(operand)
        if number != int(number) or not 1 <= number <= limits.INSTALMENTS:
            text = f"{quoted(operand)} taugt nicht als Anzahl."
            raise BadValueError(
                text, f"Geben Sie eine ganze Zahl von 1 bis {limits.INSTALMENTS} an."
            )
        return int(number)

    def amount(self, operand: str | None, tax: Tax) -> Amount:
        """Read a price, or a number that is taken as net."""
        net, gross = self._part(operand, "netto"), self._part(operand, "brutto")
        if net is None or gross is None:
            return tax.sides(self.number(operand))
        return Amount(net, gross)

    def vat_percent(self, operand: str | None, day: date) -> Decimal:
        own = self._part(operand, "ust_satz")
        return vat_rate(day) if own is None else own

    def _part(self, operand: str | None, name: str) -> Decimal | None:
        value = self._values.get(str(operand))
        part = value.parts.get(name) if value else None
        return part.raw if part and isinstance(part.raw, Decimal) else None

    def _typed(
        self, operand: str | None, kind: type[Raw], parse: Callable[[object], Raw], is_not: str
    ) -> Raw:
        if operand is None or operand not in self._values:
            return parse(operand)
        raw = self._values[operand].raw
        if kind is Decimal and isinstance(raw, Period):
            raw = Decimal(raw.length)
        if not isinstance(raw, kind):
            mend = "Nennen Sie einen passenden Wert; von einem Preis etwa „.netto“ oder „.brutto“."
            raise BadValueError(f"{quoted(operand)} ist {is_not}.", mend, "wert-passt-nicht")
        return raw
