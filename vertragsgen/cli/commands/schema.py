"""vertragsgen schema"""

from argparse import Namespace

from vertragsgen.cli.inputs import required_project
from vertragsgen.cli.output import Output


def run(arguments: Namespace, output: Output) -> int:
    output.json(required_project(arguments).schema())
    return 0
