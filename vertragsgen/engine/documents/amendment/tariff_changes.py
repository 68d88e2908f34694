"""Changes a signed tariff as far as a Nachtrag asks for it: by new prices and by new options."""

from collections.abc import Iterator, Mapping
from dataclasses import replace as replace_source
from datetime import date
from typing import Any

from msgspec.structs import replace

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.engine.documents.amendment.given_price import convert_price
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import TARIFF_GROUPS
from vertragsgen.engine.orders.prices import pricing_case
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.source import is_absent
from vertragsgen.inputs.validation import bad_value
from vertragsgen.pricing.agreement import serialize_agreed_tariff
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.new_price import agree_price
from vertragsgen.pricing.own_prices import read_own_price, warn_of_bare_price
from vertragsgen.pricing.tariff import Tariff, read_tariff

ONE_OFF_RULE = "einmalige-kosten"
_RULE = "preis-aus-heutigem-tarif"
_PART_KEYS = ("prozent_von", "summe_aus")


def amend_tariff(old: OrderContext, new: OrderContext, day: date) -> OrderContext:
    """Return `new` with the amended tariff. The order's own prices have become part of it."""
    asked = {name: given for name, given in new.order.preise.items() if not is_absent(given)}
    order = new.order.model_copy(update={"preise": {}})
    new = replace(new, parsed=replace(new.parsed, order=order))
    tariff, findings = _follow_options(old, new, asked)
    for name, given in asked.items():
        if name in tariff.positions and tariff.kind(name) == "einmalig":
            text = f"„{tariff.positions[name].name}“ wird nur einmal gezahlt."
            mend = "Ein Nachtrag ändert laufende Preise. Nehmen Sie eine Sondervereinbarung."
            findings.append(Finding("wert-ungueltig", text, mend, field=f"preise.{name}"))
            continue
        try:
            case = pricing_case(Scope(new.clause_data()))
            price = _read_given_price(tariff, new.project.tariff, name, given)
            earlier, tariff = (
                tariff,
                agree_price(tariff, case, new.project.indices, name, price, day),
            )
            terms = earlier.positions[name].apply_new_prices(day)
            findings += warn_of_bare_price(name, terms, read_own_price(earlier, terms, price))
        except BadValueError as error:
            findings.append(bad_value(error, f"preise.{name}"))
        except VertragsgenError as error:
            findings += error.findings
    findings = [*new.parsed.findings, *findings]
    return replace(new, tariff=tariff, parsed=replace(new.parsed, findings=tuple(findings)))


def tariff_difference(old: OrderContext, new: OrderContext) -> dict[str, dict[str, Any]]:
    """Return the positions, formulas and factors that differ, for the record."""
    before, after = _serialize(old.tariff, old), _serialize(new.tariff, new)
    groups = {
        group: {
            name: after.get(group, {}).get(name)
            for name in {**before.get(group, {}), **after.get(group, {})}
            if before.get(group, {}).get(name) != after.get(group, {}).get(name)
        }
        for group in TARIFF_GROUPS
    }
    return {group: entries for group, entries in groups.items() if entries}


def _read_given_price(signed: Tariff, today: Tariff, name: str, given: object) -> object:
    if not (position := signed.positions.get(name)):
        return given
    # Variants may differ among themselves, and the signed one may still be among them.
    variants = today.variants.get(name, ())
    is_current = any(_describe_price(v) == _describe_price(position) for v in variants)
    return convert_price(name, given, position, None if is_current else today.positions.get(name))


def _describe_price(position: Position) -> tuple[object, ...]:
    return position.unit, position.side, bool(position.prozent_von)


