"""What all letters to a customer share: the address, the information block and the date."""

from vertragsgen.assembly import people
from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document, LetterOpening
from vertragsgen.engine.documents.stages import DocumentKind
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.german.dates import format_date

ADDRESSEE = ("vertragsnummer", "kunde.name", "kunde.anschrift")


class LetterKind(DocumentKind):
    required_fields: tuple[str, ...] = (*ADDRESSEE, "kunde.briefanrede")

    def lay_out(self, context: OrderContext, text: AssembledText) -> Document:
        settings, order = context.project.settings, context.order
        supplier, layout = settings.lieferant, context.project.contract.layout
        day = self.job.dated or self.job.on or order.datum
        assert day
        facts = (
            ("Vertragsnummer", order.vertragsnummer, "vertragsnummer"),
            ("Kundennummer", order.kunde.kundennummer, "kunde.kundennummer"),
            ("Telefon", supplier.telefon, "lieferant.telefon"),
            ("E-Mail", supplier.email, "lieferant.email"),
            ("Datum", format_date(day), None),
        )
        details = [(label, (Text(fact, field=field),)) for label, fact, field in facts if fact]
        address = people.postal_lines(order.kunde)
        opening = LetterOpening(
            settings.briefkopf.adressprofil,
            " · ".join((supplier.firma, supplier.strasse, people.place_of(supplier))),
            tuple((Text(line, field="kunde.anschrift"),) for line in address),
            tuple(details),
        )
        running_title = (Text(f"Schreiben vom {format_date(day)} zum Vertrag "), *details[0][1])
        parts = (text.blocks, text.annexes, layout.nummerierung, layout.anlage)
        return Document(text.title, running_title, supplier.firma, day, *parts, opening)
