"""Infers the fields of columns from the pattern of their heading and the look of their cells.

Such a column never competes with one whose heading is a usual or a mapped one.
"""

from collections.abc import Collection, Mapping

from msgspec import Struct, structs

from vertragsgen.tables.customers import usual_headings as usual
from vertragsgen.tables.customers.headings import ColumnTarget, HeadingResolver, normalize_heading
from vertragsgen.tables.customers.samples import ColumnSample


class _Candidate(Struct, frozen=True):
    target: ColumnTarget
    qualifier: str


def infer_targets(
    samples: Mapping[int, ColumnSample], taken: Collection[ColumnTarget], headings: HeadingResolver
) -> dict[int, ColumnTarget]:
    """Return the targets of the sampled columns that can be read, by column number."""
    found: dict[int, _Candidate] = {}
    for number, sample in samples.items():
        pattern, target = headings.match(sample.heading), headings.infer(sample.heading)
        if pattern and target and sample.cells and sample.has_shape(pattern.shape):
            found[number] = _Candidate(target, pattern.qualifier)
    beaten = {n for n, c in found.items() if any(_overlap(c.target, other) for other in taken)}
    beaten |= {n for n in found if any(_beats(found[m], found[n]) for m in found if m != n)}
    # The rest of a second address must not complete the first.
    mixed = {found[number].qualifier for number in beaten} - {""}
    targets = {
        n: c.target for n, c in found.items() if n not in beaten and c.qualifier not in mixed
    }
    return targets | _find_house_numbers(samples, targets, taken)


def _overlap(one: ColumnTarget, other: ColumnTarget) -> bool:
    is_same_address = one.address == other.address or None in (one.address, other.address)
    return (one.field, one.part) == (other.field, other.part) and is_same_address


def _beats(one: _Candidate, other: _Candidate) -> bool:
    """Tell whether `one` keeps `other` from being read. Equals keep each other from it."""
    is_vaguer = bool(one.target.layout) and not other.target.layout
    return _overlap(one.target, other.target) and not is_vaguer


def _find_house_numbers(
    samples: Mapping[int, ColumnSample],
    targets: Mapping[int, ColumnTarget],
    taken: Collection[ColumnTarget],
) -> dict[int, ColumnTarget]:
    """Find the columns "Nr." that directly follow an inferred street."""
    found = {}
    for number, street in targets.items():
        if number + 1 in samples and not street.part:
            key = normalize_heading(samples[number + 1].heading)
            target = structs.replace(street, part=1, layout="")
            is_free = not any(_overlap(target, other) for other in (*taken, *targets.values()))
            if is_free and (street.field.partition(".")[2], key) in usual.BY_NEIGHBOUR:
                found[number + 1] = target
    return found
