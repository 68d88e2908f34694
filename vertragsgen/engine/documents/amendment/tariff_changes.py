"""Changes a signed tariff as far as a Nachtrag asks for it: by new prices and by new options."""

from collections.abc import Iterator, Mapping
from dataclasses import replace as replace_source
from datetime import date
from typing import Any

from msgspec.structs import replace

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import pricing_case
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.source import is_absent
from vertragsgen.pricing.agreement import serialize_agreed_tariff
from vertragsgen.pricing.new_price import agree_price
from vertragsgen.pricing.tariff import Tariff, read_tariff

_GROUPS = ("positionen", "formeln", "faktoren")
_RULE = "preis-aus-heutigem-tarif"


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
            tariff = agree_price(tariff, case, new.project.indices, name, given, day)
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
        for group in _GROUPS
    }
    return {group: entries for group, entries in groups.items() if entries}


def _follow_options(
    old: OrderContext, new: OrderContext, asked: Mapping[str, Any]
) -> tuple[Tariff, list[Finding]]:
    """Take from today's tariff the positions that depend on a changed option, and no others.

    A record holds only the case that was signed, so it has no price for the other choice.
    """
    if old.parsed.choices == new.parsed.choices or new.parsed.findings:
        return old.tariff, []
    today = (
        old.project.with_tariff(name).tariff if (name := old.order.tarif) else old.project.tariff
    )
    before, after = _serialize(today, old), _serialize(today, new)
    data, findings = _serialize(old.tariff, old), list[Finding]()
    data |= {group: dict(data.get(group, {})) for group in _GROUPS}
    for name, position in today.positions.items():
        wanted = after["positionen"].get(name)
        if before["positionen"].get(name) == wanted or (
            name in asked and name in data["positionen"]
        ):
            continue
        if today.kind(name) == "einmalig":
            text = f"Im Tarif hängt „{position.name}“ von der geänderten Wahl ab."
            mend = "Einmalige Kosten bleiben wie vereinbart. Nehmen Sie eine Sondervereinbarung."
            findings.append(Finding(_RULE, text, mend, "warnung", f"preise.{name}"))
        elif wanted is None:
            data["positionen"].pop(name, None)
        else:
            raise_on_errors(_copy_formula(today, wanted.get("formel"), after, data, name))
            data["positionen"][name] = wanted
            data |= (
                {"brutto_bei": after["brutto_bei"]} if "brutto_bei" in after.keys() - data else {}
            )
            text = f"Für die neue Wahl kommt „{position.name}“ aus dem heutigen Tarif."
            mend = f"Prüfen Sie den Preis, oder vereinbaren Sie ihn mit --set preise.{name}=PREIS."
            findings.append(Finding(_RULE, text, mend, "warnung", f"preise.{name}"))
    return read_tariff(replace_source(old.tariff.source, data=data), is_signed=True), findings


def _copy_formula(
    today: Tariff, symbol: str | None, source: dict[str, Any], target: dict[str, Any], position: str
) -> Iterator[Finding]:
    """Copy a formula with its factors. One of the same name that was signed must be the same."""
    factors = today.escalations[symbol].factors if symbol else ()
    for group, name in (
        *([("formeln", symbol)] if symbol else ()),
        *(("faktoren", f) for f in factors),
    ):
        if target[group].setdefault(name, source[group][name]) != source[group][name]:
            text = (
                f"Die neue Wahl braucht einen Preis, und „{name}“ ist heute anders als im Vertrag."
            )
            mend = f"Vereinbaren Sie ihn mit --set preise.{position}=PREIS."
            yield Finding(_RULE, text, mend, field=f"preise.{position}")


def _serialize(tariff: Tariff, context: OrderContext) -> dict[str, Any]:
    return serialize_agreed_tariff(tariff, pricing_case(Scope(context.clause_data())))
