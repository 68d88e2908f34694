"""The price letter, and what all letters to a customer share."""

from datetime import date

from vertragsgen.assembly import people
from vertragsgen.assembly.assembler import Assembled, assemble_letter
from vertragsgen.assembly.prices import ChangeView
from vertragsgen.clause_library.contract_type import PRICE_LETTER
from vertragsgen.document.inline import Inlines, Text
from vertragsgen.document.tree import Document, LetterOpening
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.recording import finish
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.pricing.change import price_change
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import safe_name

ADDRESSEE = ("vertragsnummer", "kunde.name", "kunde.anschrift")


def no_change(on: date) -> Finding:
    text = f"Am {format_short_date(on)} ändert sich für diesen Vertrag kein Preis."
    return Finding("preis-unveraendert", text, "Es entsteht kein Brief.", "hinweis")


def price_letter_stem(number: str, on: date) -> str:
    return f"{safe_name(number)}-{PRICE_LETTER}-{on.isoformat()}"


@with_decimal_context
def draft_price_letter(
    project: LoadedProject, layers: Layers, on: date, dated: date | None = None
) -> FinishedDocument | None:
    """None if no price changes `on` that day. The letter bears that day unless it is `dated`."""
    intake = Intake(project, layers)
    intake.require(*ADDRESSEE)
    try:
        change = price_change(intake.tariff, intake.case, project.indices, on)
    except VertragsgenError as error:
        intake.findings += error.findings
        change = None
    if change is None:
        intake.conclude()
        return None
    intake.use_quote(change.new)
    intake.findings += project.remarks
    intake.scope.change = ChangeView(change, intake.order.kunde.is_consumer)
    assembled, findings = assemble_and_conclude(intake, PRICE_LETTER)
    stem = price_letter_stem(str(intake.order.vertragsnummer), on)
    document = letter_document(intake, assembled, dated or on)
    return finish(intake, stem, PRICE_LETTER, document, assembled, findings)


def assemble_and_conclude(intake: Intake, clause_id: str) -> tuple[Assembled, tuple[Finding, ...]]:
    assembled = assemble_letter(intake.scope, intake.project.contract.clauses[clause_id])
    intake.findings += assembled.findings
    return assembled, intake.conclude()


def letter_document(intake: Intake, assembled: Assembled, day: date) -> Document:
    settings, order = intake.project.settings, intake.order
    supplier, layout = settings.lieferant, intake.project.contract.layout
    intake.scope.lookup("kunde.briefanrede")
    details: list[tuple[str, Inlines]] = [
        (label, (Text(text, field=field),))
        for label, text, field in (
            ("Vertragsnummer", order.vertragsnummer, "vertragsnummer"),
            ("Kundennummer", order.kunde.kundennummer, "kunde.kundennummer"),
            ("Telefon", supplier.telefon, "lieferant.telefon"),
            ("E-Mail", supplier.email, "lieferant.email"),
            ("Datum", format_date(day), None),
        )
        if text
    ]
    opening = LetterOpening(
        settings.briefkopf.adressprofil,
        " · ".join((supplier.firma, supplier.strasse, people.place_of(supplier))),
        tuple((Text(line, field="kunde.anschrift"),) for line in people.postal_lines(order.kunde)),
        tuple(details),
    )
    running = (Text(f"Schreiben vom {format_date(day)} zum Vertrag "), *details[0][1])
    return Document(
        assembled.title,
        running,
        supplier.firma,
        day,
        assembled.blocks,
        assembled.annexes,
        layout.nummerierung,
        layout.anlage,
        opening,
    )
