"""The command line. Exit 0: done. Exit 1: input refused. Exit 2: wrong call."""

import gc
import os
import sys
from collections.abc import Sequence
from errno import EINVAL, ENOSPC
from importlib import import_module
from typing import NoReturn

from vertragsgen.cli.arguments import parse_arguments
from vertragsgen.cli.output import Output
from vertragsgen.findings import VertragsgenError

REFUSED, INTERRUPTED = 1, 130
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def run() -> NoReturn:
    """Run the command line as a program of its own, and exit."""
    # Nearly all that it loads stays in use, so collecting garbage is time lost.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    Output.prepare_streams()
    arguments = parse_arguments(argv)
    output = Output(as_json=arguments.json)
    try:
        try:
            # Only now is the service loaded, so that --help starts at once.
            module = "archive" if arguments.command.startswith("archive") else "commands"
            command = getattr(import_module(f"{__name__}.{module}"), f"run_{arguments.command}")
            status: int = command(arguments, output) or 0
        except VertragsgenError as error:
            output.refusal(error.findings)
            status = REFUSED
        sys.stdout.flush()
    except KeyboardInterrupt:
        output.remark("Abgebrochen.")
        return INTERRUPTED
    except OSError as error:
        if error.errno == ENOSPC:
            output.remark("Die Ausgabe ist unvollständig: Der Datenträger ist voll.")
        elif not _is_closed_pipe(error):
            raise
        # Python must not try again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return REFUSED
    return status


def _is_closed_pipe(error: OSError) -> bool:
    """Tell whether the reader of the output, such as `head` or `more`, has gone."""
    if sys.platform == "win32" and error.errno == EINVAL:
        # Windows has no error of its own for it. Those of other calls name a file or a code.
        return error.filename is None and error.winerror is None and not sys.stdout.isatty()
    return isinstance(error, BrokenPipeError)
