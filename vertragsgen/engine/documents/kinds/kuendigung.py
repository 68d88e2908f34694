"""The confirmation of a customer's notice, with the contract's last day."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.engine.documents.after_signing import (
    DATE,
    RECORD_VALUES,
    TEXT,
    AfterSigningKind,
    current_wording,
    record_values,
)
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import SignedContract
from vertragsgen.engine.orders.prices import PriceResult
from vertragsgen.findings import Finding
from vertragsgen.german.dates import add_months, format_short_date
from vertragsgen.law.thresholds import find_threshold

_GROUND, _WISH, _ENDSCHAFT = "kuendigung_grund", "kuendigung_zum", "endschaft"


class NoticeKind(AfterSigningKind):
    name = "kuendigung"
    value_types = {
        **RECORD_VALUES,
        **{f"kuendigung.{name}": DATE for name in ("eingang", "ende", "verpasst", "frist_bis")},
        **{f"kuendigung.{name}": TEXT for name in ("endschaft", "endschaft_stelle")},
    }

    def price(self, context: OrderContext) -> PriceResult:
        return PriceResult()

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        signed, arrival = context.signed, self.job.day
        assert signed
        wish: date = context.parsed.blanks.get(_WISH, date.min)
        days, term = {"eingang": arrival}, None if signed.head.ist_vorvertrag else signed.term
        if context.parsed.choices.get(_GROUND) == "erneuerbare":
            months = int(find_threshold("kuendigung_erneuerbare_monate", arrival).value)
            days["ende"] = max(add_months(arrival, months), wish)
        elif term:
            days["ende"] = term.earliest_end(arrival, wish)
            if (missed := term.running_end(max(arrival, wish))) < days["ende"]:
                days |= {"verpasst": missed, "frist_bis": term.notice_deadline(missed)}
        else:
            text = "Die Akte nennt keine Laufzeit, zu deren Ende sich ordentlich kündigen ließe."
            mend = "Bestätigen Sie diese Kündigung mit einem eigenen Schreiben."
            return DocumentFacts((Finding("laufzeit-unbekannt", text, mend),), is_due=False)
        if signed.agreed_end and signed.agreed_end <= days["ende"]:
            text = f"Der Vertrag ist schon zum {format_short_date(signed.agreed_end)} gekündigt."
            note = Finding("schon-gekuendigt", text, "Es entsteht kein Brief.", "hinweis")
            return DocumentFacts((note,), is_due=False)
        parts = {name: date_value(day) for name, day in days.items()}
        values = {
            "kuendigung": Value("", parts=parts | dict(_describe_endschaft(context, signed))),
            "akte": record_values(replace(signed, agreed_end=days["ende"]), arrival),
        }
        return DocumentFacts(
            values=values, record=self.change_record(signed, vertragsende=days["ende"])
        )


def _describe_endschaft(
    context: OrderContext, signed: SignedContract
) -> Iterator[tuple[str, Value]]:
    """Yield what was signed about the plant's fate. Today's default says nothing about that."""
    contract = context.project.contract
    if _ENDSCHAFT not in contract.options or not signed.order.has(f"optionen.{_ENDSCHAFT}"):
        return
    if (choice := context.parsed.choices.get(_ENDSCHAFT)) is not None:
        yield "endschaft", text_value(contract.options[_ENDSCHAFT].describe(choice))
    owner, entries = (
        contract.options.owners[_ENDSCHAFT].id,
        (current_wording(signed) or {}).values(),
    )
    if place := next((entry.place for entry in entries if entry.clause == owner), None):
        yield "endschaft_stelle", text_value(place)


KIND = NoticeKind
