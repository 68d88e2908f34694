"""A contract's record with the documents that followed, and the contract as it stands on a day."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from dataclasses import replace as replace_source
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Struct
from msgspec.structs import replace
from pydantic import Field

from vertragsgen.engine.orders.record import (
    PERIODS,
    RecordPart,
    digest_terms,
    is_record,
    with_object_address,
)
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import ONE_DAY, end_of_months
from vertragsgen.inputs.fields import Date, Text, YesNo, whole_number
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import validate
from vertragsgen.law.term import ContractTerm
from vertragsgen.pricing.tariff import Tariff, read_tariff

Status = Literal["vorvertrag", "vor_lieferbeginn", "laufend", "gekuendigt", "beendet"]
IN_FORCE = ("vor_lieferbeginn", "laufend", "gekuendigt")
TARIFF_GROUPS = ("positionen", "formeln", "faktoren")
_CHANGEABLE = re.compile(
    "|".join(
        (
            *PERIODS,
            "lieferbeginn|sondervereinbarungen|kunde|(kunde|objekt|optionen|angaben)[.][^.]+",
        )
    )
)
_Count = Annotated[int, whole_number(least=1, most=99)]


class Change(RecordPart):
    """What a later document changes. It is kept apart, so that filing order does not matter."""

    auftrag: dict[str, Any] = Field(default_factory=dict)
    """New values by their path. None removes a field."""
    tarif: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """New positions, formulas and factors by their name. None removes one."""
    wortlaut: list[dict[str, Any]] = Field(default_factory=list)
    vertragsende: Date | None = None
    folge: Annotated[int, whole_number()] = 0
    """How many documents counted before this one. It orders those of the same day."""


class RecordHead(RecordPart):
    """What a record says of itself."""

    format: FormatVersion
    dokument: Text = "vertrag"
    vertrag: Text | None = None
    titel: Text = "Wärmeliefervertrag"
    ist_vorvertrag: YesNo = False
    gilt_ab: Date | None = None
    gehoert_zu: Text | None = None
    aenderung: Change | None = None


class _RecordedTerms(RecordPart):
    vertragsnummer: Text = Field(description="Die Nummer, die nur ein ausgefüllter Vertrag hat")
    lieferbeginn: Date = Field(description="Erster Tag der Lieferung")
    laufzeit_jahre: _Count | None = None
    verlaengerung_jahre: _Count = 5
    kuendigungsfrist_monate: _Count = 9


class _WithTariff(RecordPart):
    tarif: dict[str, Any] = Field(description="Der Tarif, den nur ein ausgefüllter Vertrag hat")


@dataclass(frozen=True, slots=True)
class ContractHistory(Source):
    """A contract's record, which stands for an order together with the records that followed."""

    later: tuple[Source, ...] = ()
    order: Source | None = None
    """The order or the row of a list that named this contract, for today's address."""


class SignedContract(Struct, frozen=True):
    """A contract as it stands on a day, after every document that counts by then."""

    history: ContractHistory
    head: RecordHead
    number: str
    start: date
    order: Source
    tariff_data: Source
    term: ContractTerm | None
    agreed_end: date | None = None
    """The last day, once notice has been given."""
    applied: tuple[RecordHead, ...] = ()
    """The later documents that count, in the order of their days."""
    pending: tuple[RecordHead, ...] = ()
    """The later documents that do not count yet."""

    def status(self, day: date) -> Status:
        if self.head.ist_vorvertrag:
            return "vorvertrag"
        if self.agreed_end:
            return "beendet" if day > self.agreed_end else "gekuendigt"
        return "vor_lieferbeginn" if day < self.start else "laufend"

    def deadlines(self, day: date) -> dict[str, date | None]:
        return (
            {} if self.head.ist_vorvertrag else current_deadlines(self.term, day, self.agreed_end)
        )

    def read_tariff(self) -> Tariff:
        try:
            return _read_shared_tariff(msgspec.json.encode(self.tariff_data.data))
        except VertragsgenError:  # Read it again, so that the findings name the record.
            return read_tariff(self.tariff_data, is_signed=True)


def current_deadlines(
    term: ContractTerm | None, day: date, agreed_end: date | None = None
) -> dict[str, date | None]:
    """Return the end of the running term, the earliest end, and the last day for notice to it."""
    running = term.running_end(day) if term else None
    end = agreed_end or (term.earliest_end(day) if term else None)
    deadline = term.notice_deadline(end) if term and end and not agreed_end else None
    running = min(running, end) if running and end else end
    return {"laufzeit_bis": running, "vertragsende": end, "kuendigung_bis": deadline}


def build_history(records: Iterable[Source]) -> ContractHistory:
    """Join the records of one contract, in any order. One record of any kind can stand alone."""
    listed = list(records)
    if stranger := next((record for record in listed if not is_record(record)), None):
        raise _history_error("Das ist keine Vertragsakte.", stranger)
    if len(listed) == 1:
        return ContractHistory(listed[0].data, listed[0].file, listed[0].lines)
    contracts = [record for record in listed if record.data.get("dokument") == "vertrag"]
    if len({digest_terms(record.data) for record in contracts}) != 1:
        how_many = "mehrere verschiedene Verträge" if contracts else "keinen Vertrag"
        last = (contracts or listed or [Source({})])[-1]
        raise _history_error(f"Diese Akten enthalten {how_many}.", last)
    first, later = contracts[0], (record for record in listed if record not in contracts)
    unique = {msgspec.json.encode(record.data): record for record in later}
    return ContractHistory(first.data, first.file, first.lines, later=tuple(unique.values()))


