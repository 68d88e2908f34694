"""One function for each command: it calls the service, shows the result, and may return exit 1."""

import os
import sys
from argparse import Namespace
from collections import Counter
from io import BytesIO
from pathlib import Path

from vertragsgen.cli import listings
from vertragsgen.cli.arguments import SET_NEEDS_INPUT
from vertragsgen.cli.output import Output, format_counts, format_lines
from vertragsgen.cli.progress import progress_bar
from vertragsgen.cli.projects import find_project, require_project
from vertragsgen.cli.row_findings import RowFindings
from vertragsgen.findings import VertragsgenError, has_errors
from vertragsgen.outputs import DEFAULT_FORMATS
from vertragsgen.service.arguments import JobArguments, make_job
from vertragsgen.service.clause_library import ClauseLibrary
from vertragsgen.service.project import AnyOrder, Project, is_customer_list

_STATUS_WORDS = {
    "erstellt": "erstellt",
    "unveraendert": "unverändert",
    "abgelehnt": "abgelehnt",
    "entfallen": "ohne Änderung",
}


def run_init(arguments: Namespace, output: Output) -> None:
    paths = Project.init(arguments.folder, example=arguments.example, contract_type=arguments.type)
    if output.as_json:
        output.show_files(paths)
    else:
        steps = listings.FIRST_STEPS if arguments.type else listings.EXAMPLE_STEPS
        output.line(steps.format(folder=arguments.folder))


def run_build(arguments: Namespace, output: Output) -> None:
    job = _job_arguments(arguments)
    _require_order(arguments, make_job(**job).kind.needs_order)
    project, force = require_project(arguments), arguments.force
    order = _order(arguments, project)
    result = project.build(order, arguments.out, values=arguments.set, force=force, **job)
    output.show_files(result.files, result.findings)


def run_prices(arguments: Namespace, output: Output) -> None:
    _require_order(arguments, True)
    order = _order(arguments, project := require_project(arguments))
    result = project.explain_prices(order, on=arguments.on, values=arguments.set)
    if output.as_json:
        output.json(result.prices, result.findings)
    else:
        listings.show_prices(result, output)


def run_options(arguments: Namespace, output: Output) -> None:
    library, name = find_project(arguments) or ClauseLibrary(), arguments.contract_type
    if arguments.catalogue:
        formats, force = arguments.format or DEFAULT_FORMATS, arguments.force
        output.show_files(library.catalogue(arguments.out, name, formats=formats, force=force))
    elif output.as_json:
        output.json(library.options(name))
    else:
        output.line("\n".join(listings.list_options(library.options(name))))


def run_check(arguments: Namespace, output: Output) -> int:
    job, is_list = _job_arguments(arguments), arguments.archive
    needs_no_input = not (arguments.document == "vertrag" or make_job(**job).kind.needs_order)
    try:
        if arguments.source or arguments.contract or arguments.archive or needs_no_input:
            is_list = is_list or (arguments.source and is_customer_list(Path(arguments.source)))
            project = require_project(arguments)
            source = project.archive if arguments.archive else _order(arguments, project)
            findings = project.check(source, values=arguments.set, **job)
        elif arguments.set:
            arguments.parser.error(SET_NEEDS_INPUT)
        else:
            findings = (find_project(arguments) or ClauseLibrary()).check()
    except VertragsgenError as error:
        findings = list(error.findings)
    if output.as_json:
        output.json({}, findings)
    else:
        lines = RowFindings.of(findings).format_lines() if is_list else format_lines(findings)
        output.line("\n".join((*lines, f"Geprüft: {format_counts(findings)}.")))
    return int(has_errors(findings))


def run_index(arguments: Namespace, output: Output) -> None:
    if output.as_json:
        output.json({"reihen": Project.index(arguments.file)})
    else:
        listings.show_series(Project.index(arguments.file), output)


def run_batch(arguments: Namespace, output: Output) -> int:
    job, counts = _job_arguments(arguments), Counter[str]()
    if not (arguments.source or arguments.archive):
        arguments.parser.error("Es fehlt: LISTE oder --archive")
    project, findings = require_project(arguments), RowFindings(every=output.as_json)
    try:
        with (
            progress_bar(shown=not output.as_json) as show,
            project.batch(
                arguments.source or project.archive,
                arguments.out,
                values=arguments.set,
                print_files=arguments.print,
                email=arguments.email,
                force=arguments.force,
                jobs=arguments.jobs,
                progress=lambda done, total: show("Druckdateien", done, total),
                **job,
            ) as batch,
        ):
            for result in batch:
                counts[result.status] += 1
                findings.add(result.findings)
                show("Dokumente", counts.total(), len(batch))
    except KeyboardInterrupt:
        output.remark("Der Lauf ist nicht vollständig. Derselbe Aufruf erstellt, was noch fehlt.")
        raise
    files = (batch.report, *batch.print_files)
    if output.as_json:
        totals = {status: counts[status] for status in _STATUS_WORDS}
        output.json({**totals, "dateien": files}, (*batch.findings, *findings))
    else:
        output.show_findings(batch.findings)
        for line in findings.format_lines():
            output.remark(line)
        output.show_files(files)
        shown = (s for s in _STATUS_WORDS if counts[s] or s != "entfallen")
        output.line(
            ", ".join(f"{counts[status]} {_STATUS_WORDS[status]}" for status in shown) + "."
        )
    return int(counts["abgelehnt"] > 0)


def run_schema(arguments: Namespace, output: Output) -> None:
    if arguments.out:
        project = require_project(arguments)
        output.show_files([project.empty_list(arguments.out, force=arguments.force)])
    elif arguments.force:
        arguments.parser.error("--force gilt nur mit --out.")
    else:
        output.json(require_project(arguments).schema())


def run_copy(arguments: Namespace, output: Output) -> None:
    output.show_files(require_project(arguments).copy(*arguments.names, force=arguments.force))


def _require_order(arguments: Namespace, is_needed: bool) -> None:
    if is_needed and not (arguments.source or arguments.contract):
        arguments.parser.error("Es fehlt: AUFTRAG oder --contract NUMMER")


def _order(arguments: Namespace, project: Project) -> AnyOrder:
    """Return the archived contract, the order's file, standard input, or else an empty order."""
    if arguments.contract:
        return project.archive.contract(arguments.contract)
    if arguments.source == "-":
        return sys.stdin.buffer if sys.stdin else BytesIO()
    return Path(arguments.source) if arguments.source else {}


def _job_arguments(arguments: Namespace) -> JobArguments:
    """Return the flags that say which document to make. If they conflict, exit with 2."""
    job = JobArguments(document=arguments.document, mode=arguments.mode, formats=arguments.format)
    job |= {"on": arguments.on, "dated": arguments.dated, "template": arguments.template}
    job["pdf_engine"] = arguments.pdf_engine
    try:
        make_job(**job, needs_pdf=arguments.print or arguments.email)
    except VertragsgenError as error:
        arguments.parser.error(error.findings[0].message)
    kind, has_rows = make_job(**job).kind, arguments.command in ("batch", "check")
    is_folder = has_rows and arguments.source and os.path.isdir(arguments.source)  # noqa: PTH112
    if (arguments.archive or is_folder) and not (arguments.template or kind.follows_signing):
        arguments.parser.error("Zu Akten gehören --document und --on, etwa preisanpassung.")
    return job
