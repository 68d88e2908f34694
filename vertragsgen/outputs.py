"""The documents, modes and formats that a caller can ask for. `--help` loads only this."""

from pathlib import Path
from typing import Literal, get_args

ContractMode = Literal["reinschrift", "angekreuzt", "blanko"]
PdfEngine = Literal["typst", "libreoffice"]

MODES: tuple[ContractMode, ...] = get_args(ContractMode)
PDF_ENGINES: tuple[PdfEngine, ...] = get_args(PdfEngine)
DEFAULT_FORMATS = ("docx", "pdf")
FORMATS = (*DEFAULT_FORMATS, "html")
_KINDS = Path(__file__).parent / "engine" / "documents" / "kinds"
DOCUMENTS = tuple(sorted(path.stem for path in _KINDS.glob("[a-z]*.py")))
"""The kinds of document. Each is a module of that name."""
