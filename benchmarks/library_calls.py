"""Warm calls of the library in one process. Prints JSON.

Run as `python -m benchmarks.library_calls COUNT`.
"""

import json
import resource
import sys
from statistics import median
from time import perf_counter
from typing import Any

import typst

from benchmarks.customers import PROJECT, as_order, rows
from vertragsgen import Project

WARM_UP = 50
_in_typst: list[float] = []


class _TimedCompiler:
    _compiler_type = typst.Compiler

    def __init__(self, **settings: Any) -> None:
        self._compiler = self._compiler_type(**settings)

    def compile(self, *arguments: Any, **settings: Any) -> Any:
        start = perf_counter()
        result = self._compiler.compile(*arguments, **settings)
        _in_typst.append(perf_counter() - start)
        return result


def peak_megabytes() -> float:
    return megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


def megabytes(maxrss: int) -> float:
    return maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def main(count: int) -> None:
    typst.Compiler = _TimedCompiler
    project, steps, peaks = Project.load(PROJECT), [], {}
    for number, row in enumerate(rows(WARM_UP + count), 1 - WARM_UP):
        order, start = as_order(row), perf_counter()
        contract, assembled = project.assemble(order), perf_counter()
        _, written = contract.docx(), perf_counter()
        _, typeset = contract.pdf(), perf_counter()
        steps.append((assembled - start, written - assembled, typeset - written))
        if number > 0 and number % max(count // 5, 1) == 0:
            peaks[number] = peak_megabytes()
    warm = steps[WARM_UP:]
    names = ("assemble", "docx", "pdf")
    result = {
        "ms": {name: 1000 * median(step[at] for step in warm) for at, name in enumerate(names)},
        "typst_share": sum(_in_typst[WARM_UP:]) / sum(map(sum, warm)),
        "peak_mb": peaks,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(int(sys.argv[1]))
