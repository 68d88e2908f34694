"""Marks for tests that depend on the system, and a stand-in for a program with a file open."""

import ctypes
import os
import sys
import threading
from contextlib import contextmanager

import pytest

IS_WINDOWS = sys.platform == "win32"
on_windows = pytest.mark.skipif(not IS_WINDOWS, reason="only Windows behaves like this")
IS_WINE = IS_WINDOWS and hasattr(ctypes.cdll.ntdll, "wine_get_version")
needs_a_cluster = pytest.mark.skipif(IS_WINE, reason="a Dask cluster hangs under Wine")


@contextmanager
def open_briefly(path):
    """Hold a file open for a moment, as a virus scanner does."""
    timer = threading.Timer(0.2, path.open("rb").close)
    timer.start()
    try:
        yield
    finally:
        timer.join()


def make_link(path, target):
    """Make a symbolic link, or skip the test where the user may not."""
    try:
        path.symlink_to(target, os.path.isdir(target))  # noqa: PTH112
    except OSError:
        if not IS_WINDOWS:
            raise
        pytest.skip("Windows lets only administrators and developers make links")
    if not path.is_symlink():
        pytest.skip("Wine makes no links")
