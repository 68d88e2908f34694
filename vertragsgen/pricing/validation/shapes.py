"""Checks deductions, percentages, minimum amounts, refundable payments, seasons and sums."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from vertragsgen.findings import Finding, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_words
from vertragsgen.inputs.validation import missing_field
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.positions import PRICE_KEYS, Position, PriceFields, Rate
from vertragsgen.pricing.units import Unit, get_field_unit
from vertragsgen.pricing.validation.common import is_given, make_conflict, refuse_keys

_NOT_FOR_PERCENT = (
    *("einheit", "zonen", "saisons", "menge", "freimenge", "mindestmenge", "je_angefangene"),
    *("zuschlaege", "formel", "frei", "mindestbetrag"),
)


def check_position_keys(file: TariffFile, position_id: str) -> Iterator[Finding]:
    """Check the keys that say how a position's amount enters the totals."""
    position, field = file.positionen[position_id], f"positionen.{position_id}"
    is_one_off = file.is_one_off(position_id)
    if position.rueckzahlbar:
        keys = ("nachlass", "bei_bedarf", "prozent_von")
        yield from refuse_keys(position, field, keys, "zu einer rückzahlbaren Zahlung")
        if position.ust != "keine" and "ust" in position.model_fields_set:
            yield make_conflict(f"{field}.ust", "Eine rückzahlbare Zahlung trägt keine Steuer.")
        if not is_one_off:
            text = "Rückzahlbar kann nur eine einmalige Zahlung sein."
            yield make_conflict(f"{field}.rueckzahlbar", text, "Prüfen Sie die Einheit.")
    if position.prozent_von:
        yield from _check_percentage_sources(file, position_id)
    for number, variant in enumerate(position.expand_cases(), 1):
        place = f"{field}.faelle.{number}" if position.faelle else field
        if position.nachlass:
            yield from refuse_keys(variant, place, ("frei", "mindestbetrag"), "zu einem Nachlass")
        if position.bei_bedarf:
            yield from refuse_keys(variant, place, ("mindestbetrag",), "zu „bei_bedarf“")
        if position.prozent_von and is_one_off:
            yield from refuse_keys(variant, place, ("endet_nach",), "zu einem einmaligen Preis")
        minimum = variant.mindestbetrag
        if minimum and minimum.side == "brutto" and file.brutto_bei is None:
            yield missing_field(
                "brutto_bei", "Der Umsatzsteuersatz, den die Bruttopreise enthalten"
            )


def _check_percentage_sources(file: TariffFile, position_id: str) -> Iterator[Finding]:
    position, field = file.positionen[position_id], f"positionen.{position_id}"
    place, names = f"{field}.prozent_von", list(file.positionen)
    yield from refuse_keys(position, field, ("bei_bedarf",), "zu „prozent_von“")
    if "ust" in position.model_fields_set:
        text = "Prozente tragen die Umsatzsteuer der Beträge, von denen sie gelten."
        yield make_conflict(f"{field}.ust", text)
    costs = [name for name, other in file.positionen.items() if other.is_in_total]
    for name in position.prozent_von:
        if name not in costs:
            text = f"{quoted(name)} ist keine Position mit eigenem Betrag."
            yield Finding("wert-unbekannt", text, suggest(name, costs), field=place)
        elif file.positionen[name].prozent_von and names.index(name) >= names.index(position_id):
            text = f"{quoted(name)} gilt selbst in Prozent und steht nicht vor dieser Position."
            yield make_conflict(place, text, "Ordnen Sie die Positionen so, wie gerechnet wird.")
    if len(set(position.prozent_von)) < len(position.prozent_von):
        yield make_conflict(place, "Eine Position ist doppelt genannt.")
    known = [name for name in position.prozent_von if name in costs]
    if len({file.is_one_off(name) for name in known}) > 1:
        text = "Die Prozente gelten von einmaligen und von laufenden Beträgen."
        yield make_conflict(place, text, "Legen Sie für jede Art eine eigene Position an.")
    if known and all(file.positionen[name].nachlass for name in known):
        text = "Die Prozente gelten nur von Nachlässen."
        yield make_conflict(place, text, "Nennen Sie auch die Preise, die diese mindern.")


