"""Tariffs written as a user writes them, and the prices that they give."""

import json
from datetime import date
from decimal import Decimal
from textwrap import dedent

from hypothesis import settings

from tests.projects import refusal
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.inputs.yaml_reader import parse_json, parse_source
from vertragsgen.pricing.agreement import PricingInput, serialize_agreed_tariff
from vertragsgen.pricing.indices import IndexStore, Observation, Series
from vertragsgen.pricing.model.waivers import Waiver
from vertragsgen.pricing.quote_builder import quote
from vertragsgen.pricing.serialization import serialize_quote
from vertragsgen.pricing.tariff import read_tariff

START = "2027-10-01"
TEN_CENT = "einheit: ct/kWh, netto: 10.00"
NO_INDICES = IndexStore()
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)


def tariff(text):
    return read_tariff(parse_source(f"format: 1\n{dedent(text)}", "tarif.yaml"))


def one_position(terms, head=""):
    """A tariff with the single position `p`."""
    return tariff(f"{head}\npositionen:\n  p: {{name: Preis, {terms}}}")


def factor(symbol, base=100, window="{jahre: -1}", more=""):
    """Its series is named like its symbol, in lower case."""
    keys = f"reihe: {symbol.lower()}, quelle: Q, basiswert: {base}, zeitraum: {window}"
    return f"{symbol}: {{name: Index {symbol}, {keys}, {more}}}"


def one_formula(formula, *factors, rule="termine: 1. Januar", terms=TEN_CENT, head=""):
    """A tariff whose single position `p` follows the formula `P`."""
    lines = [
        head,
        f"positionen: {{p: {{name: Preis, formel: P, {terms}}}}}",
        f'formeln: {{P: {{formel: "{formula}", {rule}}}}}',
        f"faktoren: {{{', '.join(factors)}}}",
    ]
    return tariff("\n".join(lines))


def series(code, values, base=None, file="werte.csv", provisional=()):
    seen = {
        str(period): Observation(Decimal(str(value)), str(period) in provisional, base, file)
        for period, value in values.items()
    }
    return Series(code, code, base, seen)


def indices(**values):
    return IndexStore(tuple(series(code, by_period) for code, by_period in values.items()))


def months(year, values, first=1):
    counted = enumerate(values, year * 12 + first - 1)
    return {f"{month // 12}-{month % 12 + 1:02}": value for month, value in counted}


def waiver(terms, first="2028-01-01", last="2028-12-31"):
    """A waiver for the position `p`."""
    text = f"{{position: p, von: {first}, bis: {last}, {terms}}}"
    return validate(Waiver, parse_source(text, "vertragsgen.yaml"))


def through_record(tariff, **order):
    """The tariff as a record stores it and reads it back."""
    stored = json.dumps(serialize_agreed_tariff(tariff, case(**order)))
    return read_tariff(parse_json(stored, "akte.json"), is_signed=True)


def case(
    start=START,
    signed="2027-01-15",
    chosen=(),
    preise=None,
    blanks=None,
    waivers=(),
    basiswerte=None,
    **premises,
):
    """`chosen` holds the conditions that are true, as in "art=haus"."""
    premises = {"waermebedarf_kwh": 10000} | premises
    data = {"lieferbeginn": start, "datum": signed, "objekt": premises, "preise": preise or {}}
    order = validate(
        OrderFields, Source(data | {"vertragsnummer": "T-1", "basiswerte": basiswerte or {}})
    )
    return PricingInput(order, lambda atom: str(atom) in chosen, blanks or {}, tuple(waivers))


def priced(tariff, store=NO_INDICES, on=None, **order):
    return quote(tariff, case(**order), store, on and date.fromisoformat(on))


def position(tariff, store=NO_INDICES, on=None, **order):
    return serialize_quote(priced(tariff, store, on, **order))["positionen"]["p"]


def net(tariff, store=NO_INDICES, on=None, **order):
    return str(position(tariff, store, on, **order)["netto"])


def sides(amounts):
    return str(amounts["netto"]), str(amounts["brutto"])


def faults(call, *arguments, **keywords):
    return [(found.rule, found.field) for found in refusal(call, *arguments, **keywords)]
