"""Word files: contracts drawn from the document tree, and a supplier's own templates."""

from vertragsgen.writers.docx.templating.template import WordTemplate
from vertragsgen.writers.docx.writer import DocxWriter

__all__ = ["DocxWriter", "WordTemplate"]
