"""Changes the archive so that an interruption at any point leaves it whole.

Every change takes effect by one rename. The work folder says what is under way, and the journal
and the index follow in `finish`. If the folder is still there, the next writer calls `recover`.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from hashlib import sha256
from pathlib import Path

from vertragsgen.archive.storage import layout
from vertragsgen.archive.storage.contract_folder import ContractFolder
from vertragsgen.archive.storage.disk import move, sync_folder, write_folder
from vertragsgen.archive.storage.entries import Describe
from vertragsgen.archive.storage.index import ArchiveIndex
from vertragsgen.archive.storage.indexing import index_contract, refresh_index
from vertragsgen.archive.storage.journal import ErasedLine, JournalLine, append_lines
from vertragsgen.file_system import check_closed, delete_tree, list_visible


class ArchiveWriter:
    """The changes that are made while the archive's lock is held."""

    def __init__(self, paths: layout.ArchivePaths, index: ArchiveIndex, describe: Describe) -> None:
        self.paths, self.index, self.describe = paths, index, describe
        self._lines: list[JournalLine] = []

    def recover(self) -> None:
        """Bring the index up to date, and complete what an interrupted writer has left."""
        paths = self.paths
        is_interrupted = paths.work.exists()
        with suppress(OSError):
            delete_tree(paths.staging)  # First, as the disk may be full.
        if is_interrupted or self.index.read_stamp() != paths.read_stamp():
            refresh_index(paths, self.index, self.describe)
        if not is_interrupted:
            return
        self._move_supplements()
        announced = paths.announced.read_bytes() if paths.announced.exists() else b""
        for key in announced.decode(errors="replace").split():
            if row := self.index.find_row(key):
                self.register(self.read_contract(paths.root / row.folder))
        self.finish()

    def read_contract(self, folder: Path) -> ContractFolder:
        lines = self.index.find_lines(layout.folder_key(folder.name))
        return ContractFolder(folder, lines, self.describe)

    def announce(self, keys: Iterable[str]) -> None:
        """Note which contracts are about to change, so that `recover` can register them."""
        write_folder(self.paths.work, {self.paths.announced.name: "\n".join(keys).encode()})

    def add_entry(self, folder: Path, files: Mapping[str, bytes]) -> None:
        """Make an entry's folder appear at once, with its contract's folder if that is new."""
        staged = self._stage(folder, {**files, layout.make_checksum_name(1): _list_sums(files)})
        if folder.parent.exists():
            move(staged, folder)
            sync_folder(folder.parent)
            delete_tree(staged.parent)
        else:
            sync_folder(staged.parent)
            move(staged.parent, folder.parent)

    def add_files(
        self, folder: Path, new: Mapping[str, bytes], restored: Mapping[str, bytes], part: int
    ) -> None:
        """Add files to an entry. The `restored` ones are in a checksum file already."""
        checksums = {layout.make_checksum_name(part): _list_sums(new)} if new else {}
        self._stage(folder, {**new, **restored, **checksums})
        move(self.paths.staging, self.paths.supplements)
        sync_folder(self.paths.work)
        self._move_supplements()

    def remove_contract(self, folder: Path) -> None:
        """Take a contract's folder out of the archive. `finish` erases it."""
        check_closed(path for path in folder.rglob("*") if path.is_file())
        self.paths.removed.mkdir(parents=True, exist_ok=True)
        target = self.paths.removed / folder.name
        if folder.exists():
            move(folder, target)
        else:
            target.mkdir()
        sync_folder(self.paths.removed)

    def forget_contract(self, key: str) -> None:
        """Cancel the journal's lines on a contract of which nothing else is left."""
        line = ErasedLine(key, date.today().isoformat())
        self._lines.append(line)
        self.index.apply_lines([line])

    def register(self, contract: ContractFolder) -> None:
        """Enter a contract's intact entries in the index, and in the journal at `finish`."""
        self._lines += contract.unjournaled
        self.index.apply_lines(contract.unjournaled)
        index_contract(self.index, contract)

    def finish(self) -> None:
        paths, today = self.paths, date.today().isoformat()
        erased = [ErasedLine(layout.folder_key(n), today) for n in layout.list_names(paths.removed)]
        self.index.apply_lines(erased)
        for line in erased:
            self.index.delete_row(line.key)
        if lines := [*self._lines, *erased]:
            sync_folder(paths.root)  # The journal must never know more than the disk holds.
            append_lines(paths.journal, lines)
            self._lines = []
        self.index.commit(paths.read_stamp() if lines else self.index.read_stamp() or "")
        if erased:
            self.index.erase_free_pages()
        if paths.work.exists():
            delete_tree(paths.work)

    def _stage(self, folder: Path, files: Mapping[str, bytes]) -> Path:
        staged = self.paths.staging / folder.parent.name / folder.name
        write_folder(staged, files)
        return staged

    def _move_supplements(self) -> None:
        """Move complete files into their entry. Their checksum file, last, makes them count."""
        supplements = self.paths.supplements
        if not supplements.exists():
            return
        files = list_visible(supplements, "*/*/*")
        for path in sorted(files, key=lambda path: path.suffix == ".sha256"):
            target = self.paths.root / path.relative_to(supplements)
            if target.parent.is_dir() and not target.exists():
                move(path, target)
                sync_folder(target.parent)
        delete_tree(supplements)


def _list_sums(files: Mapping[str, bytes]) -> bytes:
    return "".join(f"{sha256(data).hexdigest()}  {name}\n" for name, data in files.items()).encode()
