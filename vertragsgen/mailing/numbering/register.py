"""The project's register of the Vertragsnummern that it has given out.

It belongs to the project and not to an output folder, as two lists must not get the same numbers.
"""

from collections.abc import Callable
from pathlib import Path

from msgspec import Struct, field

from vertragsgen.engine.project.mailing_settings import NumberPattern
from vertragsgen.findings import Finding
from vertragsgen.inputs.files import file_error, read_bytes
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.mailing.numbering.identity import RowIdentity
from vertragsgen.mailing.storage.json_lines import check_format_version, decode_line, encode_line
from vertragsgen.saving import make_safe_name, replace_files

REGISTER = "vertragsnummern.jsonl"
_RULE = "nummern-verzeichnis"
_MEND = "Holen Sie die Datei aus Ihrer Sicherung zurück."


class RegisterEntry(Struct, frozen=True):
    number: str = field(name="nummer")
    identity: RowIdentity = field(name="kunde")
    """The customer that has the number. Empty if that is in doubt."""
    table: str = field(name="liste")


class _RegisterHeader(Struct):
    format: int
    counters: dict[str, int] = field(name="zaehler")
    """The last count of each pattern. It comes first, so that a truncated file still has it."""


def number_key(number: str) -> str:
    """Return a key that is equal for numbers whose files would share a name on any system."""
    return make_safe_name(number).upper().casefold()


class NumberRegister:
    def __init__(self, root: Path) -> None:
        self.path = root / REGISTER
        self.entries: dict[str, RegisterEntry] = {}
        self.findings: list[Finding] = []
        self._header = _RegisterHeader(CURRENT_FORMAT, {})
        self._is_changed = False
        if self.path.exists():
            self._read(read_bytes(self.path).removeprefix(b"\xef\xbb\xbf").splitlines())

    def _read(self, lines: list[bytes]) -> None:
        file, first = str(self.path), lines[0] if lines else b""
        check_format_version(first, file)
        if not (header := decode_line(first, _RegisterHeader)):
            text = "Das Verzeichnis der vergebenen Nummern ist beschädigt."
            mend = f"{_MEND} Oder löschen Sie sie, und setzen Sie „serie.erste_nummer“."
            raise file_error(file, text, mend, _RULE, line=1)
        self._header = header
        for number, line in enumerate(lines[1:], 2):
            if entry := decode_line(line, RegisterEntry):
                self.entries[number_key(entry.number)] = entry
            elif line.strip():
                text = "Die Zeile ist beschädigt. Ihr Kunde bekommt eine neue Nummer."
                self.findings.append(Finding(_RULE, text, _MEND, "warnung", None, file, number))

    def put(self, entry: RegisterEntry, last: bool = False) -> None:
        key = number_key(entry.number)
        if last:
            self.entries.pop(key, None)
        self._is_changed |= self.entries.get(key) != entry
        self.entries[key] = entry

    def next_number(self, pattern: NumberPattern, first: int, taken: Callable[[str], bool]) -> str:
        count = max(first, self._header.counters.get(str(pattern), -1) + 1)
        while number_key(number := pattern.number(count)) in self.entries or taken(number):
            count += 1
        self._header.counters[str(pattern)] = count
        return number

    def save(self) -> None:
        if self._is_changed:
            lines = b"".join(map(encode_line, (self._header, *self.entries.values())))
            replace_files(self.path.parent, {REGISTER: lines})
