"""Each price formula with its legend, dates and rounding (§ 24 Abs. 4 AVBFernwärmeV)."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from vertragsgen.assembly.prices.legend import legend, periods_in_force
from vertragsgen.assembly.prices.math_blocks import formula_block
from vertragsgen.assembly.prices.style import Blocks, paragraph
from vertragsgen.document.blocks import Formula, Heading
from vertragsgen.document.inline import Text
from vertragsgen.german.dates import format_date
from vertragsgen.german.numbers import format_percent
from vertragsgen.german.text import enumerate_words
from vertragsgen.german.words import number_in_words
from vertragsgen.pricing.escalation import Escalation
from vertragsgen.pricing.explanation.typeset import formula_rows
from vertragsgen.pricing.explanation.wording import rounding_text, schedule_text
from vertragsgen.pricing.items import Item
from vertragsgen.pricing.model.formulas import PriceFormula
from vertragsgen.pricing.schedule import next_adjustment

_ORDINALS = {1: "ersten", 3: "dritten", 7: "siebten", 8: "achten"}


def heading(items: Sequence[Item]) -> Heading:
    names = dict.fromkeys(item.position.price_name for item in items)
    return Heading(3, (Text(enumerate_words(names)),))


@lru_cache(maxsize=64)
def bare_formula(escalation: Escalation) -> tuple[Formula, ...]:
    return tuple(formula_block([row]) for row in formula_rows(escalation))


def explained_formula(
    escalation: Escalation, items: Sequence[Item], start: date | None, dated: bool
) -> Blocks:
    """`dated` adds the days of adjustment, which a clause may rather state in its own words."""
    terms = rounding_text(escalation, (price for item in items for price in item.prices))
    terms = f"{_schedule(escalation, start)} {terms}" if dated else terms
    table, periods = legend(escalation, items), periods_in_force(escalation)
    return (*bare_formula(escalation), table, *periods, paragraph(terms))


@lru_cache(maxsize=256)
def _schedule(escalation: Escalation, start: date | None) -> str:
    rule, sentences = escalation.rule, []
    if rule.preisbindung:
        until = f", also bis zum {format_date(rule.preisbindung.last_day(start))}" if start else ""
        period = rule.preisbindung.declined("akkusativ")
        sentences.append(f"Der Preis bleibt ab Lieferbeginn {period} fest{until}.")
    sentences.append(f"Angepasst wird {schedule_text(rule)}, {_first_adjustment(rule, start)}.")
    if rule.ueberpruefung_ab:
        sentences.append(
            f"Weicht der Preis um mehr als {format_percent(rule.ueberpruefung_ab)} vom Basispreis "
            "ab, kann jede Partei eine Überprüfung der Formel verlangen."
        )
    return " ".join(sentences)


def _first_adjustment(rule: PriceFormula, start: date | None) -> str:
    """The rule comes before the date, as the start of supply may yet move."""
    if years := rule.erstes_jahr:
        ordinal = _ORDINALS.get(years, f"{number_in_words(years)}ten")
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
    first = format_date(next_adjustment(rule, start, start))
    if rule.ab:
        return f"{text}; der erste Termin nach Lieferbeginn ist der {first}"
    return f"{text}; bei Lieferbeginn am {format_date(start)} ist das der {first}"
