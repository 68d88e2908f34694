"""The document tree as PDF/A-3b and PDF/UA-1, typeset by the typst wheel."""

from vertragsgen.writers.pdf.result import Pdf
from vertragsgen.writers.pdf.writer import PdfWriter

__all__ = ["Pdf", "PdfWriter"]
