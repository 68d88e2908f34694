"""Compares a signed contract with what it is to become, and checks the change."""

from collections.abc import Collection
from dataclasses import replace as replace_quote
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText, assemble_contract
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.checks.rules import RULES
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.clause_library.options import Choice, Option
from vertragsgen.engine.documents.after_signing import (
    contract_fields,
    current_wording,
    read_edits,
    warn_of_pending,
)
from vertragsgen.engine.documents.amendment import comparison, rules
from vertragsgen.engine.documents.amendment.comparison import Comparison, recorded_fields
from vertragsgen.engine.documents.amendment.tariff_changes import tariff_difference
from vertragsgen.engine.documents.amendment.wording_changes import (
    WordingChanges,
    find_wording_changes,
)
from vertragsgen.engine.orders.context import OrderContext, read_signed
from vertragsgen.engine.orders.history import Change, SignedContract, apply_change
from vertragsgen.engine.orders.prices import PriceResult, price_in_force, with_prices
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.units import CONSUMPTIONS

_FOLLOW_CAPACITY = {rules.CAPACITY, "objekt.durchfluss_lh", *(f"objekt.{n}" for n in CONSUMPTIONS)}


class Amendment(Struct, frozen=True):
    """All that a Nachtrag changes."""

    after: SignedContract
    fields: dict[str, Any]
    """The order's new values by their path."""
    tariff: dict[str, dict[str, Any]]
    term_rows: list[Comparison]
    price_rows: list[Comparison]
    wording: WordingChanges
    is_capacity_reduction: bool
    """Whether only the capacity falls, which the supplier confirms and need not agree to."""
    raises_abschlag: bool
    at_minimum: list[str]
    """The names of the positions whose `mindestbetrag` holds back what the change would save."""
    findings: tuple[Finding, ...]


class _Version(Struct, frozen=True):
    """The contract before or after the change, as today's clauses and rules see it."""

    context: OrderContext
    quote: Quote
    text: AssembledText
    findings: tuple[Finding, ...]

    @property
    def scope(self) -> Scope:
        return Scope(with_prices(self.context, PriceResult(quote=self.quote)))


def analyse_amendment(context: OrderContext, quote: Quote, day: date) -> Amendment:
    """Work out all that differs between the signed contract and `context` on a day."""
    signed = context.signed
    assert signed
    old = _read_version(context, signed, day)
    new = _assemble(context, _keep_past_savings(quote, old.quote))
    overlays = context.layers[len(old.context.layers) :]
    asked = [path for layer in overlays for path in contract_fields(layer, context.project)]
    # Today's default for an option or a blank is not what was signed.
    before = {p: value for p, value in recorded_fields(old.context).items() if signed.order.has(p)}
    changed = comparison.find_changed(asked, before, recorded_fields(context))
    amended = apply_change(signed, Change(auftrag=changed), day)
    is_repriced = _list_prices(old.quote) != _list_prices(quote)
    tariff = tariff_difference(old.context, context) if changed or is_repriced else {}
    repriced = tariff.get("positionen", {})
    scopes = old.scope, replace(new, quote=quote).scope
    renewed = comparison.list_price_texts(scopes[1], repriced)
    wording = _compare_wording(signed, old, new, changed, renewed, day)

    rules.refuse_new_one_off_costs(context, wording)
    findings = (
        *rules.check_options(context, asked),
        *rules.check_blanks(changed, {*new.text.usage.values, *PriceResult(quote=quote).fields}),
        *rules.check_customer(old.context.order.kunde, context.order.kunde),
        *rules.check_special_terms(old.context.order, context.order),
        *rules.check_capacity(old.context, context, signed, day),
        *rules.check_term(signed, amended, context, changed, day),
        *rules.check_new_prices(old.quote, quote, repriced),
        *rules.check_wording(wording, changed),
        *rules.drop_known(new.findings, old.findings),
        *warn_of_pending(signed.pending),
    )
    unknown = "–" if signed.history.data.get("klauseln") else "laut Vertrag"
    term_rows = [
        *comparison.compare_terms(*scopes, before, changed, unknown),
        *comparison.compare_deadlines(signed, amended, day),
    ]
    is_reduction = rules.is_reduction(old.context, context) and changed.keys() <= _FOLLOW_CAPACITY
    return Amendment(
        after=amended,
        fields=_find_implied(old, new) | changed if changed else {},
        tariff=tariff,
        term_rows=term_rows,
        price_rows=[*comparison.compare_prices(*scopes, old.quote, quote, repriced)],
        wording=wording,
        is_capacity_reduction=is_reduction and not tariff,
        raises_abschlag=quote.abschlag.gross > old.quote.abschlag.gross,
        at_minimum=_find_held_at_minimum(old.quote, quote),
        findings=findings,
    )


