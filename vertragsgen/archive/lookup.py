"""What a run asks of the archive: the signed terms under a number, and whether it is taken."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from vertragsgen.archive.records import history_of, number_of, open_archive, read_number
from vertragsgen.archive.storage.entries import StoredEntry
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.orders.history import ContractHistory, build_history
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.record import encode_canonically, get_agreed_prices, parse_record
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.errors import quoted
from vertragsgen.german.names import normalize_name
from vertragsgen.inputs.layers import drop_removed, merge_layers
from vertragsgen.inputs.source import Source

TAKEOVER = "uebernahme"
_NUMBER = "vertragsnummer"


class ArchiveLookup:
    """A project's archive for the length of one call or run."""

    def __init__(self, project_root: Path) -> None:
        self.store = open_archive(project_root)

    def find_entries(self, number: str) -> list[StoredEntry]:
        """Return a contract's entries, if any. Refuse a number that is only typed another way."""
        if not (entries := self.store.entries(number)) and (meant := self._find_alike(number)):
            text = f"Im Archiv heißt ein Vertrag „{meant}“, aber keiner {quoted(number)}."
            mend = "Schreiben Sie die Nummer wie im Vertrag. Ist es ein anderer, legen Sie ihn ab."
            raise VertragsgenError(Finding("nummer-aehnlich", text, mend, field=_NUMBER))
        return entries

    def require_entries(self, number: str) -> list[StoredEntry]:
        if entries := self.store.entries(number):
            return entries
        text = f"Den Vertrag {quoted(number)} gibt es im Archiv nicht."
        meant = self._find_alike(number) or next(iter(self.store.numbers(number, limit=1)), None)
        mend = f"Meinten Sie „{meant}“?" if meant else "„vertragsgen archive list“ nennt alle."
        raise VertragsgenError(Finding("archiv-unbekannt", text, mend, field=_NUMBER))

    def with_signed_terms(self, layers: Layers, job: Job | None = None) -> Layers:
        """Let the archived contract, if there is one, stand for an order or record."""
        first = layers[0]
        if isinstance(first, ContractHistory):
            entries = self.store.entries(number) if (number := number_of(first)) else []
        else:
            number = read_number(drop_removed(merge_layers(layers)))
            entries = self.find_entries(number) if number else []
        return join_history(history_of(entries), layers, job) if entries else layers

    def check_not_rebuilt(
        self, job: Job, number: str | None, record: bytes | None
    ) -> list[Finding]:
        """Refuse a contract's record if an archived contract has its number and other terms."""
        is_from_order = job.template and not job.on
        if not ((record or is_from_order) and number and number in self.store):
            return []
        if not record:
            text = f"„{number}“ liegt im Archiv; ohne Tag gilt für die Vorlage nicht diese Akte."
            mend = "Soll sie die unterschriebenen Bedingungen nennen, geben Sie --on an."
            return [Finding("vertrag-archiviert", text, mend, "warnung", _NUMBER)]
        try:
            archived = [parse_record(entry.record, "") for entry in self.store.entries(number)[:1]]
            if archived and _has_same_terms(archived[0], parse_record(record, number)):
                return []
        except VertragsgenError as error:
            return list(error.findings)
        text = f"Unter „{number}“ liegt im Archiv ein Vertrag mit anderen Angaben oder Klauseln."
        mend = (
            "Er wird nicht neu erstellt. Ändern Sie ihn mit --document nachtrag, "
            "oder geben Sie dem neuen Vertrag eine andere Nummer."
        )
        return [Finding("vertrag-archiviert", text, mend, field=_NUMBER)]

    def check_waived_numbers(self, project: LoadedProject) -> Iterator[Finding]:
        """Warn of each number in a waiver that an archive in use lacks, as it may be mistyped."""
        named = [
            (f"verzicht.{position}.{key}", number)
            for position, waiver in enumerate(project.settings.verzicht, 1)
            for key, numbers in (("vertraege", waiver.vertraege or ()), ("ausser", waiver.ausser))
            for number in numbers
        ]
        known = {number.casefold() for number in self.store.numbers()} if named else set()
        for field, number in named:
            if known and number.casefold() not in known:
                text = f"Den Vertrag {quoted(number)} gibt es im Archiv nicht."
                meant = self._find_alike(number)
                mend = f"Meinten Sie „{meant}“?" if meant else "Prüfen Sie die Nummer."
                finding = Finding("verzicht-vertrag", text, mend, "warnung", field)
                yield project.source.locate(finding)

    def _find_alike(self, number: str) -> str | None:
        return self._by_loose_key.get(_make_loose_key(number))

    @cached_property
    def _by_loose_key(self) -> dict[str, str]:
        return {_make_loose_key(number): number for number in self.store.numbers()}


def join_history(archived: ContractHistory, layers: Layers, job: Job | None) -> Layers:
    """Add to a signed contract what came with the call: an order, or records not yet filed."""
    given, *overlays = layers
    if isinstance(given, ContractHistory):
        records = (Source(each.data, each.file) for each in (archived, given))
        return (build_history((*records, *archived.later, *given.later)), *overlays)
    if job and job.document == TAKEOVER:
        # Here the order names the new customer, whom the records cannot know.
        overlays.insert(0, replace(given, data={"kunde": given.part("kunde").data}))
        given = replace(given, data={**given.data, "kunde": {}})
    return (replace(archived, order=given), *overlays)


def _make_loose_key(number: str) -> str:
    """Drop what varies between typists: case, spaces, punctuation and leading zeros."""
    return " ".join(word.lstrip("0") for word in normalize_name(number).split())


def _has_same_terms(one: Source, other: Source) -> bool:
    """Compare two contracts' orders, prices, enclosed files and the clauses that both print."""
    ours, theirs = one.part("klauseln").data, other.part("klauseln").data
    same_text = all(ours[name] == theirs[name] for name in ours.keys() & theirs.keys())
    if one.data.get("modus") == other.data.get("modus"):
        # A clause's file may change while its printed words stay. Old records lack those words.
        wording = one.data.get("wortlaut")
        same_text = ours == theirs or (bool(wording) and wording == other.data.get("wortlaut"))
        same_text &= one.data.get("dateien") == other.data.get("dateien")
    terms = {
        encode_canonically((r.data.get("auftrag"), get_agreed_prices(r))) for r in (one, other)
    }
    return same_text and len(terms) == 1
