"""What the documents about a signed contract share: they start from its records."""

from collections.abc import Mapping
from datetime import date
from typing import Any, ClassVar

from msgspec import ValidationError, convert

from vertragsgen.assembly.values.value import Value, ValueType, date_value, text_value
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.wording import WordingEntry
from vertragsgen.engine.orders.context import OrderContext, read_signed
from vertragsgen.engine.orders.history import ContractHistory, SignedContract, contract_on
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import price_in_force
from vertragsgen.engine.orders.record import digest_terms
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.german.dates import format_short_date
from vertragsgen.inputs.source import Source

TEXT, DATE, TABLE = ValueType("text"), ValueType("date"), ValueType("table")
YES = text_value("ja")
RECORD_VALUES = {
    "akte.titel": TEXT,
    "akte.gekuendigt": TEXT,
    "akte.verzicht": TEXT,
    **{f"akte.{name}": DATE for name in ("laufzeit_bis", "vertragsende", "kuendigung_bis")},
}
Wording = dict[str, WordingEntry]
"""A contract's wording as it stands, in order. Each entry keeps its key when others change."""


class AfterSigningKind(LetterKind):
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
        signed, findings = (
            contract_on(history, day),
            list(self._check_settable(project, layers[1:])),
        )
        made = read_signed(project, signed).order.datum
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
        head = signed.head
        return {
            "vertrag": head.vertrag,
            "titel": head.titel,
            "ist_vorvertrag": head.ist_vorvertrag,
            "gilt_ab": self.job.day,
            "gehoert_zu": digest_terms(signed.history.data),
            "aenderung": {name: part for name, part in change.items() if part},
        }

    def _check_settable(self, project: LoadedProject, overlays: Layers) -> list[Finding]:
        """Refuse a value that would be printed here and yet not count afterwards."""
        text = f"Das Dokument „{self.name}“ kann dieses Feld nicht ändern."
        mend = "Lassen Sie es weg. Das Datum des Schreibens setzt --dated."
        allowed = (*self.settable, *CONTACT_FIELDS)
        return [
            Finding("feld-unveraenderlich", text, mend, field=path, file=layer.file)
            for layer in overlays
            for path in contract_fields(layer, project)
            if not any(f"{path}.".startswith(f"{each}.") for each in allowed)
        ]


CONTACT_FIELDS = tuple(
    f"kunde.{name}"
    for name in ("strasse", "plz", "ort", "land", "postfach", "email", "briefanrede")
)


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


def record_values(signed: SignedContract, day: date, waived: bool = False) -> Value:
    """Return the values below `akte`."""
    parts = {name: date_value(each) for name, each in signed.deadlines(day).items() if each}
    parts |= {"gekuendigt": YES} if signed.agreed_end else {}
    parts |= {"verzicht": YES} if waived else {}
    return Value("", parts={"titel": text_value(signed.head.titel), **parts})


def current_wording(signed: SignedContract) -> Wording | None:
    """Return the signed wording with every Nachtrag applied, or None if it is not known."""
    try:
        entries = convert(signed.history.data.get("wortlaut", []), list[WordingEntry])
        keys = [str(position) for position in range(len(entries))]
        wording = dict(zip(keys, entries, strict=True))
        for edit in (
            e for head in signed.applied if head.aenderung for e in head.aenderung.wortlaut
        ):
            key, after = edit.get("id"), edit.get("nach")
            if key not in keys:
                keys.insert(keys.index(after) + 1 if after in keys else len(keys), str(key))
            wording.pop(str(key), None)
            wording |= {str(key): convert(edit["neu"], WordingEntry)} if edit.get("neu") else {}
    except ValidationError:
        text, mend = "Der Wortlaut in der Akte ist beschädigt.", "Holen Sie sie aus der Sicherung."
        raise VertragsgenError(Finding("datei", text, mend, file=signed.history.file)) from None
    return {key: wording[key] for key in keys if key in wording} if entries else None
