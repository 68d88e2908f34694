"""A fork lacks its parent's threads, also those that Typst starts and would wait for."""

import os
import sys
import threading
from pathlib import Path

from vertragsgen.findings import Finding, VertragsgenError

_typst_has_threads = _lacks_them = False


def can_fork() -> bool:
    return _thread_count() == 1


def can_typeset() -> bool:
    """False in a process that was forked from one that had set a PDF."""
    return not _lacks_them


def require_typesetting() -> None:
    if not can_typeset():
        text = "Dieser Prozess ist mit „fork“ aus einem entstanden, der schon ein PDF gesetzt hat."
        mend = "Starten Sie Prozesse mit „spawn“, oder setzen Sie vor dem „fork“ kein PDF."
        raise VertragsgenError(Finding("aufruf", text, mend))


def _thread_count() -> int:
    """As the system counts them; 0 where it does not tell."""
    try:
        return len(list(Path("/proc/self/task").iterdir())) if sys.platform == "linux" else 0
    except OSError:
        return 0


def _before_fork() -> None:
    global _typst_has_threads
    _typst_has_threads = "typst" in sys.modules and _thread_count() > threading.active_count()


def _in_fork() -> None:
    global _lacks_them
    _lacks_them |= _typst_has_threads


if sys.platform != "win32":
    os.register_at_fork(before=_before_fork, after_in_child=_in_fork)
