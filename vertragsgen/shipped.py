"""Where the built-in clauses, templates and examples are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

CLAUSES = _ROOT / "clauses"
TEMPLATES = _ROOT / "templates"
EXAMPLES = _ROOT / "examples"
