"""What the documents about a signed contract share: they start from its records."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, ClassVar, TypeVar

from msgspec import ValidationError, convert, structs

from vertragsgen.assembly.prices.price_rules import RULE_KINDS
from vertragsgen.assembly.values.value import Value, ValueType, date_value, text_value
from vertragsgen.clause_library.contract_type import DOCUMENT_PREFIX, ContractType
from vertragsgen.engine.documents.amendment.text_merge import merge_text
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.wording import Wording, WordingEdit, WordingEntry
from vertragsgen.engine.orders.context import OrderContext, read_signed
from vertragsgen.engine.orders.history import (
    ContractHistory,
    RecordHead,
    SignedContract,
    contract_on,
)
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import price_in_force
from vertragsgen.engine.orders.record import digest_terms
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.text import join_words
from vertragsgen.inputs.source import Source
from vertragsgen.outputs import DOCUMENTS

TEXT, DATE, TABLE = ValueType("text"), ValueType("date"), ValueType("table")
YES = text_value("ja")
_PRICE_RULES = ("warmwasser", "rueckzahlbar")
RECORD_VALUES = {
    **{f"akte.{name}": TEXT for name in ("titel", "gekuendigt", "verzicht", "beliefert")},
    **{f"akte.{name}": TEXT for name in _PRICE_RULES},
    **{f"akte.{name}": DATE for name in ("laufzeit_bis", "vertragsende", "kuendigung_bis")},
}
CONTACT_FIELDS = tuple(
    f"kunde.{name}"
    for name in ("strasse", "plz", "ort", "land", "postfach", "email", "briefanrede")
)
_T = TypeVar("_T")


class AfterSigningKind(LetterKind):
    """A document that is made from a contract's records, and changes the contract from its day."""

    follows_signing = True
    settable: ClassVar[tuple[str, ...]] = ()
    """The groups and fields of the contract that this document may change."""

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        return read_signed(project, self.contract(project, layers), layers[1:])

    def contract(self, project: LoadedProject, layers: Layers) -> SignedContract:
        """Return the contract as it stands on the job's day. Refuse what cannot apply to it."""
        history, day = layers[0], self.job.day
        if not isinstance(history, ContractHistory) or history.data.get("dokument") != "vertrag":
            text = f"„{self.name}“ geht von der Akte des unterschriebenen Vertrags aus."
            mend = "Nennen Sie diese Akte, oder legen Sie den Vertrag im Archiv ab."
            raise VertragsgenError(Finding("akte-fehlt", text, mend, file=history.file))
        signed = contract_on(history, day)
        foreign = _find_foreign_fields(signed, project.contract)
        signed = _without_fields(signed, foreign)
        findings = [*self._check_settable(project, layers[1:], foreign)]
        # The row of a list is left out, as it may name the new customer.
        recorded = structs.replace(signed, history=replace(history, order=None))
        made = read_signed(project, recorded).order.datum
        if made and day < made:
            text = f"Der Vertrag ist vom {format_short_date(made)}, also jünger als dieser Tag."
            findings.append(Finding("daten-reihenfolge", text, "Prüfen Sie --on.", field="on"))
        if signed.agreed_end and signed.agreed_end < day:
            text = f"Der Vertrag hat am {format_short_date(signed.agreed_end)} geendet."
            findings.append(Finding("vertrag-beendet", text, "Prüfen Sie --on.", field="on"))
        raise_on_errors(findings)
        return signed

    def change_record(self, signed: SignedContract, **change: Any) -> dict[str, Any]:
        """Return the parts of the record by which this document counts from its day."""
        head, change["folge"] = signed.head, len(signed.applied)
        return {
            "vertrag": head.vertrag,
            "titel": head.titel,
            "ist_vorvertrag": head.ist_vorvertrag,
            "gilt_ab": self.job.day,
            "gehoert_zu": digest_terms(signed.history.data),
            "aenderung": {name: part for name, part in change.items() if part},
        }

    def _check_settable(
        self, project: LoadedProject, overlays: Layers, foreign: set[str]
    ) -> Iterator[Finding]:
        """Refuse a value that would be printed here and yet not count afterwards."""
        allowed = tuple(f"{path}." for path in (*self.settable, *CONTACT_FIELDS))
        others = tuple(f"{DOCUMENT_PREFIX}{kind}" for kind in DOCUMENTS if kind != self.name)
        of_others = [
            f"{declared.group}.{name}"
            for declared in (project.contract.options, project.contract.blanks)
            for name, owner in declared.owners.items()
            if owner.id.startswith(others)
        ]
        for layer in overlays:
            for path in (*contract_fields(layer, project), *filter(layer.has, of_others)):
                if path in foreign:
                    text = "Dieses Feld gehört zu einer anderen Vertragsart als der Vertrag."
                    mend = "Stellen Sie in vertragsgen.yaml unter „vertrag“ die der Akte ein."
                elif path in of_others or not f"{path}.".startswith(allowed):
                    text = f"Das Dokument „{self.name}“ kann dieses Feld nicht ändern."
                    mend = "Lassen Sie es weg." + " Das Datum setzt --dated." * (path == "datum")
                else:
                    continue
                yield Finding("feld-unveraenderlich", text, mend, field=path, file=layer.file)


