"""Rules on whether the wording says what the tariff does."""

import re
from collections.abc import Callable, Iterable, Iterator

from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Guards, Placeholder
from vertragsgen.document.inline import Text
from vertragsgen.german.words import spell_before_noun
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import MONTHS

_CONTRIBUTION = "anschlusskostenbeitrag"
_MONTHLY = re.compile(
    r"(?:(?P<count>\w+) (?:gleiche\w* )?)?(?:monatliche\w* (?:\w+ )?|monats)abschl[aä]g"
    r"|abschl[aä]g\w* (?:im|je|pro|für einen|für jeden) monat"
    r"|abschl[aä]g\w* (?:\w+ ){0,3}monatlich\b|\bmonatlich (?:\w+ ){0,2}abschl[aä]g"
    r"|\b(?:zwölf|12) (?:\w+ )?abschl[aä]g"
    r"|abschl[aä]g[^.]{0,80}(?:zwölftel|1/12)|(?:zwölftel|1/12)[^.]{0,80}abschl[aä]g"
)
_COUNT = "anzahl"


def find_monthly_abschlaege(
    clauses: Iterable[Clause], count: int, may_hold: Callable[[Guards], bool]
) -> Iterator[Violation]:
    """Find wording by which an Abschlag is due each month, if the tariff has fewer."""
    true_counts = (_COUNT, str(count), spell_before_noun(count))
    for clause in clauses if count != MONTHS else ():
        # "Elf monatliche Abschläge" is true.
        mentions = _MONTHLY.finditer(_join_words(clause, may_hold))
        if any(found["count"] not in true_counts for found in mentions):
            yield Violation(
                f"Der Text spricht von monatlichen Abschlägen; der Tarif hat {count} im Jahr.",
                "Stellen Sie die Worte unter „wenn abschlag.jeden_monat“ und drucken Sie sonst "
                "{{ abschlag.anzahl }}, oder entfernen Sie Ihre Kopie der Klausel.",
                clause=clause,
            )


def _join_words(clause: Clause, may_hold: Callable[[Guards], bool]) -> str:
    """Join the words of a clause that may be printed, in lower case."""
    words = (_get_words(item) for item, guards in clause.contents if may_hold(guards))
    return " ".join(" ".join(words).lower().split())


def _get_words(item: object) -> str:
    if isinstance(item, Placeholder):
        return _COUNT if item.path == "abschlag.anzahl" else "…"
    return item.text if isinstance(item, Text) else ""


@rule("abschlag-wortlaut", "fehler")
def abschlag_wording(subject: RuleInput) -> Iterator[Violation]:
    # Without prices it is open which wording applies.
    if subject.scope.data.prices:
        count = subject.tariff.file.abschlaege
        yield from find_monthly_abschlaege(subject.in_force, count, subject.may_hold)


@rule("preisregel-fehlt", "warnung")
def special_prices_are_named(subject: RuleInput) -> Iterator[Violation]:
    for item in subject.quote.items.values() if subject.quote else ():
        if not (kind := _find_rule(item)) or _prints(subject, f"preisregeln.{kind}"):
            continue
        is_minimum = kind == "mindestbetraege"
        if not _prints(subject, f"preise.{item.id}" + ".mindestbetrag" * is_minimum):
            is_listed = subject.prints_block("preistabelle")
            where = "nur im Preisblatt, nicht im Text" if is_listed else "nirgends"
            what = "Der Mindestbetrag für " * is_minimum
            yield Violation(
                f"{what}„{item.position.name}“ steht in diesem Vertrag {where}.",
                "Ergänzen Sie {{ klausel.preisregeln }} in der Klausel über die Preise.",
                f"positionen.{item.id}",
                None if is_listed else "fehler",
            )


def _find_rule(item: QuoteItem) -> str | None:
    position = item.position
    kinds = {
        "rueckzahlbar": position.rueckzahlbar,
        "nachlaesse": position.nachlass and position.is_in_total,
        "prozente": position.prozent_von,
        "mindestbetraege": position.mindestbetrag,
    }
    return next((kind for kind, applies in kinds.items() if applies), None)


@rule("beitrag-nachlass", "fehler")
def contribution_is_complete(subject: RuleInput) -> Iterator[Violation]:
    """Instalments and a Bürgschaft rest on the sum, so it must be what the customer owes."""
    quote, path = subject.quote, f"preise.{_CONTRIBUTION}"
    if not (quote and (total := quote.items.get(_CONTRIBUTION)) and subject.prints(path)):
        return
    parts, name = total.position.summe_aus, total.position.name
    field = f"positionen.{_CONTRIBUTION}.summe_aus"
    outside = [item for item in quote.counted_items("einmalig") if parts and item.id not in parts]
    has_other_costs = any(not (item.is_deduction or item.percentage) for item in outside)
    for item in outside:
        is_taken_of_it = not set(parts).isdisjoint(item.position.prozent_von)
        if is_taken_of_it or (item.is_deduction and not has_other_costs):
            text = f"„{item.position.name}“ ändert den Betrag „{name}“, fehlt aber darin."
            yield Violation(text, f"Nehmen Sie „{item.id}“ dort auf.", field)
    items = [quote.items[part] for part in parts if part in quote.items]
    costs = [item for item in items if not (item.is_deduction or item.percentage)]
    is_itemised = any(_prints(subject, f"preise.{item.id}") for item in costs)
    for item in (item for item in items if is_itemised and item not in costs):
        key, word = ("abzug", "Nachlass") if item.is_deduction else ("aufschlag", "Zuschlag")
        if not (_prints(subject, f"{path}.{key}") or _prints(subject, f"preise.{item.id}")):
            text = f"Die Bestandteile von „{name}“ stehen ohne den {word} im Text."
            mend = f"Drucken Sie dort auch {{{{ {path}.{key} }}}}, oder entfernen Sie Ihre Kopie."
            yield Violation(text, mend, field)


def _prints(subject: RuleInput, path: str) -> bool:
    """Tell whether a clause prints a value or one of its sides, and does not only ask for it."""
    printed = (item for clause in subject.in_force for item in clause.find_all(Placeholder))
    return any(f"{item.path}.".startswith(f"{path}.") for item in printed)


@rule("rueckzahlbar-wortlaut", "fehler")
def refundable_is_no_cost(subject: RuleInput) -> Iterator[Violation]:
    for item in subject.quote.refundable_items if subject.quote else ():
        name = item.position.name
        for clause in subject.in_force:
            if f"einschließlich der {name.lower()}" in _join_words(clause, subject.may_hold):
                yield Violation(
                    f"Der Text zählt „{name}“ zu den Kosten; der Tarif tut das nicht.",
                    f"Stellen Sie die Worte unter „wenn nicht preise.{item.id}.rueckzahlbar“.",
                    clause=clause,
                )
