"""The letter that goes with a contract in a mailing, on paper or as the text of an e-mail."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from vertragsgen.assembly.values.value import Value, number_value, text_value
from vertragsgen.document.blocks import BULLET, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Annex
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.prices import PriceResult, price_order
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.german.text import join_words


class CoverLetterKind(LetterKind):
    """The cover letter. It bears the date of the contract unless the job is `dated`."""

    name, has_record, has_document_clause = "anschreiben", False, False

    def __init__(self, job: Job, contract: FinishedDocument, email: bool) -> None:
        self.job, self._contract, self._email = replace(job, mode="reinschrift"), contract, email
        self.required_fields += () if job.dated else ("datum",)

    def price(self, context: OrderContext) -> PriceResult:
        # A blank form has no prices of its customer's.
        return price_order(context) if self._contract.prices else PriceResult()

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        parts = _mailing_values(context.project, self._contract.document.annexes, self._email)
        return DocumentFacts(values={"sendung": Value("", parts=dict(parts))})


def _mailing_values(
    project: LoadedProject, annexes: tuple[Annex, ...], email: bool
) -> Iterator[tuple[str, Value]]:
    """Yield the values below `sendung`. What a mailing does not have is left out."""
    # The withdrawal form has a sheet of its own too, but nobody is asked to send it back.
    forms = [annex for annex in annexes if annex.returnable and annex.applies and not annex.purpose]
    if annexes:
        yield "anlagen", _annex_list(list(annexes))
    if forms:
        yield "formulare", _annex_list(forms)
    for annex in annexes:
        if annex.purpose == "widerruf" and annex.number:
            yield "widerruf", text_value(annex.number.text)
    if email:
        yield "email", text_value("ja")
    elif (copies := project.settings.serie.exemplare) > 1:
        yield "exemplare", number_value(Decimal(copies))


def _annex_list(annexes: list[Annex]) -> Value:
    names = [f"{a.title} ({a.number.text})" if a.number else a.title for a in annexes]
    items = tuple(Paragraph((Text(name),), BULLET) for name in names)
    return Value(join_words(names), blocks=items)
