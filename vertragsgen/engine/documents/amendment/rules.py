"""The rules on what a Nachtrag may change."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from vertragsgen.assembly import people
from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.clause_library.syntax import Placeholder
from vertragsgen.engine.documents.amendment.tariff_changes import ONE_OFF_RULE
from vertragsgen.engine.documents.amendment.wording_changes import WordingChanges
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import SignedContract
from vertragsgen.findings import Finding, Level, VertragsgenError
from vertragsgen.german.dates import add_months, end_of_months, format_short_date
from vertragsgen.german.names import names_overlap
from vertragsgen.german.text import join_words
from vertragsgen.inputs.order import OrderFields
from vertragsgen.inputs.parties import Customer
from vertragsgen.law.thresholds import find_threshold
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.quote import Quote

CAPACITY = "objekt.leistung_kw"
_ACCOUNT_FIELDS = ("kunde.iban", "kunde.kontoinhaber")
_DEVIATION = "abweichung_vereinbart"
_SUSPICIOUS_FACTOR = 3
_NORM = "§ 3 AVBFernwärmeV"


def check_options(context: OrderContext, asked: Iterable[str]) -> Iterator[Finding]:
    """Refuse an option that would have no effect."""
    choices, options = Scope(context.clause_data()).choices, context.project.contract.options
    for path in asked:
        group, _, name = path.partition(".")
        if group == "optionen" and choices.applies(name) is False:
            text = f"Diese Option gilt nur, wenn „{options[name].nur_wenn}“."
            yield Finding("optionen-unvereinbar", text, "Lassen Sie sie weg.", field=path)


def check_blanks(changed: Mapping[str, Any], used: Collection[str]) -> Iterator[Finding]:
    """Refuse a blank that the contract would neither print nor rest a price on."""
    for path, value in changed.items():
        if path.startswith("angaben.") and value is not None and path not in used:
            text = "Bei den gewählten Optionen kommt dieser Wert im Vertrag nicht vor."
            yield Finding("optionen-unvereinbar", text, "Lassen Sie ihn weg.", field=path)


def check_customer(old: Customer, new: Customer) -> Iterator[Finding]:
    """Refuse another customer. A name may change, and a firm may get another representative."""
    before, after = (people.customer_name(customer) or "" for customer in (old, new))
    if not names_overlap(before, after) or old.is_firm != new.is_firm or not _same_people(old, new):
        text = f"Ein Nachtrag macht aus „{before}“ nicht „{after}“."
        mend = "Einen neuen Kunden nennt das Dokument „uebernahme“."
        yield Finding("kunde-abweichend", text, mend, field="kunde")
    elif old.is_consumer != new.is_consumer:
        text = "Ob der Kunde Verbraucher ist, richtet sich nach dem Tag des Vertragsschlusses."
        yield Finding("feld-unveraenderlich", text, "Lassen Sie es weg.", field="kunde.verbraucher")


def _same_people(old: Customer, new: Customer) -> bool:
    before, after = people.persons(old), people.persons(new)
    names = ((a.vorname, b.vorname) for a, b in zip(before, after, strict=False))
    is_same = len(before) == len(after) and all(names_overlap(a, b) for a, b in names if a and b)
    return old.is_firm or is_same


def check_special_terms(old: OrderFields, new: OrderFields) -> Iterator[Finding]:
    """Warn that new special terms take the place of signed ones, as adding may be meant."""
    before, after = old.sondervereinbarungen, new.sondervereinbarungen
    if {*before} - {*after} and {*after} - {*before}:
        text = "Der Nachtrag ersetzt eine bisherige Sondervereinbarung."
        mend = f"Eine weitere fügt --set sondervereinbarungen.{len(before) + 1}=TEXT hinzu."
        yield Finding("sondervereinbarung-ersetzt", text, mend, "warnung", "sondervereinbarungen")


def check_new_prices(old: Quote, new: Quote, agreed: Iterable[str]) -> Iterator[Finding]:
    """Warn of a price so far from the one before that it was probably given in another unit."""
    for name in (name for name in agreed if name in old.items and name in new.items):
        pairs = _pair_figures(old.items[name], new.items[name])
        if any(a and b and max(abs(a / b), abs(b / a)) >= _SUSPICIOUS_FACTOR for a, b in pairs):
            text = "Der neue Preis liegt sehr weit vom bisherigen entfernt."
            mend = "Prüfen Sie die Einheit: Die Zahl gilt in der des unterschriebenen Tarifs."
            yield Finding("preis-sprung", text, mend, "warnung", f"preise.{name}")


def _pair_figures(old: QuoteItem, new: QuoteItem) -> list[tuple[Decimal | None, Decimal | None]]:
    """Pair the old and new price of each band, or the first ones if the bands are not the same."""
    if old.percentage and new.percentage:
        return [(old.percentage.value, new.percentage.value)]
    pairs = [(a.value, b.value) for a, b in zip(old.prices, new.prices, strict=False)]
    return pairs if len(old.prices) == len(new.prices) else pairs[:1]


def check_wording(wording: WordingChanges, changed: Collection[str]) -> Iterator[Finding]:
    """Warn of each place at which the Nachtrag cannot say all that the change means."""
    if places := join_words(wording.unclear):
        text = f"Die heutigen Klauseln weichen vom unterschriebenen Wortlaut zu sehr ab: {places}."
        mend = "Der Nachtrag fasst diese Stellen nicht neu. Prüfen Sie, ob die Übersicht genügt."
        yield Finding("nachtrag-wortlaut", text, mend, "warnung")
    if places := join_words(wording.missing_targets):
        text = f"Neuer Text verweist auf Stellen, die der Vertrag so nicht hat: {places}."
        yield Finding("nachtrag-wortlaut", text, "Prüfen Sie diese Verweise.", "warnung")
    # A new name or address leaves a signed form valid.
    is_material = any(
        p in _ACCOUNT_FIELDS or not p.startswith(("kunde.", "objekt.")) for p in changed
    )
    if (places := join_words(wording.outdated_forms)) and is_material:
        text = f"Die Änderung berührt eine Erklärung, die gesondert unterschrieben wird: {places}."
        mend = "Der Nachtrag ändert sie nicht. Holen Sie eine neue ein, wenn es darauf ankommt."
        yield Finding("nachtrag-formular", text, mend, "warnung")


def refuse_new_one_off_costs(context: OrderContext, wording: WordingChanges) -> None:
    """Refuse to restate a clause on one-off costs that the new choice would price differently."""
    clauses = context.project.contract.clauses
    restated = (clauses.get(change.edit.new.clause) for change in wording.changes)
    paths = {item.path for clause in restated if clause for item in clause.find_all(Placeholder)}
    for finding in context.parsed.findings:
        if finding.rule == ONE_OFF_RULE and any(
            f"{p}.".startswith(f"{finding.field}.") for p in paths
        ):
            mend = "Ein Nachtrag ändert keine einmaligen Kosten. Schließen Sie einen neuen Vertrag."
            raise VertragsgenError(replace(finding, level="fehler", mend=mend))


def drop_known(found: Iterable[Finding], known: Iterable[Finding]) -> Iterator[Finding]:
    """Drop what the contract's rules found before the change too, and what `check_term` judges."""
    seen = {*known}
    for finding in found:
        if finding not in seen and (finding.rule, finding.field) != ("laufzeit", "laufzeit_jahre"):
            yield finding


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
    adjusted = (
        h.gilt_ab for h in signed.applied if h.aenderung and CAPACITY in h.aenderung.auftrag
    )
    is_second, is_below_half = (
        any(d and add_months(d, 12) > day for d in adjusted),
        after * 2 < before,
    )
    reasons = {
        "Die Leistung sinkt um mehr als die Hälfte; dafür ist ein Nachweis nötig.": is_below_half,
        "Die Leistung sinkt nicht zum Ende eines Kalendermonats.": day.day != 1,
        "Die Leistung wurde in den letzten zwölf Monaten schon angepasst.": is_second,
    }
    mend = (
        "Sie müssen das nicht gewähren. Hat der Kunde erneuerbare Energien belegt: "
        "--set optionen.nachtrag_erneuerbare=ja."
    )
    for text in (text for text, applies in reasons.items() if applies):
        yield Finding("leistung-anpassung", text, mend, "warnung", CAPACITY, norm=_NORM)


