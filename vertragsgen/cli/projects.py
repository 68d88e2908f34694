"""Finds the project that a command is about."""

from argparse import Namespace
from pathlib import Path

from vertragsgen import Order
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.service.project import Project, project_for_command


def find_project(arguments: Namespace) -> Project | None:
    source = arguments.source or getattr(arguments, "paths", [None])[0]
    places = [Path()] if source in (None, "", "-") else [Path(source).parent, Path()]
    if arguments.command.startswith("archive"):
        places.reverse()  # What is fetched from another project's folder is not filed there.
    return project_for_command(arguments.project, places, arguments.index or ())


def require_project(arguments: Namespace) -> Project:
    if project := find_project(arguments):
        return project
    if arguments.command in ("build", "prices") and arguments.source not in (None, "-"):
        Order.load(arguments.source)  # A mistyped path is the likelier cause, so it comes first.
    text = "Hier und in den Ordnern darüber gibt es keine vertragsgen.yaml."
    mend = "Nennen Sie das Projekt mit --project, oder legen Sie mit „vertragsgen init“ eines an."
    place = arguments.source or str(Path.cwd())
    raise VertragsgenError(Finding("projekt-fehlt", text, mend, file=place))
