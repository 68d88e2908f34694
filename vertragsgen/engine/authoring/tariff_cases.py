"""Runs the test cases beside a project's tariffs, each over the project's defaults."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from msgspec import structs

from vertragsgen.engine.documents.stages import run_prices
from vertragsgen.engine.orders.context import read_order
from vertragsgen.engine.orders.prices import price_data
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.project.tariff_files import TARIFFS
from vertragsgen.findings import Finding
from vertragsgen.limits import WINDOW_PERIODS
from vertragsgen.pricing.quote_builder import collect_errors
from vertragsgen.pricing.tariff_tests.assumed_indices import build_assumed_series
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME, TariffCase, load_cases

_REACH = WINDOW_PERIODS // 12


def cases_of(project: LoadedProject) -> tuple[TariffCase, ...]:
    return _load_if_present(project.tariff_files.get_path(None).with_name(FILE_NAME))


def _load_if_present(path: Path) -> tuple[TariffCase, ...]:
    return load_cases(path) if path.exists() else ()


def _load_own_cases(project: LoadedProject, name: str) -> Iterator[TariffCase]:
    """Load the cases in `NAME.tariftests.yaml`, whose orders need not name their tariff."""
    tariff = project.tariff_files.get_path(name)
    for case in _load_if_present(tariff.with_name(f"{tariff.stem}.{FILE_NAME}")):
        order = replace(case.order, data={"tarif": name, **case.order.data})
        yield structs.replace(case, order=order)


def run_case(project: LoadedProject, case: TariffCase) -> list[Finding]:
    def prices() -> Mapping[str, Any]:
        assumed = build_assumed_series(case.index_values, _years(project, case))
        assuming = replace(project, indices=project.indices.replaced_by(assumed))
        context = read_order(assuming, (case.order,))
        return price_data(context, run_prices(context, case.on))

    tariffs = (project.tariff, *project.other_tariffs)
    return case.run(prices, [name for tariff in tariffs for name in tariff.positions])


def _years(project: LoadedProject, case: TariffCase) -> range:
    """Return the years that a window of one of the case's adjustments may reach."""
    context = read_order(project, (case.order,))
    order, file = context.order, context.tariff.file
    days = (order.datum, order.lieferbeginn, case.on, *(rule.ab for rule in file.formeln.values()))
    years = [day.year for day in days if day]
    return range(min(years) - _REACH, max(years) + 2) if years else range(0)


def failed_cases(project: LoadedProject) -> list[Finding]:
    """Run the cases of all tariffs, and report those that fail."""
    findings: list[Finding] = []
    with collect_errors(findings):
        findings += [f for case in cases_of(project) for f in run_case(project, case)]
    with collect_errors(findings):
        shared = _load_if_present(project.root / TARIFFS / FILE_NAME)
        findings += [f for case in shared for f in run_case(project, case)]
    # A tariff's own cases are for that tariff, whatever their day of signing.
    unchosen = replace(project, settings=project.settings.model_copy(update={"tarifwahl": ()}))
    for name in project.tariff_files.list_others():
        with collect_errors(findings):
            findings += [f for c in _load_own_cases(project, name) for f in run_case(unchosen, c)]
    return findings