def check_term(
    old: SignedContract,
    new: SignedContract,
    context: OrderContext,
    changed: Collection[str],
    day: date,
) -> Iterator[Finding]:
    """Check a new start of supply and a new term. The ten years count from the Nachtrag's day."""
    if "lieferbeginn" in changed and (first := min(old.start, new.start)) < day:
        text = "Der Lieferbeginn lässt sich nicht ändern, wenn die Lieferung schon läuft."
        mend = f"Lassen Sie den Nachtrag spätestens ab dem {format_short_date(first)} gelten."
        yield Finding("daten-reihenfolge", text, mend, field="lieferbeginn")
    is_new_term, field = "laufzeit_jahre" in changed, "laufzeit_jahre"
    if not new.term or not (is_new_term or f"optionen.{_DEVIATION}" in changed):
        return
    limit, end = find_threshold(field, day), new.term.first_end
    latest = end_of_months(max(day, new.start), 12 * int(limit.value))
    mend = "„laufzeit_jahre“ zählt ab dem Lieferbeginn. Nennen Sie die ganze neue Laufzeit."
    ends = f"Die Laufzeit endet am {format_short_date(end)}"
    if is_new_term and old.agreed_end:
        text = f"Der Vertrag ist zum {format_short_date(old.agreed_end)} gekündigt."
        yield Finding("vertrag-beendet", text, "Schließen Sie einen neuen.", field=field)
    elif is_new_term and end < day:
        yield Finding("daten-reihenfolge", f"{ends}, vor dem Nachtrag.", mend, field=field)
    elif is_new_term and old.term and end < old.term.earliest_end(day):
        yield Finding("laufzeit-verkuerzt", f"{ends}, früher als bisher.", mend, "warnung", field)
    elif end > latest:
        text = f"{ends}; der Kunde darf sich höchstens bis zum {format_short_date(latest)} binden."
        level: Level = "warnung" if context.parsed.choices.get(_DEVIATION) else "fehler"
        yield Finding("laufzeit", text, mend, level, field, norm=limit.norm)
