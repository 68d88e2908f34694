"""vertragsgen check"""

from argparse import Namespace
from collections.abc import Sequence

from vertragsgen.cli.inputs import job_for, nearest_project, project_and_order, workspace_for
from vertragsgen.cli.output import Output, in_words, tally
from vertragsgen.engine.inspection import check_built_in_library, check_project
from vertragsgen.engine.jobs import make
from vertragsgen.findings import Finding, VertragsgenError, has_errors


def run(arguments: Namespace, output: Output) -> int:
    try:
        findings = _findings(arguments)
    except VertragsgenError as error:
        findings = error.findings
    if output.as_json:
        output.json({}, findings)
    else:
        output.line("\n".join((*in_words(findings), f"Geprüft: {tally(findings)}.")))
    return int(has_errors(findings))


def _findings(arguments: Namespace) -> Sequence[Finding]:
    if arguments.order:
        made = make(*project_and_order(arguments), job_for(arguments))
        return (*(made.draft.unprintable() if made.draft else ()), *made.findings)
    if nearest_project(arguments):
        return check_project(workspace_for(arguments))
    return check_built_in_library()
