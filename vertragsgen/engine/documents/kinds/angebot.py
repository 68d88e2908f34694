"""The offer: a letter with an order's costs and terms, and the day until which they hold."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from vertragsgen.assembly.assembler import AssembledText, assemble_contract
from vertragsgen.assembly.lookup.context import Usage
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.prices.style import PriceStyle
from vertragsgen.assembly.prices.summary import render_own_prices, render_price_changes
from vertragsgen.assembly.values.value import Value, ValueType, date_value
from vertragsgen.checks.rules import RULES
from vertragsgen.checks.rules.ordinance import AGREED_DEVIATION
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.after_signing import DATE, TABLE, TEXT, YES
from vertragsgen.engine.documents.kinds.vertrag import ContractKind
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, pricing_case, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding
from vertragsgen.german.dates import ONE_DAY, add_months, format_date, format_short_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.periods import Period
from vertragsgen.inputs.fields import read_text
from vertragsgen.inputs.layers import drop_removed, merge_layers
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.law.deviations import find_deviations
from vertragsgen.pricing.agreement import Agreement

_VALIDITY, _SHORTENED = "angebot_gueltigkeit", "angebot-verkuerzt"
_FIELD = f"angaben.{_VALIDITY}"
_RULES = (
    *("laufzeit", "verlaengerung", "kuendigungsfrist", "kuendigungsfrist-kurz"),
    *("baukostenzuschuss-anteil", "baukostenzuschuss-getrennt", "preisformel-elemente"),
    *("umstellung-mindestabnahme", "umstellung-preisformel", "ratenzahlung-verbraucher"),
    *("daten-reihenfolge", "vollbenutzungsstunden", "sondervereinbarung-fehlt"),
)
"""The contract's rules on what an offer states. The others need facts that come later."""


class OfferKind(LetterKind):
    name, needs_day, has_record = "angebot", False, False
    email_reference = "unser Angebot"
    required_fields = (*LetterKind.required_fields, "datum")
    value_types = {
        "angebot.gueltig_bis": DATE,
        **{f"angebot.{name}": TABLE for name in ("preise", "preisaenderung")},
        **{
            f"angebot.{name}": TEXT
            for name in ("vorvertrag", "laufzeit", "abweichung", "verkuerzt")
        },
        **{f"angebot.raten.{name}": ValueType("price", "€") for name in ("rate", "summe")},
        "angebot.raten.zins": ValueType("number", "%"),
    }

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        """Read the order as that of a contract which is signed on the letter's date."""
        dated = (Source({"datum": self.job.dated.isoformat()}),) if self.job.dated else ()
        return ContractKind(self.job).read(project, (*layers, *dated))

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        # The contract is assembled only to be asked; what it still lacks does not matter here.
        data = with_prices(context, prices)
        text = assemble_contract(data)
        contract = RuleInput(data, text, text.usage, context.tariff, prices.quote)
        rules = (rule for rule in RULES if rule.id in _RULES)
        findings = [rule.finding(violation) for rule in rules for violation in rule.test(contract)]
        findings += _find_plan_faults(context, text.usage)
        last_day = _find_last_day(context, findings)
        if not (last_day and prices.quote):
            return DocumentFacts(tuple(findings), is_due=False)
        style = PriceStyle(context.order.kunde.is_consumer)
        parts = {
            "gueltig_bis": date_value(last_day),
            "preise": Value("", blocks=render_own_prices(prices.quote, style)),
            **dict(_describe_terms(contract)),
        }
        if any(finding.rule == _SHORTENED for finding in findings):
            parts["verkuerzt"] = YES
        if changes := render_price_changes(prices.quote):
            parts["preisaenderung"] = Value("", blocks=changes)
        return DocumentFacts(tuple(findings), values={self.name: Value("", parts=parts)})

    def lay_out(self, context: OrderContext, text: AssembledText) -> Document:
        document = super().lay_out(context, text)
        assert document.letter
        (_, number), *details = document.letter.details
        return replace(
            document,
            running_title=(Text("Angebot "), *number, Text(f" vom {format_date(document.day)}")),
            letter=replace(document.letter, details=(("Angebot", number), *details)),
        )


