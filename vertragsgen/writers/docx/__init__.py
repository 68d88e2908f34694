"""Word files. `templating/` fills a supplier's own; it loads docxtpl, so it is imported on use."""

from vertragsgen.writers.docx.writer import DocxWriter

__all__ = ["DocxWriter"]
