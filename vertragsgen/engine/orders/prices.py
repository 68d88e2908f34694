"""The second stage: computes an order's prices."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Any

from msgspec.structs import replace

from vertragsgen.assembly.lookup.context import ClauseData
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.prices import ChangeView, PriceView, is_price_path
from vertragsgen.assembly.values.fields import first_term_deadlines
from vertragsgen.checks.rules.price_wording import abschlag_wording, find_monthly_abschlaege
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.clause_library.syntax import Guards
from vertragsgen.engine.orders.context import OrderContext, StageResult
from vertragsgen.engine.orders.history import current_deadlines
from vertragsgen.expressions.conditions import Atom, iter_atoms, simplify
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.law.term import ContractTerm
from vertragsgen.pricing.agreement import PricingInput
from vertragsgen.pricing.change import PriceChange, find_price_change
from vertragsgen.pricing.money import MONTHS
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.quote_builder import quote
from vertragsgen.pricing.serialization import serialize_quote
from vertragsgen.pricing.units import CONSUMPTIONS


class PriceResult(StageResult, frozen=True):
    quote: Quote | None = None
    """The prices. None if they were not asked for, or if the findings say why there are none."""
    change: PriceChange | None = None

    @property
    def fields(self) -> set[str]:
        """The quantities in the order that the prices rest on."""
        quantities = self.quote.quantities if self.quote else ()
        return {field if "." in field else f"objekt.{field}" for field in quantities}


def price_order(
    context: OrderContext, on: date | None = None, waive: bool = True, latest_known: bool = False
) -> PriceResult:
    """Compute the prices in force on a day, or else at the start of supply.

    On a given day the project's waivers apply, unless `waive` is False, as for a text to be signed.
    """
    scope = Scope(context.clause_data())
    case = _complete_case(context, scope, waive)
    try:
        priced = quote(context.tariff, case, context.project.indices, on, latest_known=latest_known)
    except VertragsgenError as error:
        return PriceResult(_locate_waivers(context, error.findings), scope.usage())
    findings = _locate_waivers(context, priced.findings)
    if context.precontract:
        promised = _without_own_prices(context, on) if context.order.preise else priced
        findings += tuple(context.precontract.broken_promises(priced, promised))
        indices = context.project.indices
        findings += tuple(context.precontract.check_base_values(context.order, indices, priced))
    return PriceResult(findings, scope.usage(), priced)


def price_in_force(context: OrderContext, day: date, for_signing: bool = False) -> PriceResult:
    """Compute the prices of a day, or those of the start of supply if that is still ahead.

    A text `for_signing` leaves waivers out, and may be written before the day's indices are out.
    """
    has_begun = day >= (context.order.lieferbeginn or day)
    return price_order(context, day if has_begun else None, not for_signing, for_signing)


def price_order_change(context: OrderContext, on: date) -> PriceResult:
    """Compute how the prices change on a day. The result has no quote if none changes."""
    scope = Scope(context.clause_data())
    case = _complete_case(context, scope, waive=True)
    try:
        change = find_price_change(context.tariff, case, context.project.indices, on)
    except VertragsgenError as error:
        return PriceResult(_locate_waivers(context, error.findings), scope.usage())
    if not change:
        return PriceResult((), scope.usage())
    findings = _locate_waivers(context, change.new.findings)
    if any(item.waived_from for item in change.new.items.values()):
        findings += tuple(_check_letter_wording(context.project.contract))
    result = PriceResult(findings, scope.usage(), change.new, change)
    wording = check_abschlag_wording(context, result, "preisanpassung")
    return replace(result, findings=(*findings, *wording))


def check_abschlag_wording(
    context: OrderContext, prices: PriceResult, letter: str
) -> Iterator[Finding]:
    """Refuse a letter whose clause, or one that it prints, calls fewer Abschläge monthly."""
    if (count := context.tariff.file.abschlaege) == MONTHS or not prices.quote:
        return
    scope, waiting = Scope(with_prices(context, prices)), [letter]
    found: dict[str, Clause] = {}
    while waiting:
        for clause in context.project.contract.listed((waiting.pop(),)):
            found[clause.id] = clause
            named = (*(include.clause for include, _ in clause.includes), *clause.front.anlagen)
            waiting += (name for name in named if name not in found)

    def may_hold(guards: Guards) -> bool:
        # Only the letter's own stage knows its other values.
        return all(simplify(guard.condition, decide) is not False for guard in guards)

    def decide(atom: Atom) -> bool | None:
        return scope.decide(atom) if is_price_path(atom.name) else None

    violations = find_monthly_abschlaege(found.values(), count, may_hold)
    yield from map(abschlag_wording.finding, violations)


def _complete_case(context: OrderContext, scope: Scope, waive: bool) -> PricingInput:
    """Add the project's waivers, and the quantities by which the connection was paid."""
    case = replace(pricing_case(scope), waivers=context.project.settings.verzicht if waive else ())
    signed = context.signed
    # Only `prices` may try another quantity on a record that nothing has followed.
    if not signed or not (signed.applied or signed.history.order or not waive):
        return case
    order = signed.history.part("auftrag")
    blanks = {f"angaben.{name}": value for name, value in order.part("angaben").data.items()}
    return replace(case, signed_quantities={**order.part("objekt").data, **blanks})


