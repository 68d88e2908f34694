"""Turns the command line's arguments into those of the service."""

import sys
from argparse import Namespace
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.service.arguments import JobArguments
from vertragsgen.service.project import Project, project_for_command


def nearest_project(arguments: Namespace) -> Project | None:
    source = getattr(arguments, "order", None) or getattr(arguments, "table", None)
    beside = Path(source) if source and source != "-" else None
    return project_for_command(arguments.project, beside, arguments.index)


def required_project(arguments: Namespace) -> Project:
    if project := nearest_project(arguments):
        return project
    text = "Hier und in den Ordnern darüber gibt es keine vertragsgen.yaml."
    mend = "Nennen Sie das Projekt mit --project, oder legen Sie mit „vertragsgen init“ eines an."
    place = getattr(arguments, "order", None) or getattr(arguments, "table", None) or Path.cwd()
    raise VertragsgenError(Finding("projekt-fehlt", text, mend, file=str(place)))


def order_argument(name: str | None) -> Path | BinaryIO | dict[str, str]:
    """Return the order's file, standard input for "-", or else an empty order."""
    if name == "-":
        return sys.stdin.buffer if sys.stdin else BytesIO()
    return Path(name) if name else {}


def job_arguments(arguments: Namespace) -> JobArguments:
    return {
        "document": arguments.document,
        "mode": arguments.mode,
        "formats": getattr(arguments, "format", None),
        "pdf_engine": arguments.pdf_engine,
        "on": arguments.on,
        "dated": arguments.dated,
        "template": arguments.template,
    }
