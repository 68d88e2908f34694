"""Gathers the findings of all stages: drops follow-up faults, and gives each its place."""

from collections.abc import Iterable, Iterator, Sequence

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.checks.acknowledgements import apply_acknowledgements
from vertragsgen.engine.orders.context import OrderContext, StageResult
from vertragsgen.findings import Finding, has_errors

UNUSED, MISSING = "feld-ungenutzt", "feld-fehlt"
_SEVERITY = {"fehler": 0, "warnung": 1, "hinweis": 2}


def gather_findings(context: OrderContext, results: Iterable[StageResult]) -> tuple[Finding, ...]:
    """Return all findings on an order with their places, the gravest first."""
    found, unanswered = list(context.parsed.findings), list[str]()
    for result in results:
        found += result.findings
        unanswered += result.usage.unanswered
    if context.mode != "blanko":
        found += Scope(context.clause_data()).choices.check(unanswered)
    kept = apply_acknowledgements(_drop_follow_ups(found), context.project.settings.hingenommen)
    located = dict.fromkeys(map(context.locate, kept))
    return tuple(sorted(located, key=lambda finding: _SEVERITY[finding.level]))


def _drop_follow_ups(found: Sequence[Finding]) -> Iterator[Finding]:
    """Drop findings that only follow from another one."""
    is_refused = has_errors(found)
    # That the tariff has no price for an option which is not given says only that it is missing.
    absent = {f.field for f in found if f.rule == MISSING}
    found = [f for f in found if not (f.rule == "tarif-ohne-preis" and f.field in absent)]
    faulty = {f.field for f in found if f.level == "fehler" and f.rule != MISSING}
    missing: set[str | None] = set()
    for finding in found:
        if finding.rule == MISSING:
            if finding.field in missing or _was_refused(finding.field, faulty):
                continue
            missing.add(finding.field)
        # What is unused cannot be told while text is missing.
        if not (is_refused and finding.rule == UNUSED):
            yield finding


def _was_refused(field: str | None, faulty: set[str | None]) -> bool:
    """Tell whether the field, its group or a part of it was given and refused."""
    if field == "kunde.nachname" and any(
        str(f).startswith(("kunde.pers", "kunde.firma")) for f in faulty
    ):
        return True
    return any(
        (f and f"{field}.".startswith(f"{f}.")) or str(f).startswith(f"{field}.") for f in faulty
    )
