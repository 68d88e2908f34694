"""The contract, in each of its three modes."""

from collections.abc import Iterator

from vertragsgen.assembly.assembler import AssembledText, assemble_contract
from vertragsgen.assembly.lookup.context import ClauseData, Usage
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.people import unprinted_fields
from vertragsgen.checks.rules import RULES
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import UNDATED, Document
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import DocumentKind
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_order
from vertragsgen.engine.orders.finding_filter import UNUSED
from vertragsgen.engine.orders.history import ContractHistory
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_order, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.order import CONDITIONAL_FIELDS
from vertragsgen.saving import make_safe_name


class ContractKind(DocumentKind):
    name, needs_day, is_contract = "vertrag", False, True
    has_document_clause = False

    def __init__(self, job: Job) -> None:
        self.job, self._is_blank = job, job.mode == "blanko"
        self.required_fields = () if self._is_blank else ("vertragsnummer", "datum")
        self.needs_order = not self._is_blank

    def file_stem(self, number: str) -> str:
        return make_safe_name(number)

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        if isinstance(layers[0], ContractHistory):
            text = "Das ist eine Vertragsakte, kein Auftrag."
            mend = (
                "Nennen Sie den Auftrag. Aus der Akte entstehen nur Preise und spätere Dokumente."
            )
            raise VertragsgenError(Finding("datei", text, mend, file=layers[0].file))
        return read_order(project, layers, self.job.mode)

    def price(self, context: OrderContext) -> PriceResult:
        return PriceResult() if self._is_blank else price_order(context)

    def assemble(self, context: OrderContext, data: ClauseData) -> AssembledText:
        return assemble_contract(data, context.form_data() if data.mode == "angekreuzt" else None)

    def check(
        self, context: OrderContext, prices: PriceResult, text: AssembledText, used: Usage
    ) -> StageResult:
        subject = RuleInput(with_prices(context, prices), text, used, context.tariff, prices.quote)
        findings = [rule.finding(violation) for rule in RULES for violation in rule.test(subject)]
        usage = subject.scope.usage()
        if not self._is_blank:
            findings += _note_unused(context, {*used.values, *usage.values, *prices.fields})
        return StageResult(tuple(findings), usage)

    def lay_out(self, context: OrderContext, text: AssembledText) -> Document:
        order, layout = context.clause_data().parsed.order, context.project.contract.layout
        number = Text(order.vertragsnummer or "", field="vertragsnummer")
        running_title = (Text(f"{text.title} Nr. "), number) if number.text else (Text(text.title),)
        day = order.datum or context.tariff.file.stand or UNDATED
        author, parts = context.project.settings.lieferant.firma, (text.blocks, text.annexes)
        return Document(
            text.title, running_title, author, day, *parts, layout.nummerierung, layout.anlage
        )


def _note_unused(context: OrderContext, used: set[str]) -> Iterator[Finding]:
    """Note each field that the order gives and the contract neither prints nor rests on."""
    choices, parsed = Scope(context.clause_data()).choices, context.parsed
    unused = [f"optionen.{name}" for name in parsed.choices if choices.applies(name) is False]
    blanks = (f"angaben.{name}" for name in parsed.blanks)
    unused += [field for field in (*blanks, *CONDITIONAL_FIELDS) if field not in used]
    unused += [f"kunde.{name}" for name in unprinted_fields(context.order.kunde)]
    text = "Bei den gewählten Optionen bleibt dieser Wert unbeachtet."
    for field in unused:
        if any(layer.has(field) for layer in context.layers):
            yield Finding(UNUSED, text, level="hinweis", field=field)


KIND = ContractKind
