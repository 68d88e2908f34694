"""From the command line's arguments to a project, an order and a job."""

import sys
from argparse import Namespace
from pathlib import Path

from vertragsgen import limits
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.orders.order import Layers, order_layers
from vertragsgen.engine.project.loading import LoadedProject, find_project, load_project
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import too_large
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.yaml_reader import load_source, parse_source
from vertragsgen.outputs import possible_formats

STDIN = "-"
_STDIN_NAME = "Standardeingabe"


def nearest_project(arguments: Namespace, beside: Path | str | None = None) -> Path | None:
    """`--project`, else the nearest above the input, else above the working directory."""
    if arguments.project:
        given: Path = arguments.project
        return given.parent if given.name == PROJECT_FILE else given
    above_input = _project_above(Path(beside).parent) if beside and beside != STDIN else None
    return above_input or _project_above(Path())


def _project_above(folder: Path) -> Path | None:
    try:
        return find_project(folder)
    except (OSError, RuntimeError):  # The folder is barred, or its links lead in a circle.
        return None


def required_project(arguments: Namespace, beside: Path | str | None = None) -> Path:
    root = nearest_project(arguments, beside)
    if root is None:
        text = f"Hier und in den Ordnern darüber gibt es keine {PROJECT_FILE}."
        mend = (
            "Nennen Sie das Projekt mit --project, oder legen Sie mit „vertragsgen init“ eines an."
        )
        raise VertragsgenError(Finding("projekt-fehlt", text, mend, file=str(beside or Path.cwd())))
    return root


def project_for(arguments: Namespace, beside: Path | str | None = None) -> LoadedProject:
    return load_project(required_project(arguments, beside), tuple(arguments.index))


def project_and_order(arguments: Namespace) -> tuple[LoadedProject, Layers]:
    """If both are faulty, the findings on both come at once."""
    try:
        layers = order_layers(_order_source(arguments.order), arguments.set)
    except VertragsgenError as error:
        try:
            if nearest_project(arguments, arguments.order):
                project_for(arguments, arguments.order)
        except VertragsgenError as also:
            raise VertragsgenError((*error.findings, *also.findings)) from None
        raise
    return project_for(arguments, arguments.order), layers


def _order_source(name: str | None) -> Source:
    if name != STDIN:
        return load_source(Path(name)) if name else Source({})
    data = sys.stdin.buffer.read(limits.TEXT_FILE_BYTES + 1) if sys.stdin else b""
    if len(data) > limits.TEXT_FILE_BYTES:
        raise too_large(_STDIN_NAME, limits.TEXT_FILE_BYTES)
    return parse_source(decode(data, _STDIN_NAME), _STDIN_NAME)


def job_for(arguments: Namespace) -> Job:
    possible = possible_formats(bool(arguments.template), arguments.pdf_engine)
    formats = getattr(arguments, "format", None) or possible
    return Job(
        arguments.document,
        arguments.mode,
        formats,
        arguments.pdf_engine,
        arguments.on,
        arguments.dated,
        arguments.template,
    )
