"""Rules for a landlord who gives up an own boiler (option `umstellung`)."""

from collections.abc import Iterator
from decimal import Decimal

from vertragsgen.checks.rules.ordinance import lacking_elements
from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.german.numbers import format_euro
from vertragsgen.german.text import join_words

_OPTION = "umstellung"
_FIELD = f"optionen.{_OPTION}"
_OLD_COST, _NEW_COST = "werte.kosten_eigenversorgung", "werte.kosten_waermelieferung"
_STATEMENTS = {
    "angaben.effizienzverbesserung": "die voraussichtliche Effizienzverbesserung",
    _OLD_COST: "die Kosten der bisherigen Heizung",
    _NEW_COST: "die Kosten der Wärmelieferung im Vergleich",
}


@rule("umstellung-angaben", "fehler", "§ 2 Abs. 1 und 2, §§ 8 bis 10 WärmeLV")
def required_statements(subject: RuleInput) -> Iterator[Violation]:
    if not subject.has_chosen(_OPTION):
        return
    lacking = [f"{what} ({path})" for path, what in _STATEMENTS.items() if not subject.prints(path)]
    if not any(".monatlich" in path for path in subject.printed_values):
        lacking.append("den Grundpreis je Monat (preise.grundpreis.monatlich)")
    if lacking:
        text = f"Bei einer Umstellung muss der Vertrag {join_words(lacking)} nennen."
        mend = "Binden Sie die Anlage „kostenvergleich“ ein, oder drucken Sie diese Werte."
        yield Violation(text, mend, _FIELD)


@rule("umstellung-mindestabnahme", "fehler", "§ 2 Abs. 3 WärmeLV")
def no_minimum_take(subject: RuleInput) -> Iterator[Violation]:
    if subject.has_chosen(_OPTION) and subject.quote and subject.quote.has_minimum_take:
        text = "Bei einer Umstellung ist die Mindestabnahme des Tarifs unwirksam."
        yield Violation(text, "Nehmen Sie sie im Tarif für diesen Fall heraus.", _FIELD)


@rule("umstellung-preisformel", "warnung", "§ 3 WärmeLV")
def valid_formula(subject: RuleInput) -> Iterator[Violation]:
    for fault in lacking_elements(subject.tariff) if subject.has_chosen(_OPTION) else ():
        yield Violation(f"{fault.text} Bei einer Umstellung ist sie unwirksam.", fault.mend, _FIELD)


@rule("umstellung-kosten", "warnung", "§ 556c Abs. 1 BGB")
def cost_neutrality(subject: RuleInput) -> Iterator[Violation]:
    old = subject.printed(_OLD_COST, Decimal)
    new = subject.printed(_NEW_COST, Decimal)
    if old is not None and new is not None and new > old:
        yield Violation(
            f"Die Wärmelieferung kostet {format_euro(new)}, die eigene Heizung kostete "
            f"{format_euro(old)}; der Vermieter kann die Kosten so nicht umlegen.",
            "Senken Sie die Preise, etwa gegen einen höheren einmaligen Beitrag.",
            _FIELD,
        )
