"""The rules on what a Nachtrag may change."""

from collections.abc import Iterator
from datetime import date

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.people import customer_name
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import SignedContract
from vertragsgen.findings import Finding
from vertragsgen.german.dates import add_months, end_of_months, format_short_date
from vertragsgen.german.names import names_overlap
from vertragsgen.law.thresholds import find_threshold

CAPACITY = "objekt.leistung_kw"
_NORM = "§ 3 AVBFernwärmeV"


def check_fields(old: OrderContext, new: OrderContext, asked: list[str]) -> Iterator[Finding]:
    """Refuse an option that would have no effect, and another customer."""
    choices = Scope(new.clause_data()).choices
    for path in asked:
        group, _, name = path.partition(".")
        if group == "optionen" and choices.applies(name) is False:
            text = f"Diese Option gilt nur, wenn „{new.project.contract.options[name].nur_wenn}“."
            yield Finding("optionen-unvereinbar", text, "Lassen Sie sie weg.", field=path)
    before, after = (customer_name(context.order.kunde) or "" for context in (old, new))
    if not names_overlap(before, after):
        text = f"Ein Nachtrag macht aus „{before}“ nicht „{after}“."
        mend = "Einen neuen Kunden nennt das Dokument „uebernahme“."
        yield Finding("kunde-abweichend", text, mend, field="kunde")


def is_reduction(old: OrderContext, new: OrderContext) -> bool:
    before, after = old.order.objekt.leistung_kw, new.order.objekt.leistung_kw
    return bool(before and after and after < before)


def check_capacity(
    old: OrderContext, new: OrderContext, signed: SignedContract, day: date
) -> Iterator[Finding]:
    """Warn where the supplier grants a reduction that § 3 does not oblige it to."""
    before, after = old.order.objekt.leistung_kw, new.order.objekt.leistung_kw
    if not (before and after and after < before) or new.parsed.choices.get("nachtrag_erneuerbare"):
        return
    reasons = {
        "Die Leistung sinkt um mehr als die Hälfte; dafür ist ein Nachweis nötig.": after * 2
        < before,
        "Die Leistung sinkt nicht zum Ende eines Kalendermonats.": day.day != 1,
        "Die Leistung wurde in den letzten zwölf Monaten schon angepasst.": any(
            head.aenderung
            and CAPACITY in head.aenderung.auftrag
            and add_months(head.gilt_ab, 12) > day
            for head in signed.applied
            if head.gilt_ab
        ),
    }
    mend = (
        "Sie müssen das nicht gewähren. Hat der Kunde erneuerbare Energien belegt: "
        "--set optionen.nachtrag_erneuerbare=ja."
    )
    for text in (text for text, applies in reasons.items() if applies):
        yield Finding("leistung-anpassung", text, mend, "warnung", CAPACITY, norm=_NORM)


def check_term(old: SignedContract, new: SignedContract, day: date) -> Iterator[Finding]:
    """Check a new term. The ten years count from the day of the Nachtrag."""
    if not new.term:
        return
    limit, end = find_threshold("laufzeit_jahre", day), new.term.first_end
    latest = end_of_months(max(day, new.start), 12 * int(limit.value))
    mend = "„laufzeit_jahre“ zählt ab dem Lieferbeginn. Nennen Sie die ganze neue Laufzeit."
    ends = f"Die neue Laufzeit endet am {format_short_date(end)}"
    if old.agreed_end:
        text = f"Der Vertrag ist zum {format_short_date(old.agreed_end)} gekündigt."
        yield Finding("vertrag-beendet", text, "Schließen Sie einen neuen.", field="laufzeit_jahre")
    elif end < day:
        yield Finding(
            "daten-reihenfolge", f"{ends}, vor dem Nachtrag.", mend, field="laufzeit_jahre"
        )
    elif end > latest:
        text = f"{ends}; der Kunde darf sich höchstens bis zum {format_short_date(latest)} binden."
        yield Finding("laufzeit", text, mend, field="laufzeit_jahre", norm=limit.norm)
    elif old.term and end < old.term.earliest_end(day):
        text = f"{ends}, früher als bisher."
        yield Finding("laufzeit-verkuerzt", text, mend, "warnung", "laufzeit_jahre")
