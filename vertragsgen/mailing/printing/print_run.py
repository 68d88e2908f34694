"""The print files of a run: sorted, divided into volumes, and bound by the workers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.findings import Finding, VertragsgenError, with_location
from vertragsgen.limits import MIB
from vertragsgen.mailing.output.folder import EDITED, POSTAGE, REPORT, OutputFolder
from vertragsgen.mailing.output.report import Placed
from vertragsgen.mailing.plan import PRINT_FILES, digest
from vertragsgen.mailing.printing.volumes import Bundle, bind
from vertragsgen.mailing.sending.postage import Envelope, summary
from vertragsgen.mailing.workers.scheduling import Workers
from vertragsgen.mailing.workers.tasks import failure

# Scanned annexes make few pages large, and a volume is in memory several times over.
_VOLUME_BYTES = 16 * MIB
_VOLUMES_UNDER_WAY = 4


@dataclass
class _Volume:
    name: str
    envelopes: list[Envelope] = field(default_factory=list)
    pages: int = 0
    size: int = 0
    inputs: str = ""


class PrintRun:
    def __init__(
        self, folder: OutputFolder, settings: MailingSettings, envelopes: list[Envelope]
    ) -> None:
        self._folder, self._settings, self._envelopes = folder, settings, envelopes
        self._volumes: list[_Volume] = []
        self.placed: dict[int, Placed] = {}
        for envelope in sorted(envelopes):
            self._place(envelope)

    @property
    def names(self) -> list[str]:
        return [*(volume.name for volume in self._volumes), POSTAGE] if self._volumes else []

    def _place(self, envelope: Envelope) -> None:
        """A volume holds one class of postage, and no recipient is divided."""
        entry = self._folder.ledger[envelope.key]
        size = sum((self._folder.path / piece.file).stat().st_size for piece in entry.pieces)
        last = self._volumes[-1] if self._volumes else None
        if (
            last is None
            or last.envelopes[0].postage != envelope.postage
            or last.pages + envelope.pages > self._settings.seiten_je_datei
            or last.size + size > _VOLUME_BYTES
        ):
            last = _Volume(f"{PRINT_FILES}/{len(self._volumes) + 1:04}-{envelope.postage.name}.pdf")
            self._volumes.append(last)
        self.placed[envelope.position] = (envelope, last.name, last.pages + 1)
        last.envelopes.append(envelope)
        last.pages += envelope.pages
        last.size += size
        contents = [entry.files[piece.file] for piece in entry.pieces]
        last.inputs = digest(f"{last.inputs} {entry.inputs} {contents}".encode())

    def write(self, workers: Workers, seal: str, progress: Callable[[int, int], None]) -> None:
        """`seal` stands for the whole run. The postage file, which comes last, bears it."""
        folder = self._folder
        due = [v for v in self._volumes if not folder.has_summary(v.name, v.inputs)]
        outdated = {*folder.names_in(PRINT_FILES, ".pdf", ".csv")} - {*self.names}
        if due or outdated:
            for name in (REPORT, POSTAGE, *sorted(outdated), *(volume.name for volume in due)):
                folder.withdraw(name, folder.ledger.get(name))
        progress(0, len(due))
        most = min(workers.jobs, _VOLUMES_UNDER_WAY)
        for done, (volume, data) in enumerate(workers.run(self._tasks(due), most), 1):
            if not isinstance(data, bytes):
                file = str(folder.path / volume.name)
                raise VertragsgenError(
                    with_location(finding, file, None) for finding in failure(data)
                )
            folder.store_summary(volume.name, data, volume.inputs)
            progress(done, len(due))
        if self._volumes:
            folder.store_summary(POSTAGE, summary(self._envelopes, self._settings.porto), seal)

    def _tasks(self, due: list[_Volume]) -> Iterator[tuple[_Volume, Callable[[], bytes]]]:
        for volume in due:
            bundles = list(map(self._bundle, volume.envelopes))
            title = f"Druckdatei {volume.envelopes[0].postage.title}"
            yield volume, partial(bind, title, bundles, self._settings.duplex)

    def _bundle(self, envelope: Envelope) -> Bundle:
        entry = self._folder.ledger[envelope.key]
        paths = [self._folder.path / piece.file for piece in entry.pieces]
        files = tuple(path.read_bytes() for path in paths)
        for piece, path, data in zip(entry.pieces, paths, files, strict=True):
            if digest(data) != entry.files[piece.file]:
                text, mend = "Die Datei wurde während des Laufs geändert.", "Starten Sie ihn neu."
                raise VertragsgenError(Finding(EDITED, text, mend, file=str(path)))
        to = entry.addressee
        return Bundle(f"{to.plz} {to.ort} · {to.name} · {entry.number}", entry.pieces, files)
