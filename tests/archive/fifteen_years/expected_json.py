"""What the JSON must say, by the calculation: every number and date, under its dotted path."""

import re
from datetime import date
from fractions import Fraction

from tests.archive.fifteen_years.calculation import (
    CHAINING_FACTOR,
    POSITIONS,
    REBASED_FROM,
    WAIVER_FROM,
    WAIVER_TO,
    Amount,
    abschlag,
    both_sides,
    round_half_up,
    vat_rate,
)

STATUSES = ("vorvertrag", "abgeloest", "vor_lieferbeginn", "laufend", "gekuendigt", "beendet")


def figures_in(value, path=""):
    """Collect the numbers and dates of nested data, be they text as in JSON or calculated."""
    if isinstance(value, Amount):
        value = sides(value)
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        parts = (figures_in(each, f"{path}{key}.") for key, each in items)
        return {key: figure for part in parts for key, figure in part.items()}
    if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        return {path[:-1]: date.fromisoformat(str(value))}
    is_number = re.fullmatch(r"-?\d+([./]\d+)?", str(value))
    return {path[:-1]: Fraction(value)} if is_number else {}


def sides(amount):
    return {"netto": amount.net, "ust": amount.vat, "brutto": amount.gross}


def in_cents(contract, price):
    scale = Fraction(100, contract.tariff.kwh_per_unit)
    return Amount(price.net * scale, price.gross * scale)


def saving(contract, day):
    """What the free period is worth at that day's Grundpreis."""
    yearly = sum(contract.charges(day)["grundpreis"].lines)
    net = round_half_up(yearly * contract.tariff.free_months / 12)
    return both_sides(net, False, vat_rate(day))


def prices(contract, day, *, is_current=True):
    """`is_current` is for letters and `prices --on`, which know waivers and today's deadlines."""
    yearly = contract.yearly(day, waived=is_current)
    end, deadline = contract.term_ends(day)[0]
    current = {"aktuell": contract.deadlines(day)} if is_current else {}
    return {
        "stichtag": day,
        "positionen": {name: _position(contract, name, day, is_current) for name in POSITIONS},
        "jahreskosten": yearly,
        "abschlag": abschlag(yearly),
        "abschlaege": 12,
        "einmalkosten": Amount(0, 0),
        "rueckzahlbar": Amount(0, 0),
        "fristen": {"vertragsende": end, "kuendigung_bis": deadline, **current},
    }


def _amounts(contract, name, day, waived):
    charge, rate = contract.charges(day, waived=waived)[name], vat_rate(day)
    units, counts = charge.unit_prices(rate), charge.quantities
    if name == "arbeitspreis" or contract.tariff.is_gross:
        counts = [contract.term("kwh" if name == "arbeitspreis" else "kw", day)]
    agreed = contract.term(name, day)
    bases = [Fraction(agreed)] if agreed else contract.base_prices(name)
    lines = [
        {"einzelpreis": unit, "basispreis": base, "betrag": line}
        | ({} if name == "messpreis" else {"menge": count})
        for unit, base, line, count in zip(units, bases, charge.lines, counts, strict=False)
    ]
    head = in_cents(contract, units[0]) if name == "arbeitspreis" else charge.yearly(rate)
    return sides(head) | {"jahresbetrag": charge.yearly(rate), "zeilen": lines}


def _position(contract, name, day, waived):
    tariff, rate, charge = (
        contract.tariff,
        vat_rate(day),
        contract.charges(day, waived=waived)[name],
    )
    position = _amounts(contract, name, day, waived)
    position |= {"ust_satz": 100 * rate, "monatlich": charge.monthly(rate)}
    if name != "messpreis":
        position["menge"] = contract.term("kwh" if name == "arbeitspreis" else "kw", day)
    if len(charge.prices) == 1:
        position["einzelpreis"] = charge.unit_prices(rate)[0]
    steps = contract.price_history(name, day)[1]
    agreed = [on for on, what, _ in contract.changes if what == name and on <= day]
    price_day = max([tariff.dated, *agreed, *(step.day for step in steps)])
    if agreed:
        before = [step.values for step in steps if step.day <= agreed[-1]]
        position["neuer_preis"] = {"ab": agreed[-1], "basiswerte": before[-1] if before else {}}
        steps = [step for step in steps if step.day > agreed[-1]]
    if name in tariff.weights:
        coming = (each for each in tariff.adjustment_days(contract.start) if each > day)
        position |= {"preisstand": price_day, "naechste_anpassung": min(coming)}
        used = steps if tariff.is_chained else steps[-1:]
        position["anpassungen"] = [_adjustment(tariff, name, step) for step in used]
    if name == "grundpreis" and tariff.free_months:
        position["frei"] = {
            "von": contract.start,
            "bis": contract.free_until,
            "monate": tariff.free_months,
            "ersparnis": saving(contract, day),
        }
    if name == "arbeitspreis" and waived and contract.is_waived(day):
        full = _amounts(contract, name, day, False)
        position["verzicht"] = {"von": WAIVER_FROM, "bis": WAIVER_TO, "vertragspreis": full}
    return position


def _adjustment(tariff, position, step):
    published = tariff.published_values(step.day)
    factors = {x: {"wert": step.values[x], "werte": published[x]} for x in tariff.weights[position]}
    if step.day >= REBASED_FROM:
        factors["V"]["verkettungsfaktor"] = CHAINING_FACTOR
    return {"datum": step.day, "faktoren": factors}


def overview(contracts, day):
    rows = [_row(contract, day) for _, contract in sorted(contracts.items())]
    in_force = [row for row in rows if row["status"] != "beendet"]
    costs = [row["jahreskosten"] for row in in_force]
    totals = {
        "anzahl": len(rows),
        "status": {status: sum(row["status"] == status for row in rows) for status in STATUSES},
        "in_kraft": len(in_force),
        "leistung_kw": sum(row["leistung_kw"] for row in in_force),
        "waermebedarf_kwh": sum(row["waermebedarf_kwh"] for row in in_force),
        "jahreskosten": Amount(sum(c.net for c in costs), sum(c.gross for c in costs)),
        "ohne_preis": 0,
    }
    return {"vertraege": rows, "stichtag": day, "anzahl": len(rows), "summen": totals}


def _row(contract, day):
    row = {
        "status": contract.status(day),
        "lieferbeginn": contract.start,
        "leistung_kw": contract.term("kw", day),
        "waermebedarf_kwh": contract.term("kwh", day),
        "abschlaege": 12,
        **contract.deadlines(day),
    }
    if row["status"] == "beendet":
        return row
    yearly = contract.yearly(max(day, contract.start))
    coming = contract.next_adjustment(day)
    return row | {
        "naechste_anpassung": coming,
        "jahreskosten": yearly,
        "abschlag": abschlag(yearly),
    }
