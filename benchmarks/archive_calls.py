"""Warm look-ups in an archive, in one process. Prints JSON.

Run as `python -m benchmarks.archive_calls PROJECT DAY`.
"""

import json
import sys
from random import Random
from time import perf_counter

from benchmarks.library_calls import peak_megabytes
from vertragsgen import Project

CALLS = 100


def main(folder: str, day: str) -> None:
    archive = Project.load(folder).archive

    def by_number(place: int) -> list[str]:
        return [archive.show(f"B-{place:05}", day)["vertragsnummer"]]

    def by_search(place: int) -> list[str]:
        found = archive.overview(day, search=f"Söhne B-{place:05}")
        return [row["vertragsnummer"] for row in found]

    size, random, milliseconds = archive.count(), Random(1), {}
    by_number(1)
    for find in (by_number, by_search):
        times = milliseconds[find.__name__] = []
        for place in (random.randint(1, size) for _ in range(CALLS)):
            start = perf_counter()
            found = find(place)
            times.append(1000 * (perf_counter() - start))
            if f"B-{place:05}" not in found:
                sys.exit(f"Contract {place} was not found {find.__name__}: {found}")
    print(json.dumps({"ms": milliseconds, "peak_mb": peak_megabytes()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
