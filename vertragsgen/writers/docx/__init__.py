"""Writes Word files. `templating/` loads docxtpl, so it is imported only when it is needed."""

from vertragsgen.writers.docx.writer import DocxWriter

__all__ = ["DocxWriter"]
