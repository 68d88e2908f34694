"""Projects and orders to test with: the shipped examples, as they are or as edited copies."""

import shutil
from functools import cache
from pathlib import Path

import pytest
import yaml

from vertragsgen import Project, VertragsgenError

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared"
EXAMPLE_NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/vertragsgen.yaml"))


@cache
def example(name="contracting"):
    return Project.load(EXAMPLES / name)


def read_yaml(path):
    """Every scalar as text, so that 01067 and 0.064 stay as they are written."""
    return yaml.load(Path(path).read_text(encoding="utf-8"), yaml.BaseLoader)


def changed(data, changes):
    """`changes` holds dotted paths; None removes a field."""
    for path, value in changes.items():
        *parents, last = path.split(".")
        inner = data
        for parent in parents:
            inner = inner.setdefault(parent, {})
        if value is None:
            inner.pop(last, None)
        else:
            inner[last] = value
    return data


def order(name="contracting", changes=None):
    return changed(read_yaml(EXAMPLES / name / "auftrag.yaml"), changes or {})


def copy_example(folder, name="contracting", settings=None):
    """A project to edit, with `settings` changed in its project file."""
    project = Path(shutil.copytree(EXAMPLES / name, Path(folder) / name))
    if settings:
        edit_yaml(project / "vertragsgen.yaml", settings)
    return project


def edit_yaml(path, changes):
    text = yaml.safe_dump(changed(read_yaml(path), changes), allow_unicode=True, sort_keys=False)
    Path(path).write_text(text, encoding="utf-8")


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")
    return Path(path)


def refusal(call, *arguments, **keywords):
    """The errors with which `call` is refused."""
    with pytest.raises(VertragsgenError) as refused:
        call(*arguments, **keywords)
    return [finding for finding in refused.value.findings if finding.level == "fehler"]
