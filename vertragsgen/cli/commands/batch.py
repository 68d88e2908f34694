"""vertragsgen batch"""

from argparse import Namespace
from collections import Counter

from vertragsgen.cli.inputs import job_arguments, required_project
from vertragsgen.cli.output import Output
from vertragsgen.cli.progress import progress_bar
from vertragsgen.cli.row_findings import RowFindings

_WORDS = {
    "erstellt": "erstellt",
    "unveraendert": "unverändert",
    "abgelehnt": "abgelehnt",
    "entfallen": "ohne Preisänderung",
}


def run(arguments: Namespace, output: Output) -> int:
    counts: Counter[str] = Counter()
    findings = RowFindings(every=output.as_json)
    try:
        with (
            progress_bar(shown=not output.as_json) as show,
            required_project(arguments).batch(
                arguments.table,
                arguments.out,
                values=arguments.set,
                print_files=arguments.print,
                email=arguments.email,
                force=arguments.force,
                jobs=arguments.jobs,
                progress=lambda done, total: show("Druckdateien", done, total),
                **job_arguments(arguments),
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
        totals = {status: counts[status] for status in _WORDS}
        output.json({**totals, "dateien": files}, (*batch.findings, *findings))
    else:
        output.remarks(batch.findings)
        for line in findings.in_words():
            output.remark(line)
        output.written(files)
        shown = (s for s in _WORDS if counts[s] or s != "entfallen")
        output.line(", ".join(f"{counts[status]} {_WORDS[status]}" for status in shown) + ".")
    return int(counts["abgelehnt"] > 0)