def _find_foreign_fields(signed: SignedContract, contract: ContractType) -> set[str]:
    """Find the options and blanks of today's contract type, if another one was signed.

    Under the same name they may mean something else. A type that was only renamed is no other.
    """
    clauses, sections = signed.history.part("klauseln").data, contract.layout.abschnitte
    has_same_text = 2 * sum(name in clauses for name in sections) > len(sections)
    if signed.head.vertrag in (None, contract.name) or has_same_text:
        return set()
    return {
        f"{declared.group}.{name}"
        for declared in (contract.options, contract.blanks)
        for name, owner in declared.owners.items()
        if owner.id not in clauses and not contract.is_for_documents(owner)
    }


def _without_fields(signed: SignedContract, paths: set[str]) -> SignedContract:
    if not paths:
        return signed
    data = dict(signed.order.data)
    for group in ("optionen", "angaben"):
        fields = signed.order.part(group).data
        data[group] = {name: fields[name] for name in fields if f"{group}.{name}" not in paths}
    return structs.replace(signed, order=replace(signed.order, data=data))


def warn_of_pending(heads: Iterable[RecordHead]) -> tuple[Finding, ...]:
    """Warn of documents for a later day, which were made without knowing of this one."""
    mend = "Prüfen Sie, ob beide zusammenpassen."
    texts = (
        f"Es gibt schon das Dokument „{head.dokument}“ zum {format_short_date(head.gilt_ab)}; "
        "hier ist es nicht berücksichtigt."
        for head in heads
        if head.gilt_ab
    )
    return tuple(Finding("spaeteres-dokument", text, mend, "warnung", "on") for text in texts)


def contract_fields(layer: Source, project: LoadedProject) -> list[str]:
    """List the paths that a layer sets, less the options and blanks of the document itself."""
    contract, paths = project.contract, list[str]()
    for group, value in layer.data.items():
        declared = contract.options if group == "optionen" else contract.blanks
        owners = declared.owners if group == declared.group else {}
        if not isinstance(value, Mapping) or group == "sondervereinbarungen":
            paths.append(group)
            continue
        own = (name for name in value if name in owners and contract.is_for_documents(owners[name]))
        paths += (f"{group}.{name}" for name in sorted(value.keys() - {*own}))
    return paths


def is_waived(context: OrderContext, day: date) -> bool:
    """Tell whether the supplier charges less on a day than the contract allows."""
    quote = price_in_force(context, day).quote if context.project.settings.verzicht else None
    return bool(quote and any(item.waived_from for item in quote.items.values()))


def is_supplied(signed: SignedContract, day: date) -> bool:
    """Tell whether supply has begun by a day. It never does under a pre-contract."""
    return signed.start <= day and not signed.head.ist_vorvertrag


def record_values(signed: SignedContract, day: date, waived: bool = False) -> Value:
    """Return the values below `akte`."""
    parts = {name: date_value(each) for name, each in signed.deadlines(day).items() if each}
    parts |= {"gekuendigt": YES} if signed.agreed_end else {}
    parts |= {"verzicht": YES} if waived else {}
    parts |= {"beliefert": YES} if is_supplied(signed, day) else {}
    positions = signed.read_tariff().positions.values()
    for rule in _PRICE_RULES:
        if names := [position.name for position in positions if RULE_KINDS[rule](position)]:
            parts[rule] = text_value(join_words(names))
    return Value("", parts={"titel": text_value(signed.head.titel), **parts})


def current_wording(signed: SignedContract) -> Wording | None:
    """Return the signed wording with every Nachtrag applied, or None if it is not known."""
    entries = _convert(signed, signed.history.data.get("wortlaut", []), list[WordingEntry])
    wording = {str(position): entry for position, entry in enumerate(entries)}
    keys = list(wording)
    for edit in read_edits(signed, signed.applied):
        if edit.key not in wording:
            keys.insert(
                keys.index(edit.after) + 1 if edit.after in wording else len(keys), edit.key
            )
        wording[edit.key] = _apply_edit(wording.get(edit.key), edit)
    return {key: wording[key] for key in keys} if entries else None


def read_edits(signed: SignedContract, heads: Iterable[RecordHead]) -> list[WordingEdit]:
    edits = [edit for head in heads if head.aenderung for edit in head.aenderung.wortlaut]
    return _convert(signed, edits, list[WordingEdit])


def _apply_edit(entry: WordingEntry | None, edit: WordingEdit) -> WordingEntry:
    if (
        entry is None
        or edit.based_on is None
        or (entry.text == edit.based_on and not entry.is_void)
    ):
        return edit.new
    # A Nachtrag for an earlier day was made after this one, and changed the same entry.
    if entry.is_void or entry.label != edit.new.label:
        return entry
    merged = merge_text(entry.text, edit.based_on, edit.new.text)
    return structs.replace(entry, text=merged or edit.new.text)


def _convert(signed: SignedContract, data: object, wanted: type[_T]) -> _T:
    try:
        return convert(data, wanted)
    except ValidationError:
        text, mend = "Der Wortlaut in der Akte ist beschädigt.", "Holen Sie sie aus der Sicherung."
        finding = Finding("datei", text, mend, field="wortlaut", file=signed.history.file)
        raise VertragsgenError(finding) from None
