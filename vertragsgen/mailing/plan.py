"""What a run is to do. It travels to the workers with each row, so it is small."""

import hashlib
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Self
from weakref import WeakValueDictionary

from msgspec import Struct
from msgspec.structs import replace

from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.project.loading import LoadedProject, load_project
from vertragsgen.findings import Finding, VertragsgenError

LETTERS, EMAILS, PRINT_FILES = "anschreiben", "email", "druck"
"""Folders within the output folder."""
Records = tuple[tuple[str, bytes], ...]
"""The records of one contract, each with the name of its file."""


class ProjectReference(Struct, frozen=True):
    """What any process needs to load the project, and to know that it is the same one."""

    root: Path
    indices: tuple[Path, ...] = ()
    fingerprint: str = ""

    def load(self) -> LoadedProject:
        with _loading:
            return _held.get(self) or _load(self)


_held: WeakValueDictionary[ProjectReference, LoadedProject] = WeakValueDictionary()
_loading = Lock()


@lru_cache(maxsize=2)
def _load(reference: ProjectReference) -> LoadedProject:
    project = load_project(reference.root, reference.indices)
    if project.fingerprint != reference.fingerprint:
        text = "Ein Arbeitsprozess sieht ein anderes Projekt oder eine andere Programmversion."
        mend = "Ändern Sie das Projekt nicht während des Laufs, und starten Sie ihn neu."
        raise VertragsgenError(Finding("projekt-geaendert", text, mend))
    return project


class BatchPlan(Struct, frozen=True):
    project: ProjectReference
    job: Job
    assignments: tuple[str, ...] = ()
    """The assignments of `--set`, which lie over every row."""
    printing: bool = False
    email: bool = False

    def with_current_project(self) -> tuple[Self, LoadedProject]:
        """Load the project as it is now. Threads and forked workers share it while it is held."""
        project = load_project(self.project.root, self.project.indices)
        reference = replace(self.project, fingerprint=project.fingerprint)
        with _loading:
            return replace(self, project=reference), _held.setdefault(reference, project)

    @property
    def is_sent(self) -> bool:
        return self.printing or self.email

    @property
    def needs_typst(self) -> bool:
        return "pdf" in self.job.formats and self.job.pdf_engine == "typst"

    @property
    def parts(self) -> frozenset[str]:
        """The formats and the ways of sending that each row is to have."""
        sending = {PRINT_FILES: self.printing, EMAILS: self.email}
        return frozenset((*self.job.formats, *(name for name in sending if sending[name])))

    @property
    def series(self) -> str:
        """A name that all runs share whose documents replace each other."""
        return self.job.kind.file_stem("_")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
