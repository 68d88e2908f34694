"""vertragsgen prices"""

from argparse import Namespace

from vertragsgen.cli.inputs import order_argument, required_project
from vertragsgen.cli.output import Output
from vertragsgen.german.dates import format_date

_DEADLINES = {"vertragsende": "Ende der Laufzeit", "kuendigung_bis": "Kündigung bis"}


def run(arguments: Namespace, output: Output) -> int:
    project, order = required_project(arguments), order_argument(arguments.order)
    result = project.explain_prices(order, on=arguments.on, values=arguments.set)
    if output.as_json:
        output.json(result.prices, result.findings)
        return 0
    output.line(f"{result.report.title}\n")
    output.table(result.report.head, *result.report.groups, right=(1, 2, 3))
    output.line()
    for name, day in result.prices["fristen"].items():
        output.line(f"{_DEADLINES[name]}: {format_date(day)}")
    for name, steps in result.report.derivations:
        output.line("\n  ".join((f"\n{name}", *steps)))
    output.remarks(result.findings)
    return 0
