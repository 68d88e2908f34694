"""Rules of the AVBFernwärmeV."""

import re
from collections.abc import Iterator

from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.findings import Level
from vertragsgen.german.numbers import format_euro, format_number
from vertragsgen.german.text import join_words
from vertragsgen.law.deviations import find_deviations
from vertragsgen.law.thresholds import find_threshold
from vertragsgen.pricing.tariff import Tariff

AGREED_DEVIATION = "abweichung_vereinbart"
_CONTRIBUTION, _BOTH = "baukostenzuschuss", "anschlusskostenbeitrag"
_AND = r".*(?:\b(?:und|sowie|mit|samt|inkl|inklusive|einschl|einschliesslich)\b|[+&/]).*"
_NAMES_BOTH = re.compile(
    rf"(?:{_CONTRIBUTION}|\bbkz\b){_AND}hausanschluss|hausanschluss{_AND}(?:{_CONTRIBUTION}|\bbkz\b)"
)


def _too_long(subject: RuleInput, field: str) -> Iterator[Violation]:
    for deviation in find_deviations(subject.order):
        if deviation.field == field and deviation.agreed > deviation.limit.value:
            level: Level | None = None
            mend = (
                f"Tragen Sie höchstens {deviation.limit.value} ein, oder lassen Sie den Kunden "
                f"gesondert zustimmen (Option „{AGREED_DEVIATION}“)."
            )
            if AGREED_DEVIATION not in subject.scope.contract.options:
                mend += " Dazu muss die Vertragsart die Klausel „abweichung“ enthalten."
            elif subject.has_chosen(AGREED_DEVIATION):
                level = "warnung"
                mend = "Das gilt nur, wenn der Kunde die Erklärung dazu gesondert unterschreibt."
            yield Violation(f"{deviation.statement}.", mend, field, level, deviation.limit.norm)


@rule("laufzeit", "fehler", may_warn=True)
def term(subject: RuleInput) -> Iterator[Violation]:
    return _too_long(subject, "laufzeit_jahre")


@rule("verlaengerung", "fehler", may_warn=True)
def renewal(subject: RuleInput) -> Iterator[Violation]:
    return _too_long(subject, "verlaengerung_jahre")


@rule("kuendigungsfrist", "fehler", may_warn=True)
def long_notice(subject: RuleInput) -> Iterator[Violation]:
    return _too_long(subject, "kuendigungsfrist_monate")


@rule("kuendigungsfrist-kurz", "warnung")
def short_notice(subject: RuleInput) -> Iterator[Violation]:
    for deviation in find_deviations(subject.order):
        if deviation.agreed < deviation.limit.value:
            mend = f"Tragen Sie {deviation.limit.value} ein, wenn das nicht gewollt ist."
            yield Violation(
                f"{deviation.statement}.", mend, deviation.field, norm=deviation.limit.norm
            )


@rule("abweichung-erklaerung", "fehler", "§ 1 Abs. 3 AVBFernwärmeV")
def declaration_of_consent(subject: RuleInput) -> Iterator[Violation]:
    if subject.has_chosen(AGREED_DEVIATION) and not subject.prints_block("abweichungen"):
        text = "Dem Vertrag fehlt die Erklärung, mit der der Kunde den Abweichungen zustimmt."
        mend = "Binden Sie eine Anlage mit {{ baustein.abweichungen }} und Unterschrift ein."
        yield Violation(text, mend, f"optionen.{AGREED_DEVIATION}")


@rule("abweichung-leer", "warnung", "§ 1 Abs. 3 AVBFernwärmeV")
def deviation_without_content(subject: RuleInput) -> Iterator[Violation]:
    if (
        subject.quote
        and subject.has_chosen(AGREED_DEVIATION)
        and not find_deviations(subject.order)
    ):
        text = "Laufzeit und Fristen weichen nicht ab; die Erklärung hat nur leere Zeilen."
        mend = "Tragen Sie die Abweichungen von Hand ein, oder wählen Sie die Option ab."
        yield Violation(text, mend, f"optionen.{AGREED_DEVIATION}")


