"""vertragsgen check"""

from argparse import Namespace
from pathlib import Path

from vertragsgen.cli.inputs import job_arguments, nearest_project, order_argument, required_project
from vertragsgen.cli.output import Output, in_words, tally
from vertragsgen.cli.row_findings import RowFindings
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.service.clause_library import ClauseLibrary
from vertragsgen.service.project import is_customer_list


def run(arguments: Namespace, output: Output) -> int:
    is_list = False
    try:
        is_list = bool(arguments.order) and is_customer_list(Path(arguments.order))
        findings = _check(arguments)
    except VertragsgenError as error:
        findings = list(error.findings)
    if output.as_json:
        output.json({}, findings)
    else:
        lines = RowFindings.of(findings).in_words() if is_list else in_words(findings)
        output.line("\n".join((*lines, f"Geprüft: {tally(findings)}.")))
    return int(has_errors(findings))


def _check(arguments: Namespace) -> list[Finding]:
    if not arguments.order:
        return (nearest_project(arguments) or ClauseLibrary()).check()
    source, job = order_argument(arguments.order), job_arguments(arguments)
    return required_project(arguments).check(source, values=arguments.set, **job)
