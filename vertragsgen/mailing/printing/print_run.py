"""Sorts the envelopes of a run, divides them into print files, and has the workers merge these."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from vertragsgen.engine.project.mailing_settings import MailingSettings
from vertragsgen.findings import VertragsgenError, with_location
from vertragsgen.inputs.files import file_error
from vertragsgen.limits import MIB
from vertragsgen.mailing.output.folder import EDITED_RULE, POSTAGE, REPORT, OutputFolder
from vertragsgen.mailing.output.report import PrintPosition
from vertragsgen.mailing.plan import LETTERS, PRINT_FILES, digest
from vertragsgen.mailing.printing.merge import RecipientPdfs, merge_pdfs
from vertragsgen.mailing.sending.postage import Envelope, build_postage_csv
from vertragsgen.mailing.workers.scheduling import Workers
from vertragsgen.mailing.workers.tasks import failure

# Scanned annexes make few pages large, and a print file is in memory several times over.
_MAX_FILE_BYTES = 16 * MIB
_MAX_PARALLEL_FILES = 4


@dataclass
class _PrintFile:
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
        self._files: list[_PrintFile] = []
        self.placed: dict[int, PrintPosition] = {}
        for envelope in sorted(envelopes):
            self._add_envelope(envelope)

    @property
    def names(self) -> list[str]:
        return [*(print_file.name for print_file in self._files), POSTAGE] if self._files else []

    def _add_envelope(self, envelope: Envelope) -> None:
        """Add an envelope to a print file. A file holds one postage class, and whole letters."""
        entry = self._folder.ledger[envelope.key]
        size = sum((self._folder.path / piece.file).stat().st_size for piece in entry.pieces)
        last = self._files[-1] if self._files else None
        if (
            last is None
            or last.envelopes[0].postage != envelope.postage
            or last.pages + envelope.pages > self._settings.seiten_je_datei
            or last.size + size > _MAX_FILE_BYTES
        ):
            name = f"{PRINT_FILES}/{len(self._files) + 1:04}-{envelope.postage.name}.pdf"
            self._files.append(last := _PrintFile(name))
        self.placed[envelope.position] = (envelope, last.name, last.pages + 1)
        last.envelopes.append(envelope)
        last.pages += envelope.pages
        last.size += size
        contents = [entry.files[piece.file] for piece in entry.pieces]
        last.inputs = digest(f"{last.inputs} {entry.inputs} {contents}".encode())

    def write(self, workers: Workers, inputs: str, progress: Callable[[int, int], None]) -> None:
        """Write the outdated print files, then the postage file with the whole run's `inputs`."""
        folder = self._folder
        due = [f for f in self._files if not folder.is_summary_current(f.name, f.inputs)]
        outdated = {*folder.list_files(PRINT_FILES, ".pdf", ".csv")} - {*self.names}
        if due or outdated:
            for name in (REPORT, POSTAGE, *sorted(outdated), *(file.name for file in due)):
                folder.discard(name, folder.ledger.get(name))
        progress(0, len(due))
        results = workers.run(map(self._build_task, due), min(workers.jobs, _MAX_PARALLEL_FILES))
        for done, (file, data) in enumerate(results, 1):
            if not isinstance(data, bytes):
                path = str(folder.path / file.name)
                raise VertragsgenError(with_location(f, path, None) for f in failure(data))
            folder.store_summary(file.name, data, file.inputs)
            progress(done, len(due))
        if self._files:
            postage = build_postage_csv(self._envelopes, self._settings.porto)
            folder.store_summary(POSTAGE, postage, inputs)

    def _build_task(self, file: _PrintFile) -> tuple[_PrintFile, Callable[[], bytes]]:
        recipients = list(map(self._read_pdfs, file.envelopes))
        title = f"Druckdatei {file.envelopes[0].postage.title}"
        return file, partial(merge_pdfs, title, recipients, self._settings.duplex)

    def _read_pdfs(self, envelope: Envelope) -> RecipientPdfs:
        entry = self._folder.ledger[envelope.key]
        paths = [self._folder.path / piece.file for piece in entry.pieces]
        files = tuple(path.read_bytes() for path in paths)
        for piece, path, data in zip(entry.pieces, paths, files, strict=True):
            if digest(data) != entry.files[piece.file]:
                text, mend = "Die Datei wurde während des Laufs geändert.", "Starten Sie ihn neu."
                raise file_error(path, text, mend, EDITED_RULE)
        to = entry.addressee
        bookmark = f"{to.plz} {to.ort} · {to.name} · {entry.number}"
        # After the cover letter comes the document, and then the annexes that lie beside it.
        annexes = sum(not piece.file.startswith(f"{LETTERS}/") for piece in entry.pieces) - 1
        return RecipientPdfs(bookmark, entry.pieces, files, annexes)
