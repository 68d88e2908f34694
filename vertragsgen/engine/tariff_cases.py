"""Runs the test cases beside a project's tariff, each over the project's defaults."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from vertragsgen.engine.contracts import price_order
from vertragsgen.engine.workspace import Workspace
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.source import Source
from vertragsgen.pricing.cases import FILE_NAME, TariffCase, load_cases


def cases_of(workspace: Workspace) -> tuple[TariffCase, ...]:
    path = (workspace.root / workspace.settings.tarif).with_name(FILE_NAME)
    return load_cases(path) if path.exists() else ()


def run_case(workspace: Workspace, case: TariffCase) -> list[Finding]:
    def prices(order: Source, on: date | None) -> Mapping[str, Any]:
        intake, _ = price_order(workspace, (order,), on)
        return intake.prices()

    return case.run(prices)


def failed_cases(workspace: Workspace) -> list[Finding]:
    try:
        return [finding for case in cases_of(workspace) for finding in run_case(workspace, case)]
    except VertragsgenError as error:
        return list(error.findings)