def _read_version(context: OrderContext, signed: SignedContract, day: date) -> _Version:
    old = read_signed(context.project, signed)
    prices = price_in_force(old, day, for_signing=True)
    if not prices.quote:
        raise VertragsgenError(map(old.locate, (*old.parsed.findings, *prices.findings)))
    return _assemble(old, prices.quote)


def _assemble(context: OrderContext, quote: Quote) -> _Version:
    """Assemble the contract from today's clauses, and apply its rules."""
    base = context.project.base or context.project
    data = replace(with_prices(context, PriceResult(quote=quote)), project=base.context)
    text = assemble_contract(data)
    subject = RuleInput(data, text, text.usage, context.tariff, quote)
    violations = (rule.finding(violation) for rule in RULES for violation in rule.test(subject))
    findings = (*text.findings, *violations, *subject.scope.choices.check(text.usage.unanswered))
    return _Version(context, quote, text, findings)


def _keep_past_savings(new: Quote, old: Quote) -> Quote:
    """Leave as it was what a free period saved that is over."""
    items = dict(new.items)
    for name, item in old.items.items():
        if name in items and item.free and item.free.last_day < new.day:
            items[name] = replace(items[name], free=item.free)
    return replace_quote(new, items=items)


def _list_prices(quote: Quote) -> dict[str, list[Any]]:
    return {name: comparison.list_figures(item) for name, item in quote.items.items()}


def _find_held_at_minimum(old: Quote, new: Quote) -> list[str]:
    """Name the recurring positions that fall short of their minimum by more than before."""

    def get_shortfall(item: QuoteItem | None) -> Decimal:
        corrections = item.corrections if item else ()
        return sum((c.unrounded for c in corrections if c.cause == "minimum"), Decimal(0))

    items = new.counted_items("fest", "verbrauch")
    return [i.position.name for i in items if get_shortfall(i) > get_shortfall(old.items.get(i.id))]


def _find_implied(old: _Version, new: _Version) -> dict[str, Any]:
    """Find the defaults that the new wording uses for the first time, and that it thus agrees."""
    before, after = recorded_fields(old.context), recorded_fields(new.context)
    printed = new.text.usage.values.keys() - old.text.usage.values.keys()
    options = {path for path in after.keys() - before.keys() if path.startswith("optionen.")}
    return {path: after[path] for path in sorted(printed | options) if path in after}


def _compare_wording(
    signed: SignedContract,
    old: _Version,
    new: _Version,
    changed: Collection[str],
    renewed: Collection[str],
    day: date,
) -> WordingChanges:
    wording, contract = current_wording(signed), new.context.project.contract
    options = [path.removeprefix("optionen.") for path in changed if path.startswith("optionen.")]
    # Without the signed wording, the table of terms says it all, unless new text is agreed.
    if wording is None and not options:
        return WordingChanges()
    # Where the record does not say what was chosen, the new choice must show its whole text.
    unrecorded = {
        name: _other_choice(contract.options[name], new.context.parsed.choices.get(name))
        for name in options
        if not signed.order.has(f"optionen.{name}")
    }
    if wording is None or unrecorded:
        basis, choices = old if wording else new, {**old.context.parsed.choices, **unrecorded}
        parsed = replace(basis.context.parsed, choices=choices)
        old = _assemble(replace(basis.context, parsed=parsed), basis.quote)
    reserved = (edit.new.place for edit in read_edits(signed, signed.pending))
    return find_wording_changes(
        wording, old.text, new.text, f"{day}-{len(signed.applied)}", reserved, renewed
    )


def _other_choice(option: Option, choice: Choice | None) -> Choice:
    if option.eine_von:
        return next((value for value in option.eine_von if value != choice), choice or "")
    if isinstance(choice, tuple):
        return tuple(value for value in option.labels if value not in choice)
    return not choice
