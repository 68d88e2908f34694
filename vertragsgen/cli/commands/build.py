"""vertragsgen build"""

from argparse import Namespace

from vertragsgen.cli.inputs import job_for, project_and_order
from vertragsgen.cli.output import Output
from vertragsgen.engine.documents.jobs import run_job
from vertragsgen.saving import left_behind, save_files


def run(arguments: Namespace, output: Output) -> int:
    project, layers = project_and_order(arguments)
    made = run_job(project, layers, job_for(arguments))
    files = made.files()
    outdated = left_behind(arguments.out, files)
    output.written(save_files(arguments.out, files, arguments.force), (*outdated, *made.findings))
    return 0
