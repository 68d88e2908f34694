"""Warns of what the enclosed PDFs show only on the screen."""

from collections.abc import Iterator
from contextlib import suppress

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.document.blocks import Enclosure
from vertragsgen.findings import Finding, VertragsgenError


def check_enclosed_pdfs(text: AssembledText) -> Iterator[Finding]:
    """Yield the warnings on each enclosed PDF. A faulty one is refused when a PDF is written."""
    for blocks in (text.blocks, *(annex.blocks for annex in text.annexes)):
        for block in blocks:
            if type(block) is Enclosure and block.kind == "pdf":
                from vertragsgen.writers.pdf.external import load_pages

                with suppress(VertragsgenError):
                    yield from load_pages(block).warnings
