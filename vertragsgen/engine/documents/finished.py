"""A finished document, ready to be written in each format."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from vertragsgen.document.blocks import Enclosure, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.record import encode_record
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.saving import make_safe_name

if TYPE_CHECKING:
    from vertragsgen.writers.pdf import Pdf

_LONGEST_ANNEX_NAME_BYTES = 60


@dataclass(frozen=True, eq=False)
class FinishedDocument:
    stem: str
    """The name of its files, without the suffix."""
    document: Document
    context: OrderContext
    prices: Mapping[str, Any]
    findings: tuple[Finding, ...]
    record_data: Mapping[str, Any] | None = None

    @cached_property
    def record(self) -> bytes | None:
        return encode_record(self.record_data) if self.record_data else None

    def docx(self) -> bytes:
        return self.context.project.writers.docx.write(self.document, self._pdf_annexes)

    def html(self) -> bytes:
        return self.context.project.writers.html.write(self.document)

    def pdf(self) -> "Pdf":
        try:
            return self.context.project.writers.pdf.write(self.document, self.record)
        except VertragsgenError as error:
            findings = self.find_unprintable() or map(self.context.locate, error.findings)
            raise VertragsgenError(findings) from None

    def find_unprintable(self) -> list[Finding]:
        """Report each character that the PDF's fonts lack, on the field that holds it."""
        found = self.context.project.writers.pdf.find_unprintable(self.document)
        if not found:
            return []
        order = self.context.order
        # Names and addresses are printed from several fields at once.
        texts = [*_texts(order.kunde, "kunde"), *_texts(order.objekt, "objekt")]
        apart = replace(self.document, blocks=(Paragraph(tuple(texts)),), annexes=(), letter=None)
        exact = [
            f for f in self.context.project.writers.pdf.find_unprintable(apart) if _is_of_a_party(f)
        ]
        others = [f for f in found if not (exact and _is_of_a_party(f))]
        return [self.context.locate(finding) for finding in (*exact, *others)]

    def files(self, formats: tuple[str, ...], pdf_engine: str = "typst") -> dict[str, bytes]:
        """Render the files and return them by name. A PDF annex lies beside the DOCX."""
        files = {}
        through_word = "pdf" in formats and pdf_engine == "libreoffice"
        if "docx" in formats or through_word:
            files = word_files(self.stem, self.docx(), formats, pdf_engine)
            files |= {name: annex.data for annex, name in self._pdf_annexes.items()}
        if "pdf" in formats and not through_word:
            files[f"{self.stem}.pdf"] = self.pdf().data
        files |= {f"{self.stem}.html": self.html()} if "html" in formats else {}
        return files | ({f"{self.stem}.json": self.record} if self.record else {})

    @cached_property
    def _pdf_annexes(self) -> dict[Enclosure, str]:
        """The enclosed PDFs with their file names. Two different ones of one name are numbered."""
        names: dict[Enclosure, str] = {}
        for annex in self.document.all_blocks():
            if type(annex) is Enclosure and annex.kind == "pdf":
                own = re.sub(r"(?i)\.pdf$", "", annex.name).encode()[:_LONGEST_ANNEX_NAME_BYTES]
                stem = f"{self.stem}_{make_safe_name(own.decode(errors='ignore'))}"
                taken = {name.casefold() for a, name in names.items() if a.data != annex.data}
                candidates = (f"{stem}-{n}.pdf" if n > 1 else f"{stem}.pdf" for n in count(1))
                names[annex] = next(name for name in candidates if name.casefold() not in taken)
        return names


def word_files(
    stem: str, docx: bytes, formats: tuple[str, ...], pdf_engine: str
) -> dict[str, bytes]:
    """Return a Word file and LibreOffice's PDF of it, as far as they are asked for."""
    files = {f"{stem}.docx": docx} if "docx" in formats else {}
    if "pdf" in formats and pdf_engine == "libreoffice":
        from vertragsgen.writers.libreoffice import convert_to_pdf

        files[f"{stem}.pdf"] = convert_to_pdf(docx)
    return files


def _texts(value: Any, field: str) -> Iterator[Text]:
    if isinstance(value, str):
        yield Text(value, field=field)
    elif isinstance(value, tuple):
        for position, item in enumerate(value, 1):
            yield from _texts(item, f"{field}.{position}")
    elif hasattr(value, "model_fields_set"):
        for name, inner in value:
            yield from _texts(inner, f"{field}.{name}")


def _is_of_a_party(finding: Finding) -> bool:
    return (finding.field or "").startswith(("kunde.", "objekt."))
