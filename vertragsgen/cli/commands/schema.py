"""vertragsgen schema"""

from argparse import Namespace

from vertragsgen.cli.inputs import project_for
from vertragsgen.cli.output import Output
from vertragsgen.engine.authoring.schema import order_schema


def run(arguments: Namespace, output: Output) -> int:
    output.json(order_schema(project_for(arguments)))
    return 0
