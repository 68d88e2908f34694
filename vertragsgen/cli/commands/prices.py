"""vertragsgen prices"""

from argparse import Namespace

from vertragsgen.assembly.values.fields import deadlines
from vertragsgen.cli.inputs import project_and_order
from vertragsgen.cli.output import Output
from vertragsgen.engine.documents.contracts import price_order
from vertragsgen.german.dates import format_date
from vertragsgen.pricing.explanation.report import report

_DEADLINES = {"vertragsende": "Ende der Laufzeit", "kuendigung_bis": "Kündigung bis"}


def run(arguments: Namespace, output: Output) -> int:
    intake, findings = price_order(*project_and_order(arguments), arguments.on)
    if output.as_json:
        output.json(intake.prices(), findings)
        return 0
    assert intake.quote
    shown = report(intake.quote)
    output.line(f"{shown.title}\n")
    output.table(shown.head, *shown.groups, right=(1, 2, 3))
    output.line()
    for name, day in deadlines(intake.order).items():
        output.line(f"{_DEADLINES[name]}: {format_date(day)}")
    for name, steps in shown.derivations:
        output.line("\n  ".join((f"\n{name}", *steps)))
    output.remarks(findings)
    return 0
