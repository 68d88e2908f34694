"""What a row needs to be sent: its cover letter, the contents of its envelope, its e-mail."""

from vertragsgen.assembly import people
from vertragsgen.checks.acknowledgements import apply_acknowledgements
from vertragsgen.document.blocks import Signatures
from vertragsgen.engine.documents.cover_letter import CoverLetterKind
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import JobResult
from vertragsgen.engine.documents.letter import ADDRESSEE
from vertragsgen.engine.orders.context import read_order, require_fields
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, raise_on_errors
from vertragsgen.mailing.plan import EMAILS, LETTERS, BatchPlan
from vertragsgen.mailing.sending.address_window import check_address_fits
from vertragsgen.mailing.storage.ledger import EnvelopePdf
from vertragsgen.writers.pdf.result import Pdf

_OWN_LETTER = """{salutation},

im Anhang erhalten Sie {reference} {number}.

Mit freundlichen Grüßen
{supplier}"""


class Dispatch:
    """One row's files for sending. Only a contract gets a cover letter."""

    def __init__(
        self,
        plan: BatchPlan,
        project: LoadedProject,
        layers: Layers,
        result: JobResult,
        files: dict[str, bytes],
    ) -> None:
        assert result.order
        self._job, self._project, self._layers = plan.job, project, layers
        self._order, self._document = result.order, result.document
        self._contract = result.document if plan.job.kind.is_contract else None
        self._stem = plan.job.kind.file_stem(str(result.order.vertragsnummer))
        self._pdfs = self._to_be_sent(files)
        self.files, self.findings = dict(files), result.findings
        self._remarks: list[Finding] = []
        self.pieces = self._envelope() if plan.printing else ()
        if plan.email:
            self._email()
        remarks = apply_acknowledgements(self._remarks, project.settings.hingenommen)
        self.findings = tuple(dict.fromkeys((*self.findings, *remarks)))
        raise_on_errors(self.findings)

    def _to_be_sent(self, files: dict[str, bytes]) -> dict[str, bytes]:
        """Pick the PDFs to send. Typst's holds the enclosed files, LibreOffice's does not."""
        main = f"{self._stem}.pdf"
        beside = files if self._job.pdf_engine == "libreoffice" else {}
        return {main: files[main]} | {n: data for n, data in beside.items() if n.endswith(".pdf")}

    def _envelope(self) -> tuple[EnvelopePdf, ...]:
        blocks = self._document.document.blocks if self._document else ()
        is_signed = self._contract or any(type(b) is Signatures and b.signers[1:] for b in blocks)
        copies = self._project.settings.serie.exemplare if is_signed else 1
        main, *annexes = self._pdfs.items()
        pieces = (_piece(*main, copies), *(_annex_piece(*annex, copies) for annex in annexes))
        profile = self._project.settings.briefkopf.adressprofil
        self._remarks += check_address_fits(self._order.kunde, profile)
        if self._document is None:
            context = read_order(self._project, self._layers, on=self._job.on)
            self.findings += gather_findings(context, [require_fields(context, ADDRESSEE)])
        if not self._contract:
            return pieces
        letter = self._cover_letter(self._contract, email=False)
        [data] = letter.files(("pdf",), self._job.pdf_engine).values()
        name = f"{LETTERS}/{self._stem}.pdf"
        self.files[name] = data
        self._note_forms(self._contract)
        return (_piece(name, data, 1), *pieces)

    def _note_forms(self, contract: FinishedDocument) -> None:
        has_forms = any(annex.returnable for annex in contract.document.annexes)
        duplex = self._project.settings.serie.duplex
        if has_forms and duplex and self._job.pdf_engine == "libreoffice":
            text = "Mit LibreOffice bekommen Formulare zum Zurücksenden kein eigenes Blatt."
            mend = "Setzen Sie „serie.duplex: nein“, oder lassen Sie --pdf-engine weg."
            self._remarks.append(Finding("formular-rueckseite", text, mend, "warnung"))

    def _cover_letter(self, contract: FinishedDocument, email: bool) -> FinishedDocument:
        letter = (
            CoverLetterKind(self._job, contract, email).run(self._project, self._layers).document
        )
        assert letter
        self.findings += letter.findings
        return letter

    def _email(self) -> None:
        from vertragsgen.mailing.sending.email_draft import (
            build_email_draft,
            encode_address,
            render_plain_text,
        )

        order, supplier = self._order, self._project.settings.lieferant
        if not (to := encode_address(order.kunde.email)):
            text = "Die E-Mail-Adresse fehlt; es entsteht kein Entwurf."
            if order.kunde.email:
                text = "Die E-Mail-Adresse hat Fehler oder Sonderzeichen und erhält keinen Entwurf."
            mend = "Tragen Sie eine ein, oder senden Sie die Unterlagen mit der Post."
            self._remarks.append(Finding("email-fehlt", text, mend, "warnung", "kunde.email"))
            return
        letter = (
            self._cover_letter(self._contract, email=True) if self._contract else self._document
        )
        if letter and self._contract:
            text = render_plain_text(letter.document.blocks)
        else:
            text = _OWN_LETTER.format(
                salutation=people.salutation(order.kunde),
                reference=self._job.kind.email_reference,
                number=order.vertragsnummer,
                supplier=supplier.firma,
            )
        subject = letter.document.title if letter else f"Ihr Vertrag {order.vertragsnummer}"
        day = letter.document.day if letter else self._job.dated or self._job.on or order.datum
        draft = build_email_draft(
            encode_address(supplier.email), to, subject, day, text, self._pdfs
        )
        self.files[f"{EMAILS}/{self._stem}.eml"] = draft


def _piece(name: str, data: bytes, copies: int) -> EnvelopePdf:
    pdf = Pdf(data)
    return EnvelopePdf(name, pdf.pages, pdf.sheet_starts, copies)


def _annex_piece(name: str, data: bytes, copies: int) -> EnvelopePdf:
    """Count the pages of an annex as they will be printed. Raise if it cannot be printed."""
    from vertragsgen.writers.pdf.external import flatten_pdf

    return _piece(name, flatten_pdf(data, name), copies)
