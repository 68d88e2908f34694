"""The package as users install it, run outside the checkout."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.projects import ROOT


def run(*command, **settings):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def pip(command, *arguments):
    if not find_spec("pip"):
        pytest.skip("this Python has no pip")
    """The dependencies are those of the test run, so that no index is needed."""
    run(sys.executable, "-m", "pip", command, "--no-deps", "--no-build-isolation", *arguments)


def wheel(folder):
    pip("wheel", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_address(_):
    if not ((ROOT / ".git").exists() and shutil.which("git")):
        pytest.skip("needs a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_address])
def test_an_installed_package_runs_init_and_build(tmp_path, source):
    site = tmp_path / "site"
    pip("install", "--target", site, source(tmp_path))
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "import vertragsgen.shipped as s; print(s.CLAUSES, s.TEMPLATES, s.EXAMPLES)"
    assert run(sys.executable, "-c", where, **outside).count(str(site)) == 3
    assert (site / "vertragsgen/py.typed").exists()
    run(site / "bin/vertragsgen", "init", "neu", **outside)
    run(site / "bin/vertragsgen", "build", "neu/auftrag.yaml", **outside)
    assert {path.suffix for path in (tmp_path / "output").iterdir()} == {".docx", ".pdf", ".json"}
