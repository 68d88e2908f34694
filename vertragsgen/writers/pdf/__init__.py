"""Writes the document tree as PDF/A-3b and PDF/UA-1, typeset by Typst."""

from vertragsgen.writers.pdf.result import Pdf
from vertragsgen.writers.pdf.writer import PdfWriter

__all__ = ["Pdf", "PdfWriter"]
