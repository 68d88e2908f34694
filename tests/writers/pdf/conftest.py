import pytest

from tests.writers.pdf.samples import LETTERHEAD
from vertragsgen.writers.pdf import PdfWriter


@pytest.fixture(scope="session")
def writer():
    return PdfWriter(LETTERHEAD)
