"""Checks a list as a run would, and writes nothing."""

from contextlib import closing
from functools import partial
from pathlib import Path

from vertragsgen.findings import Finding
from vertragsgen.mailing.numbered_list import NumberedList
from vertragsgen.mailing.plan import BatchPlan
from vertragsgen.mailing.workers.scheduling import Workers
from vertragsgen.mailing.workers.tasks import check_row, findings_of

# Fewer rows are checked before another process has started.
_ROWS_PER_WORKER = 50


def check_list(table: Path, plan: BatchPlan, may_fork: bool) -> list[Finding]:
    """Return the findings on the list as a whole, then those of its rows."""
    plan, project = plan.with_current_project()
    rows = NumberedList(table, project, plan)
    rows.settle_numbers()
    tasks = ((row, partial(check_row, plan, row.data) if row.data else None) for row in rows)
    with closing(Workers(processes=may_fork)) as workers:
        workers.jobs = min(workers.jobs, 1 + len(rows) // _ROWS_PER_WORKER)
        found = [f for row, got in workers.run(tasks) for f in row.merge_findings(findings_of(got))]
    return [*rows.findings, *sorted(found, key=lambda finding: finding.line or 0)]
