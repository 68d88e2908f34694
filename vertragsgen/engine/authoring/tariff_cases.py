"""Runs the test cases beside a project's tariff, each over the project's defaults."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from vertragsgen.engine.documents.contracts import price_order
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.engine.project.workspace import Workspace
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.limits import WINDOW_PERIODS
from vertragsgen.pricing.tariff_tests.assumed_indices import assumed_series
from vertragsgen.pricing.tariff_tests.cases import FILE_NAME, TariffCase, load_cases

_REACH = WINDOW_PERIODS // 12


def cases_of(workspace: Workspace) -> tuple[TariffCase, ...]:
    path = (workspace.root / workspace.settings.tarif).with_name(FILE_NAME)
    return load_cases(path) if path.exists() else ()


def run_case(workspace: Workspace, case: TariffCase) -> list[Finding]:
    def prices() -> Mapping[str, Any]:
        assumed = assumed_series(case.index_values, _years(workspace, case))
        project = replace(workspace, indices=workspace.indices.replaced_by(assumed))
        intake, _ = price_order(project, (case.order,), case.on)
        return intake.prices()

    return case.run(prices, workspace.tariff.positions)


def _years(workspace: Workspace, case: TariffCase) -> range:
    """Those that a window of one of the case's adjustments may reach."""
    start = Intake(workspace, (case.order,)).order.lieferbeginn
    calendars = (rule.ab for rule in workspace.tariff.file.formeln.values())
    years = [day.year for day in (start, case.on, *calendars) if day]
    return range(min(years) - _REACH, max(years) + 2) if years else range(0)


def failed_cases(workspace: Workspace) -> list[Finding]:
    try:
        return [finding for case in cases_of(workspace) for finding in run_case(workspace, case)]
    except VertragsgenError as error:
        return list(error.findings)
