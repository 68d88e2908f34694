"""The SQLite index, which holds nothing that the files and the journal do not."""

import sqlite3
from collections.abc import Iterable
from pathlib import Path
from zlib import crc32

from msgspec import Struct
from msgspec.structs import astuple

from vertragsgen.archive.storage.journal import ErasedLine, FiledLine, JournalLine
from vertragsgen.archive.storage.layout import hash_text
from vertragsgen.archive.storage.search import split_query
from vertragsgen.version import __version__

_SCHEMA = """
CREATE TABLE stamp (value TEXT);
CREATE TABLE journal (
    key TEXT, entry TEXT, part INTEGER, digest TEXT, day TEXT, PRIMARY KEY (key, entry, part)
) WITHOUT ROWID;
CREATE TABLE contracts (
    key TEXT PRIMARY KEY, folder TEXT, number TEXT, is_exact INTEGER, sort_key TEXT,
    words TEXT, replaces TEXT, signature TEXT
);
CREATE INDEX listing ON contracts (sort_key, number, words);
CREATE INDEX successors ON contracts (replaces) WHERE replaces IS NOT NULL;
"""
# Another release may read other facts from the same records.
_VERSION = crc32(f"{__version__}{_SCHEMA}".encode()) >> 1
_BUSY_SECONDS = 30
_MAX_SEARCH_WORDS = 200
_MAX_WORD_LENGTH = 1000


class IndexRow(Struct, frozen=True):
    """One contract in the index."""

    key: str
    folder: str
    number: str
    is_exact: bool
    """False if no record could be read, so that the folder's name stands for the number."""
    sort_key: str
    words: str
    replaces: str | None
    """The hash of the replaced number, which must not stay here when that contract is erased."""
    signature: str
    """A hash of what the row was made from."""

    def is_other_than(self, number: str) -> bool:
        """Tell whether `number` only shares this contract's folder."""
        return self.is_exact and self.number != number


class ArchiveIndex:
    """An open index. It keeps SQLite's rollback journal, as WAL fails on network shares."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    @classmethod
    def open_for_reading(cls, path: Path) -> "ArchiveIndex":
        # An empty authority lets a share's "//server/..." pass as a path.
        uri = path.absolute().as_uri().removeprefix("file://")
        uri = f"file://{uri if uri.startswith('/') else '//' + uri}?mode=ro"
        return cls(sqlite3.connect(uri, _BUSY_SECONDS, uri=True))

    @classmethod
    def open_for_writing(cls, path: Path | None) -> "ArchiveIndex":
        """Open or create the index, in memory if there is no `path`."""
        db = sqlite3.connect(path or ":memory:", _BUSY_SECONDS, check_same_thread=False)
        try:
            db.execute("PRAGMA secure_delete = ON")
            if not db.execute("SELECT 1 FROM sqlite_master").fetchall():
                db.executescript(f"BEGIN; {_SCHEMA} PRAGMA user_version = {_VERSION}; COMMIT;")
            if db.execute("PRAGMA user_version").fetchone() != (_VERSION,):
                raise sqlite3.DatabaseError("index of another version")
        except sqlite3.Error:
            db.close()
            raise
        return cls(db)

    def close(self) -> None:
        self._db.close()

    def read_stamp(self) -> str | None:
        """Return the state of the archive that the index shows, or None if it is not built."""
        query = "SELECT value FROM stamp, pragma_user_version WHERE user_version = ?"
        found = self._db.execute(query, (_VERSION,)).fetchall()
        return found[0][0] if found else None

    def commit(self, stamp: str) -> None:
        if stamp != self.read_stamp():
            self._db.execute("DELETE FROM stamp")
            self._db.execute("INSERT INTO stamp VALUES (?)", (stamp,))
        self._db.commit()

    def check_integrity(self) -> None:
        if self._db.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
            raise sqlite3.DatabaseError("damaged index")

    def erase_free_pages(self) -> None:
        self._db.execute("VACUUM")

    def clear_journal(self) -> None:
        self._db.execute("DELETE FROM journal")

    def apply_lines(self, lines: Iterable[JournalLine]) -> None:
        for line in lines:
            if isinstance(line, ErasedLine):
                self._db.execute("DELETE FROM journal WHERE key = ?", (line.key,))
            else:
                self._db.execute("INSERT OR IGNORE INTO journal VALUES (?,?,?,?,?)", astuple(line))

    def find_lines(self, key: str) -> list[FiledLine]:
        found = self._db.execute("SELECT * FROM journal WHERE key = ?", (key,))
        return [FiledLine(*row) for row in found]

    def list_keys(self) -> list[str]:
        """List the contracts that the journal or the index knows."""
        query = "SELECT key FROM journal UNION SELECT key FROM contracts"
        return [key for (key,) in self._db.execute(query)]

    def find_row(self, key: str) -> IndexRow | None:
        found = self._db.execute("SELECT * FROM contracts WHERE key = ?", (key,)).fetchall()
        return IndexRow(*found[0]) if found else None

    def save_row(self, row: IndexRow) -> None:
        self._db.execute("INSERT OR REPLACE INTO contracts VALUES (?,?,?,?,?,?,?,?)", astuple(row))

    def delete_row(self, key: str) -> None:
        self._db.execute("DELETE FROM contracts WHERE key = ?", (key,))

    def list_numbers(self, search: str, offset: int, limit: int | None) -> list[str]:
        where, patterns = _build_filter(search)
        query = f"SELECT number FROM contracts {where} ORDER BY sort_key, number LIMIT ? OFFSET ?"
        page = (-1 if limit is None else _clamp(limit), _clamp(offset))
        return [number for (number,) in self._db.execute(query, (*patterns, *page))]

    def count(self, search: str) -> int:
        where, patterns = _build_filter(search)
        query = f"SELECT count(*) FROM contracts {where}"
        return int(self._db.execute(query, patterns).fetchall()[0][0])

    def find_successor(self, number: str) -> str | None:
        query = "SELECT number FROM contracts WHERE replaces = ? ORDER BY +sort_key, number"
        found = self._db.execute(query, (hash_text(number),)).fetchall()
        return found[0][0] if found else None


def _build_filter(search: str) -> tuple[str, list[str]]:
    words = split_query(search)
    if len(words) > _MAX_SEARCH_WORDS or any(len(word) > _MAX_WORD_LENGTH for word in words):
        return "WHERE 0", []  # SQLite would fail, which looks like a damaged index.
    # SQLite stops at the first word that is missing, and numbers and long words are the rarest.
    words = sorted(words, key=lambda word: (word.isalpha(), -len(word)))
    # GLOB scans faster than instr().
    patterns = ["*" + "".join(f"[{c}]" if c in "*?[" else c for c in word) + "*" for word in words]
    return ("WHERE " + " AND ".join(["words GLOB ?"] * len(words)) if words else ""), patterns


def _clamp(count: int) -> int:
    return min(max(count, 0), 2**62)
