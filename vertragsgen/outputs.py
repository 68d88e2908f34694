"""What a caller may ask for. It stands apart so that `--help` can name it and load no engine."""

from typing import Literal, get_args

ContractMode = Literal["reinschrift", "angekreuzt", "blanko"]
DocumentKind = Literal["vertrag", "preisanpassung"]
PdfEngine = Literal["typst", "libreoffice"]

MODES: tuple[ContractMode, ...] = get_args(ContractMode)
DOCUMENTS: tuple[DocumentKind, ...] = get_args(DocumentKind)
PDF_ENGINES: tuple[PdfEngine, ...] = get_args(PdfEngine)
FORMATS = ("docx", "pdf")


def possible_formats(from_template: bool, pdf_engine: str) -> tuple[str, ...]:
    """Only LibreOffice makes a PDF of a Word template."""
    return ("docx",) if from_template and pdf_engine != "libreoffice" else FORMATS
