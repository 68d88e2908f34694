"""vertragsgen copy"""

from argparse import Namespace

from vertragsgen.cli.inputs import required_project
from vertragsgen.cli.output import Output
from vertragsgen.engine.authoring.copies import copy_into
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.inputs.files import read_bytes


def run(arguments: Namespace, output: Output) -> int:
    root = required_project(arguments)
    # The project need not load, as the copy may be its cure; but it must be one.
    read_bytes(root / PROJECT_FILE)
    output.written(copy_into(root, arguments.names, arguments.force))
    return 0