def lacking_elements(tariff: Tariff) -> Iterator[Violation]:
    elements = tariff.elements
    if elements and not (elements.cost and elements.market):
        names = {"kein Kostenelement": elements.cost, "kein Marktelement": elements.market}
        lacking = join_words(name for name, is_there in names.items() if not is_there)
        mend = "Sie braucht Faktoren der Rollen „brennstoff“ oder „kosten“ und „markt“."
        yield Violation(f"Die Formel des Arbeitspreises hat {lacking}.", mend, elements.field)


@rule("preisformel-elemente", "warnung", "§ 24 Abs. 4 AVBFernwärmeV")
def formula_elements(subject: RuleInput) -> Iterator[Violation]:
    return lacking_elements(subject.tariff)


@rule("baukostenzuschuss-anteil", "fehler")
def contribution_share(subject: RuleInput) -> Iterator[Violation]:
    item = subject.quote.items.get(_CONTRIBUTION) if subject.quote else None
    limit = find_threshold("baukostenzuschuss_prozent", subject.order.datum)
    for _, cost in subject.blanks("verteilungskosten", printed_only=False) if item else ():
        if item and cost is not None and item.amount.net * 100 > cost * limit.value:
            yield Violation(
                f"Der Baukostenzuschuss von {format_euro(item.amount.net)} übersteigt "
                f"{limit.value} % der Verteilungskosten von {format_euro(cost)}.",
                f"Senken Sie ihn auf {format_euro(cost * limit.value // 1 / 100)} netto.",
                f"preise.{_CONTRIBUTION}",
                norm=limit.norm,
            )


@rule("baukostenzuschuss-getrennt", "fehler", "§ 9 Abs. 5 AVBFernwärmeV")
def contribution_shown_apart(subject: RuleInput) -> Iterator[Violation]:
    for name, position in subject.tariff.positions.items():
        covers_both = name == _BOTH or _NAMES_BOTH.search(position.name[:200].casefold())
        if covers_both and not position.sources:
            text = f"„{position.name}“ fasst Baukostenzuschuss und Hausanschluss in einem Preis."
            mend = "Machen Sie zwei Positionen daraus; „summe_aus“ zählt sie zusammen."
            yield Violation(text, mend, f"positionen.{name}")


@rule("zahlungsfrist", "fehler")
def time_to_pay(subject: RuleInput) -> Iterator[Violation]:
    limit = find_threshold("zahlungsfrist_tage", subject.order.datum)
    for field, period in subject.blanks("zahlungsfrist"):
        if period and period.fewest_days < limit.value:
            text = f"Die Zahlung wäre schon nach {period.decline('dativ')} fällig."
            yield Violation(
                text, f"Geben Sie mindestens {limit.value} Tage an.", field, norm=limit.norm
            )


@rule("vertragsstrafe", "fehler")
def penalty(subject: RuleInput) -> Iterator[Violation]:
    limit = find_threshold("vertragsstrafe_faktor", subject.order.datum)
    for field, factor in subject.blanks("vertragsstrafe_faktor"):
        if factor and factor > limit.value:
            text = f"Die Vertragsstrafe wäre das {format_number(factor)}-Fache des Entgelts."
            yield Violation(text, f"Geben Sie höchstens {limit.value} an.", field, norm=limit.norm)


@rule("verordnung-fehlt", "hinweis", "§ 2 Abs. 3 AVBFernwärmeV")
def ordinance_enclosed(subject: RuleInput) -> Iterator[Violation]:
    if not subject.scope.project.statute:
        yield Violation(
            "Der Wortlaut der AVBFernwärmeV liegt nicht bei; der Kunde muss ihn erhalten.",
            "Laden Sie ihn bei gesetze-im-internet.de als XML oder PDF herunter, und nennen Sie "
            "die Datei in vertragsgen.yaml unter „avbfernwaermev“.",
        )
