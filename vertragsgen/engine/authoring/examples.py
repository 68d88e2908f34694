"""The example projects, from which a new project starts."""

from pathlib import Path

from vertragsgen import shipped
from vertragsgen.engine.authoring.copies import save_copies
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.file_system import list_visible

_DEFAULT_MARK = "STANDARD"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in shipped.EXAMPLES.glob(f"*/{PROJECT_FILE}"))


def default_example() -> str:
    return (shipped.EXAMPLES / _DEFAULT_MARK).read_text(encoding="utf-8").strip()


def start_project(folder: Path, example: str) -> list[Path]:
    """Copy an example. No file of the user's is ever replaced."""
    source = shipped.EXAMPLES / example
    paths = (path.relative_to(source) for path in list_visible(source, "**/*") if path.is_file())
    files = {str(path): (source / path).read_bytes() for path in paths if path.parts[0] != "output"}
    return save_copies(folder, files, mend="Wählen Sie einen neuen oder leeren Ordner.")
