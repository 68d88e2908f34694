"""An order becomes a contract, or just its prices."""

from datetime import date

from vertragsgen.assembly.assembler import assemble_contract
from vertragsgen.assembly.lookup.vocabulary import Mode
from vertragsgen.checks.rules import RULES
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import UNDATED, Document
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.recording import finish
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.record import is_record
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import safe_name


@with_decimal_context
def price_order(
    project: LoadedProject, layers: Layers, on: date | None = None
) -> tuple[Intake, tuple[Finding, ...]]:
    """Needs only the fields that the prices rest on."""
    intake = Intake(project, layers)
    intake.price(on)
    return intake, intake.conclude()


@with_decimal_context
def draft_contract(
    project: LoadedProject, layers: Layers, mode: Mode = "reinschrift"
) -> FinishedDocument:
    if is_record(layers[0]):
        text = "Das ist eine Vertragsakte, kein Auftrag."
        mend = "Nennen Sie den Auftrag. Aus der Akte entstehen nur Preise und Briefe."
        raise VertragsgenError(Finding("datei", text, mend, file=layers[0].file))
    intake = Intake(project, layers, mode)
    scope, contract = intake.scope, project.contract
    if not scope.is_form:
        intake.require("vertragsnummer", "datum")
        intake.price()
    assembled = assemble_contract(scope, scope if mode != "angekreuzt" else intake.form_scope())
    intake.findings += (*assembled.findings, *project.remarks)
    subject = RuleInput(scope, assembled.clauses, intake.tariff, intake.quote)
    intake.findings += (finding for rule in RULES for finding in rule.apply(subject))
    if not scope.is_form:
        intake.note_unused()
    findings = intake.conclude()
    number, title = scope.order.vertragsnummer, contract.layout.titel
    document = Document(
        title,
        (Text(f"{title} Nr. "), Text(number, field="vertragsnummer")) if number else (Text(title),),
        project.settings.lieferant.firma,
        scope.order.datum or intake.tariff.file.stand or UNDATED,
        assembled.blocks,
        assembled.annexes,
        contract.layout.nummerierung,
        contract.layout.anlage,
    )
    stem = safe_name(intake.order.vertragsnummer or f"{contract.name}-blanko")
    return finish(intake, stem, "vertrag", document, assembled, findings)
