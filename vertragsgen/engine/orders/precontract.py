"""What a final contract takes over from the record of its pre-contract."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from msgspec import Struct
from pydantic import Field

from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.checks.rules.plausibility import LATEST_START
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.engine.orders.record import PERIODS, RecordPart, load_record, recorded_order
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.numbers import format_euro, format_number
from vertragsgen.inputs.fields import Date, Text, YesNo
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.layers import deep_merge
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Address
from vertragsgen.inputs.source import Source, is_absent
from vertragsgen.inputs.validation import get_fields, validate
from vertragsgen.pricing.base_values import bind_base_values
from vertragsgen.pricing.indices import IndexStore
from vertragsgen.pricing.items import QuoteItem, sum_lines
from vertragsgen.pricing.quote import Quote
from vertragsgen.pricing.tariff import Tariff, read_tariff

EXIT_RIGHT, LATER_START = "vorvertrag-ausstieg", "vorvertrag-lieferbeginn"
_TAKEN_OVER = ("kunde", "objekt", *PERIODS)
_EXIT = (
    "Der Kunde muss diesen Vertrag nicht schließen: Sein Ausstiegsrecht aus dem Vorvertrag gilt."
)


class _Promise(RecordPart):
    spaetester_lieferbeginn: Date | None = None


class _RecordedOrder(RecordPart):
    vertragsnummer: Text
    datum: Date
    lieferbeginn: Date
    kunde: dict[str, Any]
    angaben: _Promise = Field(default_factory=_Promise)


class _PrecontractRecord(RecordPart):
    format: FormatVersion
    titel: Text
    ist_vorvertrag: YesNo
    auftrag: _RecordedOrder
    werte: _Promise = Field(default_factory=_Promise)


class Precontract(Struct, frozen=True):
    """What was agreed in a pre-contract."""

    agreed: Source
    """The order as it was printed, over what the wording promised."""
    tariff: Tariff
    number: str
    signed: date
    title: str
    planned_start: date
    latest_start: date

    def layer(self, contract: ContractType, order: Source) -> Source:
        """Return what `order` takes over, as far as `contract` has a field for it.

        Another customer, such as an heir or a buyer, takes over nothing personal but the address.
        """
        layer = recorded_order(self.agreed, _TAKEN_OVER, contract)
        signed = layer.part("kunde").data
        if not _is_someone_else(signed, order.part("kunde").data):
            return layer
        address = {name: signed[name] for name in get_fields(Address) if name in signed}
        return replace(layer, data={**layer.data, "kunde": address})

    @property
    def value(self) -> Value:
        parts = {
            "nummer": text_value(self.number, "vorvertrag"),
            "datum": date_value(self.signed),
            "titel": text_value(self.title),
        }
        return Value("", parts=parts)

    def broken_promises(self, actual: Quote, promised: Quote | None) -> Iterator[Finding]:
        """Report a later start or a higher price. `promised` leaves the order's own prices out."""
        start = format_short_date(actual.start)
        if actual.start > self.latest_start:
            latest = format_short_date(self.latest_start)
            text = f"Die Lieferung beginnt am {start}, zugesagt war spätestens der {latest}."
            yield Finding(EXIT_RIGHT, text, _EXIT, "warnung", "lieferbeginn")
        elif actual.start > self.planned_start:
            planned, latest = map(format_short_date, (self.planned_start, self.latest_start))
            text = f"Die Lieferung beginnt am {start}, geplant war der {planned}."
            mend = f"Das Ausstiegsrecht des Kunden gilt erst bei einem Beginn nach dem {latest}."
            yield Finding(LATER_START, text, mend, "hinweis", "lieferbeginn")
        for name, item in actual.items.items() if promised else ():
            agreed = promised.items.get(name) if promised else None
            if agreed and not item.position.sources and _costs_more(item, agreed):
                text = f"„{item.position.name}“ ist teurer als im Vorvertrag vereinbart"
                if item.amount.gross > agreed.amount.gross:
                    now, then = (format_euro(each.amount.gross) for each in (item, agreed))
                    text += f": {now} statt {then} brutto"
                yield Finding(EXIT_RIGHT, f"{text}.", _EXIT, "warnung", f"preise.{name}")

    def check_base_values(
        self, order: OrderFields, indices: IndexStore, actual: Quote
    ) -> Iterator[Finding]:
        """Report an own base value below the promised one, as it raises all later prices."""
        without = order.model_copy(update={"basiswerte": {}})
        for symbol in order.basiswerte:
            factor = bind_base_values(self.tariff, without, indices)[0].file.faktoren.get(symbol)
            if not factor or factor.is_open or factor.base is None:
                continue
            if (own := actual.tariff.file.faktoren[symbol].base or 0) < factor.base:
                text = (
                    f"Der Basiswert {format_number(own)} liegt unter dem des Vorvertrags von "
                    f"{format_number(factor.base)}; die Preise steigen damit stärker."
                )
                yield Finding(EXIT_RIGHT, text, _EXIT, "warnung", f"basiswerte.{symbol}")


def _is_someone_else(signed: Mapping[str, Any], given: Mapping[str, Any]) -> bool:
    """Tell whether the order names another customer. One changed name is only a correction."""
    if "firma" in signed:
        return False
    new = {key for key, value in given.items() if not is_absent(value) and value != signed.get(key)}
    if "personen" in signed:
        # A list of persons replaces the earlier one by itself.
        new.discard("personen")
    return bool(new & {"firma", "personen"}) or {"vorname", "nachname"} <= new


def _costs_more(item: QuoteItem, agreed: QuoteItem) -> bool:
    # A percentage, and the limit of a deduction, move with other positions.
    if item.percentage and agreed.percentage:
        return (item.percentage.value or 0) > (agreed.percentage.value or 0)
    if item.is_deduction:
        return sum_lines(item.lines).net > sum_lines(agreed.lines).net
    if item.amount.net or agreed.amount.net:
        return item.amount.net > agreed.amount.net
    # Nothing is billed yet, as within a free allowance, so the unit prices decide.
    own, promised = (p.prices[0].amount if p.prices else None for p in (item, agreed))
    return bool(own and promised and own.net > promised.net)


def load_precontract(path: Path) -> Precontract:
    source = load_record(path)
    if source.data.get("dokument") != "vertrag" or source.data.get("modus") == "blanko":
        raise _no_precontract(path)
    record = validate(_PrecontractRecord, source)
    if not record.ist_vorvertrag:
        raise _no_precontract(path)
    order, printed = record.auftrag, source.part("auftrag")
    latest = getattr(record.werte, LATEST_START) or getattr(order.angaben, LATEST_START)
    return Precontract(
        replace(printed, data=deep_merge(source.part("liefervertrag").data, printed.data)),
        read_tariff(source.part("tarif"), is_signed=True),
        order.vertragsnummer,
        order.datum,
        record.titel,
        order.lieferbeginn,
        latest or order.lieferbeginn,
    )


def _no_precontract(path: Path) -> VertragsgenError:
    text = f"„{path.name}“ ist nicht die Akte eines ausgefüllten Vorvertrags."
    mend = "Nennen Sie die .json-Datei oder das PDF des Vorvertrags."
    return VertragsgenError(Finding("vorvertrag", text, mend, field="vorvertrag"))
