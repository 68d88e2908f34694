"""vertragsgen check"""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from vertragsgen.cli.inputs import job_for, nearest_project, project_and_order, project_for
from vertragsgen.cli.lists import is_list, plan_for
from vertragsgen.cli.output import Output, in_words, tally
from vertragsgen.cli.row_findings import RowFindings
from vertragsgen.engine.authoring.inspection import check_built_in_library, check_project
from vertragsgen.engine.documents.jobs import run_job
from vertragsgen.findings import Finding, VertragsgenError, has_errors


def run(arguments: Namespace, output: Output) -> int:
    of_list = False
    try:
        of_list = bool(arguments.order) and is_list(Path(arguments.order))
        findings = _on_list(arguments) if of_list else _findings(arguments)
    except VertragsgenError as error:
        findings = error.findings
    if output.as_json:
        output.json({}, findings)
    else:
        lines = RowFindings.of(findings).in_words() if of_list else in_words(findings)
        output.line("\n".join((*lines, f"Geprüft: {tally(findings)}.")))
    return int(has_errors(findings))


def _on_list(arguments: Namespace) -> Sequence[Finding]:
    from vertragsgen.mailing.checking import check_list

    table = Path(arguments.order)
    return check_list(table, plan_for(arguments, table))


def _findings(arguments: Namespace) -> Sequence[Finding]:
    if arguments.order:
        made = run_job(*project_and_order(arguments), job_for(arguments))
        return (*(made.draft.unprintable() if made.draft else ()), *made.findings)
    if nearest_project(arguments):
        return check_project(project_for(arguments))
    return check_built_in_library()
