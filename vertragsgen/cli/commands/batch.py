"""vertragsgen batch"""

from argparse import Namespace
from collections import Counter

from vertragsgen.cli.lists import plan_for
from vertragsgen.cli.output import Output
from vertragsgen.cli.progress import progress_bar
from vertragsgen.cli.row_findings import RowFindings
from vertragsgen.mailing.batch import Batch
from vertragsgen.mailing.results import Status
from vertragsgen.mailing.workers.scheduling import Workers

_WORDS: dict[Status, str] = {
    "erstellt": "erstellt",
    "unveraendert": "unverändert",
    "abgelehnt": "abgelehnt",
    "entfallen": "ohne Preisänderung",
}


def run(arguments: Namespace, output: Output) -> int:
    plan, workers = plan_for(arguments, arguments.table), Workers(arguments.jobs, processes=True)
    counts: Counter[Status] = Counter()
    findings = RowFindings(every=output.as_json)
    try:
        with (
            progress_bar(shown=not output.as_json) as show,
            Batch(
                arguments.table,
                arguments.out,
                plan,
                workers,
                arguments.force,
                lambda done, total: show("Druckdateien", done, total),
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
        totals: dict[str, int] = {status: counts[status] for status in _WORDS}
        output.json({**totals, "dateien": files}, (*batch.findings, *findings))
    else:
        output.remarks(batch.findings)
        for line in findings.in_words():
            output.remark(line)
        output.written(files)
        shown = (s for s in _WORDS if counts[s] or s != "entfallen")
        output.line(", ".join(f"{counts[status]} {_WORDS[status]}" for status in shown) + ".")
    return int(counts["abgelehnt"] > 0)
