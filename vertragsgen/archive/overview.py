"""Describes a contract as it stands on a day: one row of the overview, or its whole history."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from vertragsgen.archive.storage.entries import StoredEntry
from vertragsgen.assembly import people
from vertragsgen.assembly.values.fields import has_own_address
from vertragsgen.engine.orders.context import read_signed
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.history import IN_FORCE, ContractHistory, RecordHead, contract_on
from vertragsgen.engine.orders.prices import price_in_force
from vertragsgen.engine.orders.record import parse_record
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding
from vertragsgen.german.dates import parse_date
from vertragsgen.inputs.validation import validate
from vertragsgen.pricing.money import Amount, with_decimal_context

OverviewRow = dict[str, Any]
_DEADLINES = ("laufzeit_bis", "vertragsende", "kuendigung_bis")


@with_decimal_context
def describe_contract(
    project: LoadedProject, history: ContractHistory, day: date, replaced_by: str | None = None
) -> tuple[OverviewRow, list[Finding]]:
    """Describe a contract on a day. If it cannot be priced, a warning says why."""
    signed = contract_on(history, day)
    context = read_signed(project, signed)
    order, status = context.order, "abgeloest" if replaced_by else signed.status(day)
    row: OverviewRow = {
        "vertragsnummer": signed.number,
        "kunde": people.customer_name(order.kunde),
        "objekt": people.one_line_address(order.objekt if has_own_address(order) else order.kunde),
        "vertrag": signed.head.titel,
        "status": status,
        "in_kraft": status in IN_FORCE,
        "abgeloest_durch": replaced_by,
        "lieferbeginn": signed.start,
        **dict.fromkeys(_DEADLINES),
        **signed.deadlines(day),
        "leistung_kw": order.objekt.leistung_kw,
        "waermebedarf_kwh": order.objekt.waermebedarf_kwh,
        "warmwasser_m3": order.objekt.warmwasser_m3,
        "tarif": signed.order.data.get("tarif"),
        "abschlaege": context.tariff.file.abschlaege,
        **dict.fromkeys(("naechste_anpassung", "jahreskosten", "abschlag")),
    }
    if status in ("beendet", "abgeloest"):
        return row, []
    prices = price_in_force(context, day)
    if quote := prices.quote:
        items = quote.counted_items("fest", "verbrauch")
        coming = [quote.next_change(item.history) for item in items if item.history]
        last = signed.agreed_end or date.max
        row["naechste_anpassung"] = min((each for each in coming if each <= last), default=None)
        row |= {"jahreskosten": _sides(quote.yearly), "abschlag": _sides(quote.abschlag)}
        return row, []
    errors = (f for f in gather_findings(context, [prices]) if f.level == "fehler")
    return row, [
        Finding("preis-unbekannt", f"{signed.number}: {error.text}", error.mend, "warnung")
        for error in list(errors)[:1]
    ]


def describe_documents(entries: Sequence[StoredEntry]) -> Iterator[dict[str, Any]]:
    """Describe the filed documents of a contract, in the order in which they were filed."""
    for entry in entries:
        record = parse_record(entry.record, str(entry.record_path))
        head = validate(RecordHead, record)
        day = record.part("auftrag").data.get("datum") if head.dokument == "vertrag" else None
        day = day or (
            record.part("preise").data.get("stichtag") if head.dokument != "vertrag" else None
        )
        change = head.aenderung
        prices = (
            f"preise.{name}" for name in (change.tarif.get("positionen", ()) if change else ())
        )
        yield {
            "dokument": head.dokument,
            "datum": head.gilt_ab or (parse_date(day) if day else None),
            "uebernommen": bool(record.data.get("uebernommen")),
            "aendert": [*(change.auftrag if change else ()), *prices],
            "vertragsende": change.vertragsende if change else None,
            "dateien": [
                entry.record_path,
                *(path for path in entry.files if path != entry.record_path),
            ],
        }


def _sides(amount: Amount) -> dict[str, Any]:
    return {"netto": amount.net, "ust": amount.vat, "brutto": amount.gross}
