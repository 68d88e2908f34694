"""vertragsgen options"""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from shutil import get_terminal_size
from textwrap import fill
from typing import Any

from vertragsgen.cli.inputs import nearest_project
from vertragsgen.cli.output import Output
from vertragsgen.outputs import FORMATS
from vertragsgen.service.clause_library import ClauseLibrary, blank_entries, option_entries


def run(arguments: Namespace, output: Output) -> int:
    library, name = nearest_project(arguments) or ClauseLibrary(), arguments.contract
    if arguments.catalogue:
        formats = arguments.format or FORMATS
        output.written(
            library.catalogue(arguments.out, name, formats=formats, force=arguments.force)
        )
    elif output.as_json:
        output.json(library.options(name))
    elif "vertragsarten" in (listed := library.options(name)):
        output.line(
            "\n  ".join(("Nennen Sie eine dieser Vertragsarten:", *listed["vertragsarten"]))
        )
    else:
        output.line("\n".join(_by_clause(listed)))
    return 0


def _by_clause(listed: Mapping[str, Any]) -> Iterator[str]:
    width = min(get_terminal_size((100, 0)).columns, 100)

    def wrapped(text: str, first: int, further: int) -> str:
        return fill(
            text,
            width,
            initial_indent=" " * first,
            subsequent_indent=" " * further,
            break_long_words=False,
            break_on_hyphens=False,
        )

    groups = {"optionen": [*option_entries(listed)], "angaben": [*blank_entries(listed)]}
    yield f"{listed['titel']} ({listed['vertrag']})"
    for name, clause in listed["klauseln"].items():
        yield f"\nKlausel {name} ({clause['stelle']})" + (
            f": {clause['titel']}" if clause["titel"] else ""
        )
        for group, entries in groups.items():
            for entry in (e for e in entries if listed[group][e.name]["klausel"] == name):
                default = f"; Vorgabe: {entry.default}" if entry.default else ""
                yield wrapped(f"{group}.{entry.name}: {entry.answers}{default}", 2, 4)
                yield wrapped(entry.question, 6, 6)
