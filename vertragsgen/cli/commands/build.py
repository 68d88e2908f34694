"""vertragsgen build"""

from argparse import Namespace

from vertragsgen.cli.inputs import job_arguments, order_argument, required_project
from vertragsgen.cli.output import Output


def run(arguments: Namespace, output: Output) -> int:
    order, job = order_argument(arguments.order), job_arguments(arguments)
    project, force = required_project(arguments), arguments.force
    result = project.build(order, arguments.out, values=arguments.set, force=force, **job)
    output.written(result.files, result.findings)
    return 0