def _follow_options(
    old: OrderContext, new: OrderContext, asked: Mapping[str, Any]
) -> tuple[Tariff, list[Finding]]:
    """Take from today's tariff the positions that depend on a changed option, and no others.

    A record holds only the case that was signed, so it has no price for the other choice.
    """
    if old.parsed.choices == new.parsed.choices or has_errors(new.parsed.findings):
        return old.tariff, []
    today = _find_todays_tariff(old)
    before, after = _serialize(today, old), _serialize(today, new)
    data, findings = _serialize(old.tariff, old), list[Finding]()
    data |= {group: dict(data.get(group, {})) for group in TARIFF_GROUPS}
    findings += _warn_of_lost_cases(old.tariff, before["positionen"], asked)
    for name, position in today.positions.items():
        wanted, field = after["positionen"].get(name), f"preise.{name}"
        if before["positionen"].get(name) == wanted:
            continue
        if today.kind(name) == "einmalig":
            text = f"Im Tarif hängt „{position.name}“ von der geänderten Wahl ab."
            mend = "Einmalige Kosten bleiben wie vereinbart. Nehmen Sie eine Sondervereinbarung."
            findings.append(Finding(ONE_OFF_RULE, text, mend, "warnung", field))
        elif wanted is None:
            data["positionen"].pop(name, None)
        elif parts := _follow_parts(
            data["positionen"].get(name), before["positionen"].get(name), wanted
        ):
            data["positionen"][name] = parts
        elif not (clash := _copy_position(today, name, after, data)):
            text = f"Für die neue Wahl kommt „{position.name}“ aus dem heutigen Tarif."
            mend = f"Prüfen Sie den Preis, oder vereinbaren Sie ihn mit --set {field}=PREIS."
            is_known = name in asked or position.sources
            findings += [] if is_known else [Finding(_RULE, text, mend, "warnung", field)]
        elif name not in data["positionen"] or name not in asked:
            text = (
                f"Die neue Wahl braucht einen Preis, und „{clash}“ ist heute anders als im Vertrag."
            )
            mend = f"Vereinbaren Sie ihn mit --set {field}=PREIS."
            mend = mend if name in data["positionen"] else "Schließen Sie einen neuen Vertrag."
            raise VertragsgenError(Finding(_RULE, text, mend, field=field))
    _drop_missing_parts(data["positionen"])
    _drop_unused_formulas(data, old.tariff, today)
    return read_tariff(replace_source(old.tariff.source, data=data), is_signed=True), findings


def _follow_parts(
    signed: dict[str, Any] | None, before: dict[str, Any] | None, after: dict[str, Any]
) -> dict[str, Any] | None:
    """Return the signed sum or percentage with its new parts, if the option changes no more."""
    for key in _PART_KEYS:
        if signed and before and key in signed and {**before, key: after.get(key)} == after:
            added = (name for name in after[key] if name not in (*before[key], *signed[key]))
            return {**signed, key: [*signed[key], *added]}
    return None


def _drop_missing_parts(positions: dict[str, Any]) -> None:
    """Take out of each sum and percentage what the contract lacks, and drop it if that is all."""
    for key in _PART_KEYS:
        for name, position in [*positions.items()]:
            if present := [part for part in position.get(key, ()) if part in positions]:
                positions[name] = {**position, key: present}
            elif key in position:
                del positions[name]


def _warn_of_lost_cases(
    signed: Tariff, today: Mapping[str, Any], asked: Mapping[str, Any]
) -> Iterator[Finding]:
    """Warn of a price that was signed for one case, of which today's tariff knows nothing."""
    for name, position in signed.positions.items():
        is_open = name not in asked and signed.kind(name) != "einmalig"
        if is_open and position.gilt_fuer and not today.get(name, {}).get("gilt_fuer"):
            text = (
                f"„{position.name}“ ist für den Fall „{position.gilt_fuer}“ vereinbart, und der "
                "heutige Tarif unterscheidet keine Fälle. Der Preis bleibt."
            )
            mend = f"Passt er nicht zur neuen Wahl, nennen Sie --set preise.{name}=PREIS."
            yield Finding(_RULE, text, mend, "warnung", f"preise.{name}")


def _find_todays_tariff(context: OrderContext) -> Tariff:
    """Return today's version of the tariff file that the contract was made from."""
    assert context.signed
    if not (name := context.signed.order.data.get("tarif")):
        return context.project.tariff
    try:
        return context.project.with_tariff(str(name)).tariff
    except BadValueError as error:
        raise VertragsgenError(bad_value(error, "tarif")) from None


def _copy_position(
    today: Tariff, name: str, source: dict[str, Any], target: dict[str, Any]
) -> str | None:
    """Copy a position with its formula. Return instead what the contract defines differently."""
    position = source["positionen"][name]
    needed = []
    if symbol := position.get("formel"):
        needed = [
            ("formeln", symbol),
            *(("faktoren", f) for f in today.escalations[symbol].factors),
        ]
    for group, key in needed:
        if target[group].get(key, source[group][key]) != source[group][key]:
            return str(key)
    if "'brutto'" in repr(position) and source.get("brutto_bei") != target.get("brutto_bei"):
        return "brutto_bei"
    for group, key in (*needed, ("positionen", name)):
        target[group][key] = source[group][key]
    return None


def _drop_unused_formulas(data: dict[str, Any], signed: Tariff, today: Tariff) -> None:
    escalations = {**today.escalations, **signed.escalations}
    symbols = {position.get("formel") for position in data["positionen"].values()} - {None}
    factors = {factor for symbol in symbols for factor in escalations[symbol].factors}
    for group, used in (("formeln", symbols), ("faktoren", factors)):
        data[group] = {name: entry for name, entry in data[group].items() if name in used}


def _serialize(tariff: Tariff, context: OrderContext) -> dict[str, Any]:
    return serialize_agreed_tariff(tariff, pricing_case(Scope(context.clause_data())))
