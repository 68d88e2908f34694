"""Compares a signed contract with what it is to become, and checks the change."""

from collections.abc import Iterator, Mapping
from dataclasses import replace as replace_quote
from datetime import date
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText, assemble_contract
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.checks.rules import RULES
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.engine.documents.after_signing import contract_fields, current_wording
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
from vertragsgen.german.text import join_words
from vertragsgen.pricing.quote import Quote

_FOLLOW_CAPACITY = {rules.CAPACITY, "objekt.waermebedarf_kwh", "objekt.durchfluss_lh"}


class Amendment(Struct, frozen=True):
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
    findings: tuple[Finding, ...]


def analyse_amendment(new: OrderContext, new_prices: PriceResult, day: date) -> Amendment:
    """Work out all that differs between the signed contract and `new` on a day."""
    signed = new.signed
    assert signed and new_prices.quote
    old = read_signed(new.project, signed)
    old_prices = price_in_force(old, day, for_signing=True)
    if not old_prices.quote:
        raise VertragsgenError(map(old.locate, old_prices.findings))
    # Today's default for an option or a blank is not what was signed.
    before = {path: v for path, v in recorded_fields(old).items() if signed.order.has(path)}
    after, overlays = recorded_fields(new), new.layers[len(old.layers) :]
    asked = [path for layer in overlays for path in contract_fields(layer, new.project)]
    changed = {path: after.get(path) for path in asked if before.get(path) != after.get(path)}
    tariff, amended = (
        tariff_difference(old, new),
        apply_change(signed, Change(auftrag=changed), day),
    )
    findings = [*rules.check_fields(old, new, asked), *rules.check_capacity(old, new, signed, day)]
    findings += rules.check_term(signed, amended, day) if "laufzeit_jahre" in changed else ()

    old_text, known = _assemble(old, old_prices.quote)
    new_text, found = _assemble(new, _keep_past_savings(new_prices.quote, old_prices.quote))
    # The term has its own rule here, and what the signed contract lacked is not this one's fault.
    seen = {(finding.rule, finding.field) for finding in known} | {("laufzeit", "laufzeit_jahre")}
    findings += (finding for finding in found if (finding.rule, finding.field) not in seen)
    wording = _compare_wording(signed, old_text, new_text, changed, day)
    findings += _warn_of_unclear(wording)
    # A default that the new wording prints for the first time is agreed with it.
    printed = new_text.usage.values.keys() - old_text.usage.values.keys()
    dependent = {path for path in after if path.startswith("optionen.")} - recorded_fields(
        old
    ).keys()
    implied = {path: after[path] for path in sorted({*printed, *dependent}) if path in after}

    scopes = Scope(with_prices(old, old_prices)), Scope(with_prices(new, new_prices))
    term_rows = [*comparison.compare_terms(*scopes, before, changed)]
    term_rows += comparison.compare_deadlines(signed, amended, day)
    price_rows = [*comparison.compare_prices(*scopes, old_prices.quote, new_prices.quote)]
    falls = rules.CAPACITY in before.keys() & changed.keys() and rules.is_reduction(old, new)
    is_reduction = falls and not tariff and changed.keys() <= _FOLLOW_CAPACITY
    fields = implied | changed if changed else {}
    rises = new_prices.quote.abschlag.gross > old_prices.quote.abschlag.gross
    return Amendment(
        amended, fields, tariff, term_rows, price_rows, wording, is_reduction, rises, (*findings,)
    )


def _assemble(context: OrderContext, quote: Quote) -> tuple[AssembledText, list[Finding]]:
    """Assemble the contract from today's clauses, and apply its rules."""
    base = context.project.base or context.project
    data = replace(with_prices(context, PriceResult(quote=quote)), project=base.context)
    text = assemble_contract(data)
    subject = RuleInput(data, text, text.usage, context.tariff, quote)
    violations = [rule.finding(violation) for rule in RULES for violation in rule.test(subject)]
    return text, [*text.findings, *violations, *subject.scope.choices.check(text.usage.unanswered)]


def _keep_past_savings(new: Quote, old: Quote) -> Quote:
    """Leave as it was what a free period saved that is over."""
    items = dict(new.items)
    for name, item in old.items.items():
        if name in items and item.free and item.free.last_day < new.day:
            items[name] = replace(items[name], free=item.free)
    return replace_quote(new, items=items)


def _compare_wording(
    signed: SignedContract,
    before: AssembledText,
    after: AssembledText,
    changed: Mapping[str, Any],
    day: date,
) -> WordingChanges:
    wording = current_wording(signed)
    # Without the signed wording, the table of terms says it all, unless new text is agreed.
    if wording is None and not any(path.startswith("optionen.") for path in changed):
        return WordingChanges()
    return find_wording_changes(wording, before, after, day)


def _warn_of_unclear(wording: WordingChanges) -> Iterator[Finding]:
    if wording.unclear:
        places = join_words(wording.unclear)
        text = f"Die heutigen Klauseln weichen vom unterschriebenen Wortlaut zu sehr ab: {places}."
        mend = "Der Nachtrag fasst diese Stellen nicht neu. Prüfen Sie, ob die Übersicht genügt."
        yield Finding("nachtrag-wortlaut", text, mend, "warnung")
