"""An order becomes a contract, or just its prices."""

import hashlib
from datetime import date
from typing import Any

from vertragsgen.assembly.assembler import Assembled, assemble_contract
from vertragsgen.assembly.values import Absent
from vertragsgen.assembly.vocabulary import Mode
from vertragsgen.checks.rule import Subject
from vertragsgen.checks.rules import RULES
from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import UNDATED, Document
from vertragsgen.engine import record
from vertragsgen.engine.draft import Draft
from vertragsgen.engine.intake import Intake
from vertragsgen.engine.order import Layers
from vertragsgen.engine.saving import safe_name
from vertragsgen.engine.workspace import Workspace
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.pricing.case import freeze
from vertragsgen.pricing.money import exact


@exact
def price_order(
    workspace: Workspace, layers: Layers, on: date | None = None
) -> tuple[Intake, tuple[Finding, ...]]:
    """Needs only the fields that the prices rest on."""
    intake = Intake(workspace, layers)
    intake.price(on)
    return intake, intake.conclude()


@exact
def draft_contract(workspace: Workspace, layers: Layers, mode: Mode = "reinschrift") -> Draft:
    if record.is_record(layers[0]):
        text = "Das ist eine Vertragsakte, kein Auftrag."
        mend = "Nennen Sie den Auftrag. Aus der Akte entstehen nur Preise und Briefe."
        raise VertragsgenError(Finding("datei", text, mend, file=layers[0].file))
    intake = Intake(workspace, layers, mode)
    scope, contract = intake.scope, workspace.contract
    if not scope.is_form:
        require(intake, "vertragsnummer", "datum")
        intake.price()
    assembled = assemble_contract(scope, scope if mode != "angekreuzt" else intake.form_scope())
    intake.findings += (*assembled.findings, *workspace.remarks)
    subject = Subject(scope, assembled.clauses, intake.tariff, intake.quote)
    intake.findings += (finding for rule in RULES for finding in rule.apply(subject))
    if not scope.is_form:
        intake.note_unused()
    findings = intake.conclude()
    number, title = scope.order.vertragsnummer, contract.layout.titel
    document = Document(
        title,
        (Text(f"{title} Nr. "), Text(number, field="vertragsnummer")) if number else (Text(title),),
        workspace.settings.lieferant.firma,
        scope.order.datum or intake.tariff.file.stand or UNDATED,
        assembled.blocks,
        assembled.annexes,
        contract.layout.nummerierung,
        contract.layout.anlage,
    )
    stem = safe_name(intake.order.vertragsnummer or f"{contract.name}-blanko")
    return finish(intake, stem, "vertrag", document, assembled, findings)


def require(intake: Intake, *paths: str) -> None:
    """For fields that are needed whether or not a clause prints them."""
    for found in map(intake.scope.lookup, paths):
        intake.findings += found.findings if isinstance(found, Absent) else ()


def finish(
    intake: Intake,
    stem: str,
    kind: str,
    document: Document,
    assembled: Assembled,
    findings: tuple[Finding, ...],
) -> Draft:
    scope, prices = intake.scope, intake.prices()
    priced = intake.quote.items if intake.quote else ()
    own_prices = {name: given for name, given in scope.order.preise.items() if name in priced}
    blocks = (block for annex in assembled.annexes for block in annex.blocks)
    files = (block for block in (*assembled.blocks, *blocks) if type(block) is Enclosure)
    earlier = intake.precontract
    parts: dict[str, Any] = {
        "auftrag": record.order_as_printed(scope, intake.used(), own_prices),
        "vorvertrag": earlier and {"vertragsnummer": earlier.number, "datum": earlier.signed},
        "liefervertrag": scope.contract.layout.liefervertrag.model_dump(exclude_defaults=True),
        "preise": prices,
        "werte": record.computed_as_printed(scope),
        "tarif": intake.quote and freeze(intake.tariff, intake.case),
        "dateien": {file.name: f"sha256:{hashlib.sha256(file.data).hexdigest()}" for file in files},
        "klauseln": record.clause_digests(assembled.clauses),
    }
    data = record.record_head(scope, kind) | {name: part for name, part in parts.items() if part}
    press = intake.workspace.press
    return Draft(stem, document, intake.order, prices, findings, data, press, intake.locate)
