"""The project's register of the Vertragsnummern that it has given out.

It belongs to the project and not to an output folder, as two lists must not get the same numbers.
"""

from collections.abc import Callable
from pathlib import Path

from msgspec import Struct, field

from vertragsgen.engine.project.mailing_settings import NumberPattern
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.files import read_bytes
from vertragsgen.inputs.format_version import CURRENT_FORMAT
from vertragsgen.mailing.numbering.identity import Identity
from vertragsgen.mailing.storage.json_lines import as_line, from_line, refuse_later_format
from vertragsgen.saving import replace_files, safe_name

REGISTER = "vertragsnummern.jsonl"
_RESTORE = "Holen Sie die Datei aus Ihrer Sicherung zurück."


class Holder(Struct, frozen=True):
    number: str = field(name="nummer")
    identity: Identity = field(name="kunde")
    """Empty if it is in doubt."""
    table: str = field(name="liste")


class _Head(Struct):
    format: int
    counters: dict[str, int] = field(name="zaehler")
    """The last count of each pattern. It stands first, so that a file cut short still has it."""


def number_key(number: str) -> str:
    """The same for numbers whose files would share a name on any system."""
    return safe_name(number).upper().casefold()


class Register:
    def __init__(self, root: Path) -> None:
        self.path = root / REGISTER
        self.holders: dict[str, Holder] = {}
        self.findings: list[Finding] = []
        self._head = _Head(CURRENT_FORMAT, {})
        self._is_changed = False
        if self.path.exists():
            self._read(read_bytes(self.path).removeprefix(b"\xef\xbb\xbf").splitlines())

    def _read(self, lines: list[bytes]) -> None:
        file, first = str(self.path), lines[0] if lines else b""
        refuse_later_format(first, file)
        if not (head := from_line(first, _Head)):
            text = "Das Verzeichnis der vergebenen Nummern ist beschädigt."
            mend = f"{_RESTORE} Oder löschen Sie sie, und setzen Sie „serie.erste_nummer“."
            raise VertragsgenError(Finding("nummern-verzeichnis", text, mend, file=file, line=1))
        self._head = head
        for position, line in enumerate(lines[1:], 2):
            if holder := from_line(line, Holder):
                self.holders[number_key(holder.number)] = holder
            elif line.strip():
                text = "Die Zeile ist beschädigt. Ihr Kunde bekommt eine neue Nummer."
                self.findings.append(
                    Finding("nummern-verzeichnis", text, _RESTORE, "warnung", None, file, position)
                )

    def enter(self, holder: Holder, last: bool = False) -> None:
        key = number_key(holder.number)
        if last:
            self.holders.pop(key, None)
        self._is_changed |= self.holders.get(key) != holder
        self.holders[key] = holder

    def next_number(self, pattern: NumberPattern, first: int, taken: Callable[[str], bool]) -> str:
        count = max(first, self._head.counters.get(str(pattern), -1) + 1)
        while number_key(number := pattern.number(count)) in self.holders or taken(number):
            count += 1
        self._head.counters[str(pattern)] = count
        return number

    def save(self) -> None:
        if self._is_changed:
            lines = b"".join(map(as_line, (self._head, *self.holders.values())))
            replace_files(self.path.parent, {REGISTER: lines})
