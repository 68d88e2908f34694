"""Sums up the failures of test cases that a project has kept from an example."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from vertragsgen.engine.project.example_data import list_examples
from vertragsgen.findings import Finding
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME

_RULE = "tariftest"


def merge_example_failures(findings: Iterable[Finding], is_real: bool) -> list[Finding]:
    """Replace the failures of an example's cases by one finding. The supplier's own cases stay.

    It is only a warning for a real supplier, about whose tariff those cases say nothing.
    """
    kept: list[Finding] = []
    failed: dict[str, dict[str, Finding]] = {}
    list_numbers = cache(_list_example_case_numbers)
    for finding in findings:
        number = (finding.field or "").removeprefix("faelle.").partition(".")[0]
        if finding.rule == _RULE and finding.file and number in list_numbers(finding.file):
            failed.setdefault(finding.file, {}).setdefault(number, finding)
        else:
            kept.append(finding)
    for file, cases in failed.items():
        text = (
            f"Die Testfälle des Beispiels passen nicht mehr zum Tarif; es weichen {len(cases)} von "
            f"{len(list_numbers(file))} ab, zuerst {next(iter(cases.values())).text}"
        )
        mend = (
            "Löschen Sie die Datei, oder ersetzen Sie die Fälle durch eigene mit Beträgen, die Sie "
            "selbst nachgerechnet haben."
        )
        kept.append(Finding(_RULE, text, mend, "warnung" if is_real else "fehler", file=file))
    return kept


def _list_example_case_numbers(file: str) -> set[str]:
    known = [case for e in list_examples() for case in _load_entries(e.folder / FILE_NAME)]
    return {str(n) for n, case in enumerate(_load_entries(Path(file)), 1) if case in known}


def _load_entries(path: Path) -> list[Any]:
    return list(load_source(path).data["faelle"])