def contract_on(history: ContractHistory, day: date | None) -> SignedContract:
    """Apply the documents that count by `day`, or without one by the start of supply."""
    head = validate(RecordHead, history)
    validate(_WithTariff, history)
    order = history.part("auftrag")
    terms = validate(_RecordedTerms, order)
    order = replace_source(order, data={**order.data, "objekt": with_object_address(order)})
    contract = SignedContract(
        history,
        head,
        terms.vertragsnummer,
        terms.lieferbeginn,
        order,
        history.part("tarif"),
        _term(terms),
    )
    heads = (check_belongs(record, history) for record in history.later)
    for later in sorted(heads, key=_sequence):
        if not (later.aenderung and later.gilt_ab):
            continue
        if later.gilt_ab <= (day or terms.lieferbeginn):
            applied = apply_change(contract, later.aenderung, later.gilt_ab)
            contract = replace(applied, applied=(*contract.applied, later))
        else:
            contract = replace(contract, pending=(*contract.pending, later))
    return contract


def _sequence(head: RecordHead) -> tuple[date, int, str]:
    """Order documents by what they say, and never by the order in which they were passed."""
    change = head.aenderung or Change()
    return (
        head.gilt_ab or date.min,
        change.folge,
        f"{head.dokument} {change.auftrag} {change.tarif}",
    )


def check_belongs(record: Source, contract: Source) -> RecordHead:
    """Read a later document's head. Refuse it if it was made for another contract."""
    head = validate(RecordHead, record)
    number, own = (each.part("auftrag").data.get("vertragsnummer") for each in (contract, record))
    if own != number or (head.gehoert_zu and head.gehoert_zu != digest_terms(contract.data)):
        text = f"Dieses Dokument gehört zu einem anderen Vertrag als die Akte von „{number}“."
        raise _history_error(text, record)
    if field := _find_damage(head):
        text, mend = "Dieser Teil der Akte ist beschädigt.", "Holen Sie sie aus der Sicherung."
        raise VertragsgenError(Finding("datei", text, mend, field=field, file=record.file))
    return head


def _find_damage(head: RecordHead) -> str | None:
    """Return the field for whose sake a document would not count, or would count wrongly."""
    change = head.aenderung or Change()
    needed = {
        "nachtrag": change.auftrag or change.tarif,
        "uebernahme": change.auftrag.get("kunde"),
        "kuendigung": change.vertragsende,
    }
    if not needed.get(head.dokument, True):
        return "aenderung"
    if head.aenderung and not head.gilt_ab:
        return "gilt_ab"
    if not all(map(_CHANGEABLE.fullmatch, change.auftrag)):
        return "aenderung.auftrag"
    return None if change.tarif.keys() <= {*TARIFF_GROUPS} else "aenderung.tarif"


def apply_change(contract: SignedContract, change: Change, day: date) -> SignedContract:
    """Return the contract as it stands once a change counts, which it does from `day`."""
    data, tariff = dict(contract.order.data), dict(contract.tariff_data.data)
    for path, value in change.auftrag.items():
        name, _, inner = path.partition(".")
        data = _updated(data, {name: _updated(data.get(name), {inner: value}) if inner else value})
    for group, entries in change.tarif.items():
        tariff[group] = _updated(tariff.get(group), entries)
    order = replace_source(contract.order, data=data)
    terms = validate(_RecordedTerms, order)
    term = _term(terms)
    if term and contract.term and not change.auftrag.keys() & {"laufzeit_jahre", "lieferbeginn"}:
        # A new length of renewal does not undo the renewals that began before its day.
        term = replace(term, first_end=contract.term.running_end(day - ONE_DAY))
    ends = [end for end in (contract.agreed_end, change.vertragsende) if end]
    return replace(
        contract,
        start=terms.lieferbeginn,
        order=order,
        tariff_data=replace_source(contract.tariff_data, data=tariff),
        term=term,
        agreed_end=min(ends, default=None),
    )


def _updated(fields: object, changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**(fields if isinstance(fields, Mapping) else {}), **changes}
    return {name: value for name, value in merged.items() if value is not None}


def _term(terms: _RecordedTerms) -> ContractTerm | None:
    if not terms.laufzeit_jahre:
        return None
    first_end = end_of_months(terms.lieferbeginn, 12 * terms.laufzeit_jahre)
    return ContractTerm(first_end, terms.verlaengerung_jahre, terms.kuendigungsfrist_monate)


@lru_cache(maxsize=64)
def _read_shared_tariff(encoded: bytes) -> Tariff:
    """Read a tariff once for all the customers who signed the same one."""
    return read_tariff(Source(msgspec.json.decode(encoded)), is_signed=True)


def _history_error(text: str, record: Source) -> VertragsgenError:
    mend = "Nennen Sie die Akte eines Vertrags und die der Dokumente, die ihm folgten."
    return VertragsgenError(Finding("akte-passt-nicht", text, mend, file=record.file))