def _describe_terms(contract: RuleInput) -> Iterator[tuple[str, Value]]:
    """Yield the values below `angebot` that tell what kind of contract would follow."""
    order = contract.order
    if contract.scope.contract.layout.vorvertrag:
        yield "vorvertrag", YES
    if order.laufzeit_jahre or any(
        map(contract.prints, ("laufzeit_jahre", "fristen.vertragsende"))
    ):
        yield "laufzeit", YES
    if contract.has_chosen(AGREED_DEVIATION) and find_deviations(order):
        yield "abweichung", YES
    for path, _ in contract.computed("ratenplan"):
        if isinstance(plan := contract.printed_values[path], Value):
            yield "raten", plan


def _find_plan_faults(context: OrderContext, used: Usage) -> Iterator[Finding]:
    """Yield the faults of the contract's instalment plans, as the offer states their cost."""
    for name, spec in context.project.contract.computed.items():
        found = used.values.get(f"werte.{name}")
        if spec.kind == "ratenplan" and found and not isinstance(found, Value):
            yield from found.findings


def _find_last_day(context: OrderContext, findings: list[Finding]) -> date | None:
    """Find the offer's last day: the end of its period, unless its terms run out before."""
    dated, period = context.order.datum, context.parsed.blanks.get(_VALIDITY)
    if not isinstance(period, Period):
        findings.append(missing_field(_FIELD, "Wie lange das Angebot gilt"))
    if not (dated and isinstance(period, Period)):
        return None
    try:
        # The letter's own day does not count (§ 187 Abs. 1 BGB).
        months = period.months
        end = add_months(dated, months) if months else period.last_day(dated + ONE_DAY)
    except BadValueError as error:
        findings.append(bad_value(error, _FIELD))
        return None
    last_day, reason = min(_list_limits(context, dated, end), default=(end, ""))
    if reason:
        text = f"Das Angebot gilt nur bis zum {format_short_date(last_day)}, weil {reason}."
        findings.append(Finding(_SHORTENED, text, level="hinweis"))
    return last_day


def _list_limits(context: OrderContext, first: date, end: date) -> Iterator[tuple[date, str]]:
    """Yield each day before `end` after which the contract could not be signed as offered."""
    order, tariff = context.order, context.tariff
    if order.lieferbeginn and first <= order.lieferbeginn < end:
        yield order.lieferbeginn, "dann die Lieferung beginnen soll"
    for last in _list_last_days_of_tariff(context):
        if first <= last < end:
            yield last, "bei einer späteren Unterschrift ein anderer Tarif gilt"
    case = pricing_case(Scope(context.clause_data()))

    def agree(day: date) -> object:
        signed = replace(case, order=order.model_copy(update={"datum": day}))
        return Agreement(tariff, signed).positions

    terms = (t for name, p in tariff.positions.items() for t in (p, *tariff.variants[name]))
    for day in {each.unterschrift_bis for term in terms for each in (term, *term.frei)}:
        if day and first <= day < end and agree(day + ONE_DAY) != agree(first):
            yield day, "der Tarif bei einer späteren Unterschrift andere Preise vorsieht"


def _list_last_days_of_tariff(context: OrderContext) -> Iterator[date]:
    """Yield each day after which `tarifwahl` would give this order another tariff."""
    project = context.project
    asked = drop_removed(merge_layers(context.layers, project.default_data)).get("tarif")
    name = None if is_absent(asked) else read_text(asked)
    files = project.tariff_files
    choices = [] if context.precontract else files.list_choices(name)
    for choice in choices:
        eve = choice.unterschrift_ab and choice.unterschrift_ab - ONE_DAY
        for day in filter(None, (eve, choice.unterschrift_bis)):
            if not files.are_same(files.choose(name, day + ONE_DAY), context.order.tarif):
                yield day


KIND = OfferKind
