"""Of all findings on an order, those that say something of their own."""

from collections.abc import Iterator, Sequence

from vertragsgen.findings import Finding, has_errors

UNUSED, MISSING = "feld-ungenutzt", "feld-fehlt"


def sifted(found: Sequence[Finding]) -> Iterator[Finding]:
    """A field is missing only once. What is unused cannot be told while text is missing."""
    is_refused = has_errors(found)
    # That the tariff has no price for an option which is not given says only that it is missing.
    absent = {f.field for f in found if f.rule == MISSING}
    found = [f for f in found if not (f.rule == "tarif-ohne-preis" and f.field in absent)]
    faulty = {f.field for f in found if f.level == "fehler" and f.rule != MISSING}
    missing: set[str | None] = set()
    for finding in found:
        if finding.rule == MISSING:
            if finding.field in missing or _lies_within(finding.field, faulty):
                continue
            missing.add(finding.field)
        if not (is_refused and finding.rule == UNUSED):
            yield finding


def _lies_within(field: str | None, faulty: set[str | None]) -> bool:
    """A field is not missing if it, its group or a part of it was given and refused."""
    if field == "kunde.nachname" and any(
        str(f).startswith(("kunde.pers", "kunde.firma")) for f in faulty
    ):
        return True
    return any(
        (f and f"{field}.".startswith(f"{f}.")) or str(f).startswith(f"{field}.") for f in faulty
    )
