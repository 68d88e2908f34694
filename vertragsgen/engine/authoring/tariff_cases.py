"""Runs the test cases beside a project's tariff, each over the project's defaults."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from vertragsgen.engine.documents.stages import run_prices
from vertragsgen.engine.orders.context import read_order
from vertragsgen.engine.orders.prices import price_data
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.limits import WINDOW_PERIODS
from vertragsgen.pricing.tariff_tests.assumed_indices import build_assumed_series
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME, TariffCase, load_cases

_REACH = WINDOW_PERIODS // 12


def cases_of(project: LoadedProject) -> tuple[TariffCase, ...]:
    path = (project.root / project.settings.tarif).with_name(FILE_NAME)
    return load_cases(path) if path.exists() else ()


def run_case(project: LoadedProject, case: TariffCase) -> list[Finding]:
    def prices() -> Mapping[str, Any]:
        assumed = build_assumed_series(case.index_values, _years(project, case))
        assuming = replace(project, indices=project.indices.replaced_by(assumed))
        context = read_order(assuming, (case.order,))
        return price_data(context, run_prices(context, case.on))

    return case.run(prices, project.tariff.positions)


def _years(project: LoadedProject, case: TariffCase) -> range:
    """Return the years that a window of one of the case's adjustments may reach."""
    start = read_order(project, (case.order,)).order.lieferbeginn
    calendars = (rule.ab for rule in project.tariff.file.formeln.values())
    years = [day.year for day in (start, case.on, *calendars) if day]
    return range(min(years) - _REACH, max(years) + 2) if years else range(0)


def failed_cases(project: LoadedProject) -> list[Finding]:
    try:
        return [finding for case in cases_of(project) for finding in run_case(project, case)]
    except VertragsgenError as error:
        return list(error.findings)
