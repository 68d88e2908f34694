"""From the command line's arguments to a list and the plan for it."""

import json
from argparse import Namespace
from pathlib import Path

from vertragsgen.cli.inputs import job_for, required_project
from vertragsgen.inputs.files import read_text
from vertragsgen.limits import DATA_FILE_BYTES
from vertragsgen.mailing.plan import BatchPlan, ProjectReference

_LIST_SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "zip", "jsonl", "ndjson")


def plan_for(arguments: Namespace, table: Path) -> BatchPlan:
    origin = ProjectReference(required_project(arguments, table), tuple(arguments.index))
    sending = (getattr(arguments, flag, False) for flag in ("print", "email"))
    return BatchPlan(origin, job_for(arguments), tuple(arguments.set), *sending)


def is_list(path: Path) -> bool:
    """By its name, and for JSON by whether it holds more than one order."""
    suffix = path.suffix.lower().removeprefix(".")
    if suffix != "json":
        return suffix in _LIST_SUFFIXES
    text = read_text(path, DATA_FILE_BYTES).strip()
    if not text.startswith("{"):
        return text.startswith("[")
    try:
        first, end = json.JSONDecoder(strict=False).raw_decode(text)
    except (ValueError, RecursionError):
        return False
    only_a_list = [type(value) for value in first.values()] == [list]
    return only_a_list or text[end:].lstrip().startswith("{")
