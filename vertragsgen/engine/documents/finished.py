"""A finished document, ready to be drawn and saved."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec.structs import replace

from vertragsgen.document.blocks import Enclosure, Paragraph
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.engine.project.writers import ProjectWriters
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.order import OrderFields
from vertragsgen.saving import safe_name

if TYPE_CHECKING:
    from vertragsgen.writers.pdf import Pdf

_LONGEST_ANNEX_NAME_BYTES = 60


@dataclass(frozen=True, eq=False)
class FinishedDocument:
    stem: str
    """The name of its files, less the suffix."""
    document: Document
    order: OrderFields
    prices: Mapping[str, Any]
    findings: tuple[Finding, ...]
    record_data: Mapping[str, Any] | None
    writers: ProjectWriters
    locate: Callable[[Finding], Finding]

    @cached_property
    def record(self) -> bytes | None:
        """Amounts as strings with a decimal point, dates as ISO."""
        if not self.record_data:
            return None
        return msgspec.json.format(msgspec.json.encode(self.record_data), indent=2) + b"\n"

    def docx(self) -> bytes:
        return self.writers.docx.write(self.document, self._pdf_annexes)

    def pdf(self) -> "Pdf":
        try:
            return self.writers.pdf.write(self.document, self.record)
        except VertragsgenError as error:
            raise VertragsgenError(self.unprintable() or map(self.locate, error.findings)) from None

    def unprintable(self) -> list[Finding]:
        """Characters that the PDF's fonts lack, each on the field that it was written in."""
        found = self.writers.pdf.unprintable(self.document)
        if not found:
            return []
        # Names and addresses are printed from several fields at once.
        texts = [*_texts(self.order.kunde, "kunde"), *_texts(self.order.objekt, "objekt")]
        apart = replace(self.document, blocks=(Paragraph(tuple(texts)),), annexes=(), letter=None)
        exact = [f for f in self.writers.pdf.unprintable(apart) if _is_of_a_party(f)]
        others = [f for f in found if not (exact and _is_of_a_party(f))]
        return [self.locate(finding) for finding in (*exact, *others)]

    def files(self, formats: tuple[str, ...], pdf_engine: str = "typst") -> dict[str, bytes]:
        """By name. A PDF annex, which a DOCX cannot hold, is saved beside it."""
        files = {}
        through_word = "pdf" in formats and pdf_engine == "libreoffice"
        if "docx" in formats or through_word:
            files = word_files(self.stem, self.docx(), formats, pdf_engine)
            files |= {name: annex.data for annex, name in self._pdf_annexes.items()}
        if "pdf" in formats and not through_word:
            files[f"{self.stem}.pdf"] = self.pdf().data
        return files | ({f"{self.stem}.json": self.record} if self.record else {})

    @cached_property
    def _pdf_annexes(self) -> dict[Enclosure, str]:
        """Each with its file's name. Two of the same name, from two folders, are numbered."""
        names: dict[Enclosure, str] = {}
        for annex in dict.fromkeys(each for each in self.enclosures() if each.kind == "pdf"):
            own = re.sub(r"(?i)\.pdf$", "", annex.name).encode()[:_LONGEST_ANNEX_NAME_BYTES]
            stem = f"{self.stem}_{safe_name(own.decode(errors='ignore'))}"
            taken = {name.casefold() for name in names.values()}
            candidates = (f"{stem}-{n}.pdf" if n > 1 else f"{stem}.pdf" for n in count(1))
            names[annex] = next(name for name in candidates if name.casefold() not in taken)
        return names

    def enclosures(self) -> list[Enclosure]:
        parts = (self.document.blocks, *(annex.blocks for annex in self.document.annexes))
        return [block for blocks in parts for block in blocks if type(block) is Enclosure]


def word_files(
    stem: str, docx: bytes, formats: tuple[str, ...], pdf_engine: str
) -> dict[str, bytes]:
    """A Word file, and the PDF that LibreOffice makes of it, as far as they are asked for."""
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
