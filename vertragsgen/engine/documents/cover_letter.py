"""The letter that goes with a contract in a mailing, on paper or as the text of an e-mail."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from vertragsgen.assembly.values.value import Value, number_value, text_value
from vertragsgen.clause_library.contract_type import COVER_LETTER
from vertragsgen.document.blocks import BULLET, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.letters import ADDRESSEE, assemble_and_conclude, letter_document
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.german.text import enumerate_words
from vertragsgen.pricing.money import with_decimal_context


@with_decimal_context
def draft_cover_letter(
    project: LoadedProject,
    layers: Layers,
    contract: FinishedDocument,
    dated: date | None = None,
    email: bool = False,
) -> FinishedDocument:
    """It bears the date of the contract unless it is `dated`."""
    intake = Intake(project, layers)
    intake.require(*ADDRESSEE, *(() if dated else ("datum",)))
    # A blank form has no prices of its customer's.
    if contract.prices:
        intake.price()
    sending = dict(_sending(project, contract.document.annexes, email))
    intake.scope.given = {**intake.scope.given, "sendung": Value("", parts=sending)}
    assembled, findings = assemble_and_conclude(intake, COVER_LETTER)
    day = dated or intake.order.datum
    assert day
    document = letter_document(intake, assembled, day)
    writers = project.writers
    return FinishedDocument(
        contract.stem, document, intake.order, {}, findings, None, writers, intake.locate
    )


def _sending(
    project: LoadedProject, annexes: tuple[Annex, ...], email: bool
) -> Iterator[tuple[str, Value]]:
    """The values below `sendung`. What a mailing does not have is absent."""
    # The withdrawal form has a sheet of its own too, but nobody is asked to send it back.
    forms = [annex for annex in annexes if annex.returnable and annex.applies and not annex.purpose]
    if annexes:
        yield "anlagen", _listed(list(annexes))
    if forms:
        yield "formulare", _listed(forms)
    for annex in annexes:
        if annex.purpose == "widerruf" and annex.number:
            yield "widerruf", text_value(annex.number.text)
    if email:
        yield "email", text_value("ja")
    elif (copies := project.settings.serie.exemplare) > 1:
        yield "exemplare", number_value(Decimal(copies))


def _listed(annexes: list[Annex]) -> Value:
    names = [f"{a.title} ({a.number.text})" if a.number else a.title for a in annexes]
    items = tuple(Paragraph((Text(name),), BULLET) for name in names)
    return Value(enumerate_words(names), blocks=items)
