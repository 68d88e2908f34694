"""Writes a document as one self-contained, accessible HTML page."""

from vertragsgen.writers.html.writer import HtmlWriter

__all__ = ["HtmlWriter"]
