"""The preview of a contract: an unfinished order, with marked gaps and without a record."""

from collections.abc import Iterable

from msgspec.structs import replace

from vertragsgen.document.blocks import Block, Paragraph, Signatures
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import run_stages
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_data, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.inputs.layers import parse_assignments
from vertragsgen.pricing.money import with_decimal_context

_DRAFT = Text("Entwurf, nicht zur Unterschrift", bold=True)


@with_decimal_context
def build_preview(project: LoadedProject, layers: Layers, job: Job) -> FinishedDocument:
    """Assemble the contract as far as the order allows, with the findings that `check` gives."""
    kind, unread = job.kind, tuple[Finding, ...]()
    try:
        context = kind.read(project, layers)
    except VertragsgenError as error:
        # A pre-contract that cannot be read is the one fault that stops an order from being read.
        context = kind.read(project, (*layers, parse_assignments(["vorvertrag="])))
        unread = error.findings
    stages = run_stages(kind, context)
    findings, prices, text = unread or stages.findings, stages.prices, stages.text
    if has_errors(findings):
        errors = (f for f in findings if f.level == "fehler" and f.rule != "feld-fehlt")
        faulty = frozenset(finding.field for finding in errors if finding.field)
        context = replace(context, faulty_fields=faulty)
        if unread or not _are_settled(prices, faulty):
            prices = PriceResult()
        text = kind.assemble(context, with_prices(context, prices))
    assert text
    document = _mark_as_draft(kind.lay_out(context, text))
    return FinishedDocument("vorschau", document, context, price_data(context, prices), findings)


def _are_settled(prices: PriceResult, faulty: frozenset[str]) -> bool:
    """Tell whether the prices rest on no open option and no faulty field."""
    inputs = {*prices.fields, *prices.usage.values, "lieferbeginn", "datum", "preise"}
    is_open = prices.usage.unanswered or any(f.startswith("preise.") for f in faulty)
    return not is_open and faulty.isdisjoint(inputs)


def _mark_as_draft(document: Document) -> Document:
    """Say on every page that this is a draft, and take out the signature lines."""
    notice = Paragraph((_DRAFT,), style="notice")

    def unsigned(blocks: Iterable[Block]) -> tuple[Block, ...]:
        return tuple(
            replace(notice, origin=b.origin) if type(b) is Signatures else b for b in blocks
        )

    return replace(
        document,
        running_title=(Text(f"{_DRAFT.text} · "), *document.running_title),
        blocks=(notice, *unsigned(document.blocks)),
        annexes=tuple(replace(annex, blocks=unsigned(annex.blocks)) for annex in document.annexes),
    )