def check_percentage(terms: Position, field: str) -> Iterator[Finding]:
    """Check one case of a position that is a percentage of others."""
    yield from refuse_keys(terms, field, _NOT_FOR_PERCENT, "zu „prozent_von“")
    if terms.stufen and not terms.nach:
        yield missing_field(f"{field}.nach", "Die Größe, nach der sich die Stufe richtet")
    if not terms.stufen:
        yield from refuse_keys(terms, field, ("nach",), "zu einem Preis ohne Stufen")
    bands = {f"{field}.stufen.{n}": band for n, band in enumerate(terms.stufen or (), 1)}
    entries: dict[str, PriceFields] = {field: terms, **bands}
    for place, priced in entries.items():
        yield from refuse_keys(priced, place, ("netto", "brutto", "pauschal"), "zu „prozent_von“")
        given = [key for key in PRICE_KEYS if is_given(priced, key)]
        if not given:
            yield missing_field(f"{place}.prozent", "Der Prozentsatz")
        elif len(given) > 1:
            text = f"{join_words(f'„{key}“' for key in given)} schließen einander aus."
            yield make_conflict(f"{place}.{given[1]}", text, "Behalten Sie einen der Einträge.")
        if terms.nachlass and not 0 <= (priced.prozent or 0) <= 100:
            text, mend = "Ein Nachlass liegt zwischen 0 und 100 %.", "Schreiben Sie ihn ohne Minus."
            yield make_conflict(f"{place}.prozent", text, mend)


def check_seasons(rate: Rate, field: str) -> Iterator[Finding]:
    if not (seasons := rate.saisons):
        return
    place = f"{field}.saisons"
    if rate.unit.kind != "verbrauch":
        yield make_conflict(place, "Saisons gibt es nur bei einem Preis je kWh, MWh oder m³.")
        return
    yield from refuse_keys(rate, field, ("freimenge", "mindestmenge"), "zu Saisons")
    for key in ("name", "ab"):
        if len({str(getattr(season, key)).casefold() for season in seasons}) < len(seasons):
            text = f"Zwei Saisons stimmen in „{key}“ überein."
            yield make_conflict(place, text, "Ändern Sie eine davon.")
    if sum(season.takes_rest for season in seasons) != 1:
        text = "Es ist nicht klar, wie sich der Jahresverbrauch auf die Saisons verteilt."
        mend = "Geben Sie „anteil“ oder „menge“ bei allen außer einer an; sie erhält den Rest."
        yield make_conflict(place, text, mend)
    if sum((season.anteil or Decimal(0) for season in seasons), Decimal(0)) > 100:
        yield make_conflict(place, "Die Anteile ergeben über 100 %.", "Prüfen Sie sie.")
    for number, season in enumerate(seasons, 1):
        unit = get_field_unit(season.menge or "")
        if unit not in ("", rate.unit.quantity_unit) or season.menge == rate.counted_field:
            text = f"{quoted(season.menge)} ist kein Teil des Jahresverbrauchs."
            mend = "Nennen Sie „sommerbedarf_kwh“ oder eine Angabe."
            yield make_conflict(f"{place}.{number}.menge", text, mend)


def check_sum_unit(unit: Unit, parts: Sequence[Position], field: str) -> Iterator[Finding]:
    """Check that the prices of a sum add up to one price in the unit that it names."""
    unlike = (p for p in parts if not (p.adds_up_in(unit) and p.counts_like(parts[0])))
    if other := next(unlike, None):
        text = f"Der Preis von {quoted(other.name)} lässt sich nicht in {unit} dazuzählen."
        yield make_conflict(field, text, "Entfernen Sie die Einheit; dann gilt der Betrag.")
