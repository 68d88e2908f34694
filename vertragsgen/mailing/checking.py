"""Checks a list as a run would, and writes nothing."""

from contextlib import closing
from functools import partial

from vertragsgen.archive.lookup import ArchiveLookup
from vertragsgen.findings import Finding
from vertragsgen.mailing.plan import BatchPlan
from vertragsgen.mailing.sources import RowSource, open_rows
from vertragsgen.mailing.workers.scheduling import Workers
from vertragsgen.mailing.workers.tasks import TaskResult, check_row, findings_of

# Fewer rows are checked before another process has started.
_ROWS_PER_WORKER = 50


def check_list(source: RowSource, plan: BatchPlan, may_fork: bool) -> list[Finding]:
    """Return the findings on the list as a whole, then those of its rows."""
    plan, project = plan.with_current_project()
    rows, archive = open_rows(source, project, plan), ArchiveLookup(project.root)
    found: list[Finding] = []
    rows.settle_numbers(lambda number: False)
    tasks = (
        (row, partial(check_row, plan, row.data, row.records) if row.data else None) for row in rows
    )
    with closing(Workers(processes=may_fork)) as workers:
        workers.jobs = min(workers.jobs, 1 + len(rows) // _ROWS_PER_WORKER)
        for row, result in workers.run(tasks):
            record = result.record if isinstance(result, TaskResult) else None
            number = None if row.records else row.number
            archived = archive.check_not_rebuilt(plan.job, number, record)
            found += row.merge_findings((*archived, *findings_of(result)))
    return [*rows.findings, *sorted(found, key=lambda finding: finding.line or 0)]
