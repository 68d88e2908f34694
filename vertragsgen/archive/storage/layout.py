"""The names of the archive's folders and files."""

import os
import re
import sys
from hashlib import sha256
from pathlib import Path
from unicodedata import normalize

from vertragsgen.file_system import is_hidden
from vertragsgen.saving import make_safe_name

JOURNAL = "journal.jsonl"
RECORD = "akte.json"
ENTRY_NAME = re.compile(r"([0-9]{3,9})-[\w.-]+")
CHECKSUM_NAME = re.compile(r"pruefsummen(?:-([0-9]{1,9}))?\.sha256")
CONTRACT_KEY = re.compile(r"[0-9a-f]{32}")
SAFE_NAME = re.compile(r"\w[\w.-]*")


class ArchivePaths:
    """The places in one archive. No contract's folder begins with a dot."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.journal = root / JOURNAL
        # A folder of its own, so that using the index does not change the root's time.
        self.internal = root / ".intern"
        self.index = self.internal / "index.sqlite"
        self.lock = self.internal / "sperre"
        self.work = self.internal / "arbeit"
        """The folder that exists only during a change, or after one was interrupted."""
        self.announced = self.work / "vertraege.txt"
        self.staging = self.work / "neu"
        self.supplements = self.work / "ergaenzt"
        self.removed = self.work / "entfernt"

    def read_stamp(self) -> str:
        """Return a text that changes when the journal does, or a contract comes or goes."""
        root = self.root.stat()
        try:
            journal = self.journal.stat()
        except FileNotFoundError:
            return f"{root.st_mtime_ns} {root.st_nlink}"
        return f"{root.st_mtime_ns} {root.st_nlink} {journal.st_mtime_ns} {journal.st_size}"

    def is_writable(self) -> bool:
        if sys.platform == "win32":
            # Only trying shows the rights, and a folder's read-only mark means nothing there.
            try:
                self.internal.mkdir(exist_ok=True)
                self.lock.open("ab").close()
            except OSError:
                return False
            return True
        return os.access(self.root, os.W_OK) and bool(self.root.stat().st_mode & 0o222)

    def is_unused(self) -> bool:
        """Tell whether there is no archive, or only an empty folder."""
        try:
            return not (self.journal.exists() or self.internal.exists() or list_names(self.root))
        except OSError:
            return False  # Reading it will say what is wrong.

    def find_contract_folders(self) -> dict[str, str]:
        """Map the key of each folder that may hold a contract to the folder's name."""
        with os.scandir(self.root) as found:
            names = sorted((item.name for item in found if item.is_dir()), reverse=True)
        return {folder_key(n): n for n in names if SAFE_NAME.fullmatch(normalize("NFC", n))}


def make_folder_name(number: str) -> str:
    name = make_safe_name(normalize("NFC", number))
    folded = name.upper().casefold()
    return f"_{name}" if folded == JOURNAL or is_hidden(folded) else name


def folder_key(name: str) -> str:
    """Return a hash that is equal for names that Windows or macOS take for the same folder."""
    return hash_text(normalize("NFC", name).upper().casefold())


def contract_key(number: str) -> str:
    return folder_key(make_folder_name(number))


def hash_text(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:32]


def make_checksum_name(part: int) -> str:
    """Name an entry's checksum file. Files that come later get one more, so none is changed."""
    return "pruefsummen.sha256" if part == 1 else f"pruefsummen-{part}.sha256"


def list_names(folder: Path) -> list[str]:
    """List a folder, if there is one, without hidden files and those of file managers."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 (paths would cost more than the listing)
    except (FileNotFoundError, NotADirectoryError):
        return []
    return sorted(name for name in names if not is_hidden(name))
