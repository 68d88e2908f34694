"""vertragsgen copy"""

from argparse import Namespace

from vertragsgen.cli.inputs import required_project
from vertragsgen.cli.output import Output


def run(arguments: Namespace, output: Output) -> int:
    output.written(required_project(arguments).copy(*arguments.names, force=arguments.force))
    return 0
