"""Tells a customer list from a single order."""

import json
import os
from pathlib import Path

from vertragsgen.inputs.files import read_text
from vertragsgen.limits import DATA_FILE_BYTES

_LIST_SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "zip", "jsonl", "ndjson")


def is_customer_list(path: Path) -> bool:
    """Decide by the file's name, or by what a JSON file holds. A folder of records is a list."""
    if os.path.isdir(path):  # noqa: PTH112
        return True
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
