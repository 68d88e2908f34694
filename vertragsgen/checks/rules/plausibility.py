"""Rules on whether an order's facts are complete and fit together."""

from collections.abc import Iterator
from datetime import date

from vertragsgen.assembly import people
from vertragsgen.assembly.values.fields import first_term_deadlines
from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.german.dates import ONE_DAY, format_short_date
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import format_number
from vertragsgen.inputs.identifiers import explain_email_fault
from vertragsgen.law.thresholds import find_threshold

LATEST_START = "spaetester_lieferbeginn"
"""The blank or computed value by which a pre-contract promises supply."""
_EASEMENT = "dienstbarkeit"


@rule("daten-reihenfolge", "fehler")
def dates_in_order(subject: RuleInput) -> Iterator[Violation]:
    order = subject.order
    signed, start = ("dem Vertragsdatum", order.datum), ("dem Lieferbeginn", order.lieferbeginn)
    latest = f"angaben.{LATEST_START}"
    born = {"kunde": order.kunde} | {
        f"kunde.personen.{position}": p for position, p in enumerate(order.kunde.personen, 1)
    }
    pairs = [
        ("lieferbeginn", "Der Lieferbeginn", order.lieferbeginn, signed),
        (latest, "Der späteste Lieferbeginn", subject.printed(latest, date), start),
        (
            "kuendigungsfrist_monate",
            "Der letzte Tag für die Kündigung",
            first_term_deadlines(order).get("kuendigung_bis"),
            start,
        ),
        *(
            (
                f"{field}.geburtsdatum",
                "Das Vertragsdatum",
                order.datum,
                ("der Geburt", p.geburtsdatum),
            )
            for field, p in born.items()
        ),
        *(
            (
                subject.scope.contract.computed[path.removeprefix("werte.")].ab or path,
                "Die erste Rate",
                due,
                signed,
            )
            for path, plan in subject.computed("ratenplan")
            for due in [plan.instalments[0].due]
        ),
    ]
    for field, later_name, later, (earlier_name, earlier) in pairs:
        if later and earlier and later < earlier:
            text = (
                f"{later_name} ({format_short_date(later)}) liegt vor "
                f"{earlier_name} ({format_short_date(earlier)})."
            )
            yield Violation(text, "Prüfen Sie beide Angaben.", field)


@rule("vollbenutzungsstunden", "warnung")
def full_load_hours(subject: RuleInput) -> Iterator[Violation]:
    order = subject.order
    power, need = order.objekt.leistung_kw, order.objekt.waermebedarf_kwh
    least = find_threshold("vollbenutzungsstunden_min", order.datum).value
    most = find_threshold("vollbenutzungsstunden_max", order.datum).value
    if power and need is not None and not least <= need / power <= most:
        yield Violation(
            f"{format_number(need)} kWh bei {format_number(power)} kW sind "
            f"{format_number(need / power, 0)} Vollbenutzungsstunden im Jahr; "
            f"zu erwarten sind {format_number(least)} bis {format_number(most)}.",
            "Prüfen Sie beide Werte und ihre Einheit.",
            "objekt.waermebedarf_kwh",
        )


@rule("buergschaft-laufzeit", "warnung")
def surety_runs_down(subject: RuleInput) -> Iterator[Violation]:
    end = first_term_deadlines(subject.order).get("vertragsende")
    for _, schedule in subject.computed("abbauplan"):
        if end and schedule[-1].day > end + ONE_DAY:
            yield Violation(
                f"Die Bürgschaft ist erst am {format_short_date(schedule[-1].day)} abgebaut, "
                f"die Laufzeit endet am {format_short_date(end)}.",
                "Wählen Sie weniger Schritte, wenn sie den Vertrag nicht überdauern soll.",
                "laufzeit_jahre",
            )


@rule("grundbuch", "fehler", "§ 28 GBO")
def land_register_sheet(subject: RuleInput) -> Iterator[Violation]:
    has_none = _EASEMENT in subject.scope.contract.options and not subject.has_chosen(_EASEMENT)
    for field, value in () if subject.scope.is_form or has_none else subject.blanks("grundbuch"):
        sheets = {field: value}
        if isinstance(value, tuple):
            sheets = {f"{field}.{n}.blatt": row.get("blatt") for n, row in enumerate(value, 1)}
        # A dash or "folgt" names no sheet.
        for place in (p for p, sheet in sheets.items() if not any(map(str.isdigit, str(sheet)))):
            text = "Die Dienstbarkeit muss das Grundbuchblatt nennen."
            yield Violation(text, "Tragen Sie es nach dem Grundbuchauszug ein.", place)


@rule("unterzeichner", "warnung")
def signers_are_named(subject: RuleInput) -> Iterator[Violation]:
    customer = subject.order.kunde
    if people.are_several(customer) and not all(people.signer_names(customer)):
        text = f"Zu „{people.customer_name(customer)}“ sind nicht alle genannt, die unterschreiben."
        yield Violation(text, "Nennen Sie jede Person unter „personen“.", "kunde.anrede")
    elif people.has_unclear_names(customer):
        text = f"Bei „{people.customer_name(customer)}“ ist unklar, wer wie heißt."
        mend = "Nennen Sie jede Person einzeln unter „personen“, eine Firma unter „firma“."
        yield Violation(text, mend, "kunde.personen" if customer.personen else "kunde.nachname")


@rule("sondervereinbarung-fehlt", "fehler")
def agreements_are_printed(subject: RuleInput) -> Iterator[Violation]:
    if subject.order.sondervereinbarungen and not subject.prints_block("sondervereinbarungen"):
        yield Violation(
            "Dieser Vertrag hat keine Stelle für Sondervereinbarungen; sie gingen verloren.",
            "Nennen Sie „sondervereinbarungen“ in der Vertragsart unter „abschnitte“.",
            "sondervereinbarungen",
        )


@rule("email-ungueltig", "warnung")
def email_addresses_are_valid(subject: RuleInput) -> Iterator[Violation]:
    supplier = subject.scope.project.supplier
    for party, address in (("kunde", subject.order.kunde.email), ("lieferant", supplier.email)):
        if address and (mend := explain_email_fault(address)):
            yield Violation(f"{quoted(address)} ist keine E-Mail-Adresse.", mend, f"{party}.email")
