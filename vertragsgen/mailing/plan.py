"""What a run is to do. It travels to the workers with each row, so it is small."""

import hashlib
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Self
from weakref import WeakValueDictionary

from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.project.loading import LoadedProject, load_project
from vertragsgen.findings import Finding, VertragsgenError

LETTERS, EMAILS, PRINT_FILES = "anschreiben", "email", "druck"
"""Folders within the output folder."""


@dataclass(frozen=True)
class ProjectReference:
    """Enough for any process to load the project, and to know that it is the same one."""

    root: Path
    indices: tuple[Path, ...] = ()
    fingerprint: str = ""

    def loaded(self) -> tuple[Self, LoadedProject]:
        """The project as it is now. Threads and forked workers share it while it is held."""
        project = load_project(self.root, self.indices)
        origin = replace(self, fingerprint=project.fingerprint)
        with _loading:
            return origin, _held.setdefault(origin, project)

    def project(self) -> LoadedProject:
        with _loading:
            return _held.get(self) or _load(self)


_held: WeakValueDictionary[ProjectReference, LoadedProject] = WeakValueDictionary()
_loading = Lock()


@lru_cache(maxsize=2)
def _load(origin: ProjectReference) -> LoadedProject:
    project = load_project(origin.root, origin.indices)
    if project.fingerprint != origin.fingerprint:
        text = "Ein Arbeitsprozess sieht ein anderes Projekt oder eine andere Programmversion."
        mend = "Ändern Sie das Projekt nicht während des Laufs, und starten Sie ihn neu."
        raise VertragsgenError(Finding("projekt-geaendert", text, mend))
    return project


@dataclass(frozen=True)
class BatchPlan:
    origin: ProjectReference
    job: Job
    assignments: tuple[str, ...] = ()
    """Those of `--set`, which lie over every row."""
    printing: bool = False
    email: bool = False

    def __post_init__(self) -> None:
        if self.is_sent and "pdf" not in self.job.formats:
            object.__setattr__(self, "job", replace(self.job, formats=(*self.job.formats, "pdf")))

    @property
    def is_sent(self) -> bool:
        return self.printing or self.email

    @property
    def needs_typst(self) -> bool:
        return "pdf" in self.job.formats and self.job.pdf_engine == "typst"

    @property
    def parts(self) -> frozenset[str]:
        """What each row is to have."""
        sending = {PRINT_FILES: self.printing, EMAILS: self.email}
        return frozenset((*self.job.formats, *(name for name in sending if sending[name])))

    @property
    def series(self) -> str:
        """The same for all runs whose documents replace each other."""
        return self.job.stem("_")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
