"""The confirmation of a customer's notice, with the contract's last day."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.engine.documents.after_signing import (
    DATE,
    RECORD_VALUES,
    TEXT,
    YES,
    AfterSigningKind,
    current_wording,
    is_supplied,
    record_values,
    warn_of_pending,
)
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import RecordHead, SignedContract
from vertragsgen.engine.orders.prices import PriceResult
from vertragsgen.engine.orders.record import PERIODS
from vertragsgen.findings import Finding
from vertragsgen.german.dates import ONE_DAY, add_months, format_short_date
from vertragsgen.law.term import ContractTerm
from vertragsgen.law.thresholds import find_threshold

_GROUND, _WISH, _ENDSCHAFT = "kuendigung_grund", "kuendigung_zum", "endschaft"
_DATES = ("eingang", "ende", "verpasst", "frist_bis", "bisheriges_ende")


class NoticeKind(AfterSigningKind):
    name = "kuendigung"
    value_types = {
        **RECORD_VALUES,
        **{f"kuendigung.{name}": DATE for name in _DATES},
        **{
            f"kuendigung.{name}": TEXT
            for name in ("endschaft", "endschaft_stelle", "ablesung", "anderer_tag")
        },
    }

    def price(self, context: OrderContext) -> PriceResult:
        return PriceResult()

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        signed, arrival = context.signed, self.job.day
        assert signed
        wish: date = context.parsed.blanks.get(_WISH, date.min)
        is_for_renewables = context.parsed.choices.get(_GROUND) == "erneuerbare"
        term, findings = None if signed.head.ist_vorvertrag else signed.term, list[Finding]()
        if is_for_renewables:
            months = int(find_threshold("kuendigung_erneuerbare_monate", arrival).value)
            days = {"ende": max(add_months(arrival, months), wish)}
        elif term:
            days = _find_ordinary_end(term, arrival, wish)
            findings += _warn_of_other_day(term, arrival, wish, days["ende"])
        else:
            text = "Die Akte nennt keine Laufzeit, zu deren Ende sich ordentlich kündigen ließe."
            mend = "Bestätigen Sie diese Kündigung mit einem eigenen Schreiben."
            return DocumentFacts((Finding("laufzeit-unbekannt", text, mend),), is_due=False)
        if signed.agreed_end and signed.agreed_end <= days["ende"]:
            text = f"Der Vertrag ist schon zum {format_short_date(signed.agreed_end)} gekündigt."
            note = Finding("schon-gekuendigt", text, "Es entsteht kein Brief.", "hinweis")
            return DocumentFacts((note,), is_due=False)
        end, dates = days["ende"], {"eingang": arrival, "bisheriges_ende": signed.agreed_end} | days
        parts = {name: date_value(day) for name, day in dates.items() if day}
        parts |= _describe_endschaft(context, signed)
        parts |= {"ablesung": YES} if is_supplied(signed, end) else {}
        parts |= {"anderer_tag": YES} if date.min < wish < end else {}
        values = {
            "kuendigung": Value("", parts=parts),
            "akte": record_values(replace(signed, agreed_end=end), arrival),
        }
        findings += warn_of_pending(filter(_bears_on_notice, signed.pending))
        record = self.change_record(signed, vertragsende=end)
        return DocumentFacts(tuple(findings), values=values, record=record)


def _find_ordinary_end(term: ContractTerm, arrival: date, wish: date) -> dict[str, date]:
    """Return the last day, and with its deadline the end that the notice came too late for."""
    # "Zum 1. Oktober" means a term that ends on 30 September, and not the one after it.
    wish = wish - ONE_DAY if wish > arrival else arrival
    days = {"ende": term.earliest_end(arrival, wish)}
    if (missed := term.running_end(wish)) < days["ende"]:
        days |= {"verpasst": missed, "frist_bis": term.notice_deadline(missed)}
    return days


def _warn_of_other_day(
    term: ContractTerm, arrival: date, wish: date, end: date
) -> Iterator[Finding]:
    """Warn if a day that is no end of a term binds the customer for one more term."""
    earliest = term.earliest_end(arrival)
    if earliest < end and wish not in (end, end + ONE_DAY):
        text = (
            f"Zu diesem Tag endet keine Laufzeit. Bestätigt wird der {format_short_date(end)}, "
            f"obwohl die Kündigung schon den {format_short_date(earliest)} erreicht."
        )
        mend = "Fragen Sie den Kunden. Meint er das frühere Ende, lassen Sie den Tag weg."
        yield Finding("kuendigung-termin", text, mend, "warnung", f"angaben.{_WISH}")


def _bears_on_notice(head: RecordHead) -> bool:
    paths = head.aenderung.auftrag.keys() if head.aenderung else ()
    return head.dokument != "nachtrag" or not {"lieferbeginn", *PERIODS}.isdisjoint(paths)


def _describe_endschaft(
    context: OrderContext, signed: SignedContract
) -> Iterator[tuple[str, Value]]:
    """Yield what was signed about the plant's fate. Today's default says nothing about that."""
    contract = context.project.contract
    if _ENDSCHAFT not in contract.options or not signed.order.has(f"optionen.{_ENDSCHAFT}"):
        return
    if (choice := context.parsed.choices.get(_ENDSCHAFT)) is not None:
        yield "endschaft", text_value(contract.options[_ENDSCHAFT].describe(choice))
    owner, entries = contract.options.owners[_ENDSCHAFT].id, current_wording(signed) or {}
    places = (
        entry.place for entry in entries.values() if entry.clause == owner and not entry.is_void
    )
    if place := next(places, None):
        yield "endschaft_stelle", text_value(place)


KIND = NoticeKind
