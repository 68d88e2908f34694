"""Renders a price formula with its legend, dates and rounding (§ 24 Abs. 4 AVBFernwärmeV)."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from vertragsgen.assembly.prices.legend import render_legend, render_windows
from vertragsgen.assembly.prices.math_blocks import render_math
from vertragsgen.assembly.prices.style import Blocks, paragraph
from vertragsgen.document.blocks import Formula, Heading
from vertragsgen.document.inline import Text
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_percent
from vertragsgen.german.text import join_words
from vertragsgen.german.words import spell_number
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import typeset_formula
from vertragsgen.pricing.explanation.wording import describe_rounding, describe_schedule
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.model.formulas import PriceFormula
from vertragsgen.pricing.schedule import find_next_adjustment

_ORDINALS = {1: "ersten", 3: "dritten", 7: "siebten", 8: "achten"}


def render_heading(items: Sequence[QuoteItem]) -> Heading:
    names = dict.fromkeys(item.position.price_name for item in items)
    return Heading(3, (Text(join_words(names)),))


@lru_cache(maxsize=64)
def render_formula(escalation: Escalation) -> tuple[Formula, ...]:
    return tuple(render_math([row]) for row in typeset_formula(escalation))


def render_explained_formula(
    escalation: Escalation, items: Sequence[QuoteItem], start: date | None, dated: bool
) -> Blocks:
    """Render formula, legend and rounding. `dated` adds the days of adjustment."""
    terms = describe_rounding(escalation, (price for item in items for price in item.prices))
    terms = f"{_describe_timing(escalation, start)} {terms}" if dated else terms
    if escalation.since:
        terms = f"{_describe_new_base(escalation, escalation.since, start)} {terms}"
    table, periods = render_legend(escalation, items), render_windows(escalation)
    return (*render_formula(escalation), table, *periods, paragraph(terms))


def _describe_new_base(escalation: Escalation, since: date, start: date | None) -> str:
    text = f"Basispreis und Basiswerte gelten ab dem {format_date(since)}"
    if start and since > start:
        first = find_next_adjustment(escalation.rule, start, since)
        text += f"; von ihnen geht erstmals die Anpassung zum {format_date(first)} aus"
    if escalation.has_additions:
        text += ". Der Basispreis ist der Preis dieses Tages ohne das, was die Formel aufschlägt"
    return f"{text}."


@lru_cache(maxsize=256)
def _describe_timing(escalation: Escalation, start: date | None) -> str:
    rule, sentences = escalation.rule, []
    if rule.preisbindung:
        until = f", also bis zum {format_date(rule.preisbindung.last_day(start))}" if start else ""
        period = rule.preisbindung.decline("akkusativ")
        sentences.append(f"Der Preis bleibt ab Lieferbeginn {period} fest{until}.")
    sentences.append(
        f"Angepasst wird {describe_schedule(rule)}, {_describe_first_adjustment(rule, start)}."
    )
    if rule.ueberpruefung_ab:
        sentences.append(
            f"Weicht der Preis um mehr als {format_percent(rule.ueberpruefung_ab)} vom Basispreis "
            "ab, kann jede Partei eine Überprüfung der Formel verlangen."
        )
    return " ".join(sentences)


def _describe_first_adjustment(rule: PriceFormula, start: date | None) -> str:
    """State the rule first and then the date, as the start of supply may still move."""
    if years := rule.erstes_jahr:
        ordinal = _ORDINALS.get(years, f"{spell_number(years)}ten")
        ordinal = ordinal if years < 20 else f"{years}."
        earliest = "frühestens" if rule.preisbindung else "erstmals"
        text = f"{earliest} im {ordinal} Kalenderjahr nach dem Jahr des Lieferbeginns"
    elif rule.ab:
        text = f"beginnend mit dem {format_date(rule.ab)}"
    else:
        after = "danach" if rule.preisbindung else "nach Lieferbeginn"
        text = f"erstmals zum ersten solchen Tag {after}"
    if not start:
        return text
    first = format_date(find_next_adjustment(rule, start, start))
    if rule.ab:
        return f"{text}; der erste Termin nach Lieferbeginn ist der {first}"
    return f"{text}; bei Lieferbeginn am {format_date(start)} ist das der {first}"