def _locate_waivers(context: OrderContext, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    locate = context.project.source.locate
    return tuple(locate(f) if (f.field or "").startswith("verzicht.") else f for f in findings)


def _check_letter_wording(contract: ContractType) -> Iterator[Finding]:
    """Refuse wording that knows no waiver, as it would call a waived price the agreed one."""
    for letter in contract.listed(("preisanpassung",)):
        if not _asks_for_waiver(contract, letter):
            yield Finding(
                "verzicht-wortlaut",
                "Für diesen Vertrag gilt ein Verzicht, aber der Brief erwähnt ihn nicht.",
                "Ergänzen Sie einen Absatz unter „wenn anpassung.verzicht“ wie im mitgelieferten "
                "Brief, oder entfernen Sie Ihre Kopie.",
                file=letter.file,
            )


def _asks_for_waiver(contract: ContractType, clause: Clause) -> bool:
    atoms = (atom for guard, _ in clause.alternatives for atom in iter_atoms(guard.condition))
    included = contract.listed(tuple(include.clause for include, _ in clause.includes))
    return any(atom.name == "anpassung.verzicht" for atom in atoms) or any(
        _asks_for_waiver(contract, inner) for inner in included
    )


def pricing_case(scope: Scope) -> PricingInput:
    """Describe an order as the tariff's conditions and quantities ask for it."""
    return PricingInput(
        scope.order,
        lambda atom: bool(scope.decide(atom)),
        scope.data.parsed.blanks,
        is_precontract=scope.contract.layout.vorvertrag,
    )


def with_prices(context: OrderContext, prices: PriceResult) -> ClauseData:
    """Return what clauses can print of an order and its prices."""
    data, consumer = context.clause_data(), context.order.kunde.is_consumer
    if not (priced := prices.quote):
        return data
    view = PriceView(context.tariff, priced, consumer, priced.day, context.project.indices)
    last_day = context.signed.agreed_end if context.signed else None
    change = prices.change and ChangeView(
        prices.change, consumer, last_day, _list_billed_uses(context, priced)
    )
    return replace(data, prices=view, change=change)


def _list_billed_uses(context: OrderContext, priced: Quote) -> list[str]:
    """List the consumptions that a signed contract's prices take from a list or an order.

    List none if all of them are as signed.
    """
    if not context.signed:
        return []
    planned = context.signed.order.part("objekt").data
    used = (name for name in CONSUMPTIONS if name in priced.quantities)
    given = [name for name in used if any(e.has(f"objekt.{name}") for e in context.layers[1:])]
    with suppress(InvalidOperation):
        if all(Decimal(str(planned.get(name))) == priced.quantities[name] for name in given):
            return []
    return given


def price_data(context: OrderContext, prices: PriceResult) -> dict[str, Any]:
    """Return the prices and deadlines as `prices --json` prints them."""
    if not prices.quote:
        return {}
    deadlines: dict[str, Any] = first_term_deadlines(context.order)
    if context.on and (current := _current_deadlines(context, context.on)):
        deadlines["aktuell"] = current
    named = {"tarif": context.order.tarif} if context.order.tarif else {}
    return serialize_quote(prices.quote) | named | {"fristen": deadlines}


def _current_deadlines(context: OrderContext, day: date) -> dict[str, date | None]:
    if context.signed:
        return context.signed.deadlines(day)
    order, end = context.order, first_term_deadlines(context.order).get("vertragsende")
    if not end or context.project.contract.layout.vorvertrag:
        return {}
    return current_deadlines(
        ContractTerm(end, order.verlaengerung_jahre, order.kuendigungsfrist_monate), day
    )


def _without_own_prices(context: OrderContext, on: date | None) -> Quote | None:
    parsed = replace(context.parsed, order=context.order.model_copy(update={"preise": {}}))
    scope = Scope(replace(context.clause_data(), parsed=parsed))
    # Where the pre-contract has no price for this object, it promised none.
    with suppress(VertragsgenError):
        return quote(context.tariff, pricing_case(scope), context.project.indices, on)
    return None
