"""The letter that goes with a contract in a mailing, on paper or as the text of an e-mail."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from vertragsgen.assembly.values.value import Value, number_value, text_value
from vertragsgen.document.blocks import BULLET, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.draft import Draft
from vertragsgen.engine.documents.letters import ADDRESSEE, assemble_and_conclude, letter_document
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.project.workspace import Workspace
from vertragsgen.german.text import enumerate_words
from vertragsgen.library.contract_type import COVER_LETTER
from vertragsgen.pricing.money import exact


@exact
def draft_cover_letter(
    workspace: Workspace,
    layers: Layers,
    contract: Draft,
    dated: date | None = None,
    email: bool = False,
) -> Draft:
    """It bears the date of the contract unless it is `dated`."""
    intake = Intake(workspace, layers)
    intake.require(*ADDRESSEE, *(() if dated else ("datum",)))
    # A blank form has no prices of its customer's.
    if contract.prices:
        intake.price()
    sending = dict(_sending(workspace, contract.document.annexes, email))
    intake.scope.given = {**intake.scope.given, "sendung": Value("", parts=sending)}
    assembled, findings = assemble_and_conclude(intake, COVER_LETTER)
    day = dated or intake.order.datum
    assert day
    document = letter_document(intake, assembled, day)
    press = workspace.press
    return Draft(contract.stem, document, intake.order, {}, findings, None, press, intake.locate)


def _sending(
    workspace: Workspace, annexes: tuple[Annex, ...], email: bool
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
    elif (copies := workspace.settings.serie.exemplare) > 1:
        yield "exemplare", number_value(Decimal(copies))


def _listed(annexes: list[Annex]) -> Value:
    names = [f"{a.title} ({a.number.text})" if a.number else a.title for a in annexes]
    items = tuple(Paragraph((Text(name),), BULLET) for name in names)
    return Value(enumerate_words(names), blocks=items)
