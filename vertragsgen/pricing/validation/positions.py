"""Checks positions for faults that no single field shows."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from vertragsgen.findings import Finding, suggest
from vertragsgen.german.errors import quoted
from vertragsgen.german.numbers import count_places, format_number
from vertragsgen.german.text import join_words
from vertragsgen.inputs.validation import missing_field
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.positions import (
    PRICE_KEYS,
    Band,
    Conditional,
    Position,
    PriceFields,
    PriceTerms,
    Rate,
)
from vertragsgen.pricing.model.values import DatedValues, EuroPrice
from vertragsgen.pricing.validation.common import is_given, make_conflict, refuse_keys
from vertragsgen.pricing.validation.shapes import (
    check_percentage,
    check_position_keys,
    check_seasons,
    check_sum_unit,
)

_QUANTITY_KEYS = ("menge", "freimenge", "mindestmenge", "je_angefangene")
_JOIN_MEND = "Lassen Sie „von“ und „ueber“ weg; dann schließt jeder Bereich an den vorigen an."


def iter_variants(file: TariffFile) -> Iterator[tuple[str, Position]]:
    """Yield the field and the variant for each case of each position with a price of its own."""
    for position_id, position in file.positionen.items():
        for number, variant in enumerate(() if position.sources else position.expand_cases(), 1):
            case = f".faelle.{number}" if position.faelle else ""
            yield f"positionen.{position_id}{case}", variant


def check_positions(file: TariffFile) -> Iterator[Finding]:
    for position_id, position in file.positionen.items():
        field = f"positionen.{position_id}"
        if position.sources:
            yield from _check_derived_position(file, position, field)
            continue
        yield from check_position_keys(file, position_id)
        if position.faelle:
            yield from _check_label(position, field)
            yield from _check_reachable(position.faelle, f"{field}.faelle")
        rates = (rate for variant in position.expand_cases() for rate in variant.rates)
        if len({(rate.unit.kind, rate.unit.is_heat) for rate in rates if rate.einheit}) > 1:
            text = "Die Position mischt einmalige, laufende und verbrauchsabhängige Preise."
            yield make_conflict(field, text, "Legen Sie für jede Art eine eigene Position an.")
    for field, variant in iter_variants(file):
        yield from _check_terms(file, variant, field)
        yield from _check_new_prices(file, variant, field)


def _check_derived_position(file: TariffFile, position: Position, field: str) -> Iterator[Finding]:
    key = "mindestbetrag_von" if position.mindestbetrag_von else "summe_aus"
    allowed = {key, "name", "hinweis", *(["einheit"] if key == "summe_aus" else [])}
    for other in sorted(position.model_fields_set - allowed):
        yield make_conflict(f"{field}.{other}", f"„{other}“ passt nicht zu „{key}“.")
    priced = {name: p for name, p in file.positionen.items() if p.is_in_total}
    for name in position.sources:
        if name not in priced:
            text = f"{quoted(name)} ist keine Position mit eigenem Betrag."
            yield Finding("wert-unbekannt", text, suggest(name, priced), field=f"{field}.{key}")
    variants = [
        v for name in position.sources if name in priced for v in priced[name].expand_cases()
    ]
    if len(set(position.sources)) < len(position.sources):
        yield make_conflict(f"{field}.{key}", "Eine Position ist doppelt genannt.")
    if len({file.is_one_off(name) for name in position.sources if name in priced}) > 1:
        yield make_conflict(f"{field}.{key}", "Die Summe mischt einmalige und laufende Beträge.")
    elif position.summe_aus and position.einheit:
        yield from check_sum_unit(position.unit, variants, f"{field}.einheit")
    if position.mindestbetrag_von and variants and not any(v.mindestmenge for v in variants):
        text = f"{quoted(position.mindestbetrag_von)} hat keine Mindestmenge."
        yield make_conflict(f"{field}.{key}", text, "Geben Sie dort „mindestmenge“ an.")


def _check_label(conditional: Conditional, field: str) -> Iterator[Finding]:
    if conditional.wenn is not None and not conditional.gilt_fuer:
        meaning = "Die Bedingung in Worten, für das Preisblatt"
        yield missing_field(f"{field}.gilt_fuer", meaning)


def _check_reachable(cases: tuple[Conditional, ...], field: str) -> Iterator[Finding]:
    for number, case in enumerate(cases):
        if any(_covers(earlier, case) for earlier in cases[:number]):
            text = "Dieser Fall tritt nie ein, denn es gilt der erste Fall, der zutrifft."
            yield make_conflict(
                f"{field}.{number + 1}", text, "Nennen Sie den engeren Fall zuerst."
            )


def _covers(earlier: Conditional, later: Conditional) -> bool:
    first, second = earlier.unterschrift_bis, later.unterschrift_bis
    return earlier.wenn in (None, later.wenn) and (not first or bool(second and second <= first))


def _check_terms(file: TariffFile, terms: Position, field: str) -> Iterator[Finding]:
    yield from _check_label(terms, field)
    yield from _check_reachable(terms.frei, f"{field}.frei")
    for number, free in enumerate(terms.frei, 1):
        yield from _check_label(free, f"{field}.frei.{number}")
        if terms.endet_nach and (free.dauer.months or 0) >= (terms.endet_nach.months or 0):
            text = "Die Position endet, bevor sie etwas kostet."
            yield make_conflict(
                f"{field}.endet_nach", text, "Beide Fristen zählen ab Lieferbeginn."
            )
    if terms.einheit and terms.unit.kind == "einmalig":
        yield from refuse_keys(terms, field, ("frei", "endet_nach"), "zu einem einmaligen Preis")
    escalation = file.formeln.get(terms.formel or "")
    if terms.formel and not escalation:
        text = f"Die Formel {quoted(terms.formel)} steht nicht unter „formeln“."
        mend = suggest(terms.formel, file.formeln)
        yield Finding("formel-unbekannt", text, mend, field=f"{field}.formel")
    yield from _check_rates(file, terms, field)


def _check_new_prices(file: TariffFile, position: Position, field: str) -> Iterator[Finding]:
    days = [new.ab for new in position.neue_preise]
    if days != sorted(set(days)):
        text = "Die neuen Preise folgen zeitlich nicht aufeinander."
        yield make_conflict(f"{field}.neue_preise", text, "Ordnen Sie sie nach „ab“.")
        return
    for number, new in enumerate(position.neue_preise, 1):
        place, terms = f"{field}.neue_preise.{number}", position.apply_new_prices(new.ab)
        if any(isinstance(priced.price, DatedValues) for priced in (terms, *terms.bands)):
            text = "Ein neuer Preis gilt ab dem Tag, den „ab“ nennt."
            yield make_conflict(place, text, "Schreiben Sie für jeden Tag einen eigenen Eintrag.")
        elif position.einheit or position.prozent_von:
            yield from _check_rates(file, terms, place)
        if any(rate.einheit and not rate.unit.is_like(terms.unit) for rate in new.zuschlaege):
            text = "Der Zuschlag ist von anderer Art als der Preis der Position."
            mend = "Legen Sie für ihn eine eigene Position an."
            yield make_conflict(f"{place}.zuschlaege", text, mend)
        if not position.formel:
            keys = ("basiswerte", "basiszeitraum")
            for key in (key for key in keys if getattr(new, key)):
                yield make_conflict(f"{place}.{key}", f"„{key}“ passt nur zu einer Formel.")
        elif terms.zuschlaege and not new.zuschlaege:
            meaning = "Die Zuschläge, denn auch für sie gelten die neuen Basiswerte"
            yield missing_field(f"{place}.zuschlaege", meaning)


def _check_rates(file: TariffFile, terms: Position, field: str) -> Iterator[Finding]:
    if terms.prozent_von:
        yield from check_percentage(terms, field)
        yield from _check_bands(terms.ranges, f"{field}.{terms.bands_key}")
        return
    for number, rate in enumerate(terms.rates):
        place = f"{field}.zuschlaege.{number}" if number else field
        yield from _check_rate(rate, place)
        priced: dict[str, PriceFields] = {
            f"{place}.{rate.bands_key}.{n}": b for n, b in enumerate(rate.bands, 1)
        }
        for inner, price in {place: rate, **priced}.items():
            yield from _check_price(file, price, inner, terms)
            yield from _check_currency(price, rate, inner)


def _check_price(
    file: TariffFile, priced: PriceFields, field: str, terms: PriceTerms
) -> Iterator[Finding]:
    given = [key for key in PRICE_KEYS if is_given(priced, key)]
    if len(given) > 1:
        text = f"{join_words(f'„{key}“' for key in given)} schließen einander aus."
        yield make_conflict(f"{field}.{given[1]}", text, "Behalten Sie einen der Einträge.")
    if priced.prozent is not None:
        mend = "Legen Sie dafür eine eigene Position an, mit „prozent_von“ und ohne „einheit“."
        yield make_conflict(f"{field}.prozent", "Es fehlt, wovon die Prozente gelten.", mend)
    # Whether a formula gives the price by itself is checked with the formula.
    if not given and not (terms.formel and priced is terms):
        mend = "Geben Sie „netto“, „brutto“, „stufen“, „zonen“ oder „auf_anfrage: ja“ an."
        yield missing_field(f"{field}.netto", "Der Preis", mend)
    if priced.brutto is not None and file.brutto_bei is None:
        yield missing_field("brutto_bei", "Der Umsatzsteuersatz, den die Bruttopreise enthalten")
    if terms.formel and isinstance(priced.price, DatedValues):
        text = "Ein Preis folgt entweder einer Formel oder festen Terminen."
        mend = (
            "Entfernen Sie die Formel oder die Termine. Einen neuen Basispreis nennen Sie "
            "mit seinen Basiswerten unter „neue_preise“."
        )
        yield make_conflict(f"{field}.{given[0]}", text, mend)


def _check_currency(priced: PriceFields, rate: Rate, field: str) -> Iterator[Finding]:
    price = priced.price
    amounts = [amount for _, amount in price.entries] if isinstance(price, DatedValues) else [price]
    if rate.unit.money != "€" and any(isinstance(amount, EuroPrice) for amount in amounts):
        side = "brutto" if priced.netto is None else "netto"
        text = f"Der Preis ist in Euro angegeben, die Einheit ist aber {rate.unit}."
        yield make_conflict(f"{field}.{side}", text, "Geben Sie ihn in Cent an, ohne Währung.")


def _check_rate(rate: Rate, field: str) -> Iterator[Finding]:
    if not rate.einheit:
        yield missing_field(f"{field}.einheit", "Die Einheit des Preises, etwa €/kW/Jahr")
        return
    if not rate.unit.per:
        yield from refuse_keys(rate, field, (*_QUANTITY_KEYS, "zonen"), f"zur Einheit {rate.unit}")
    elif not rate.counted_field:
        yield missing_field(f"{field}.menge", "Die Angabe mit der Stückzahl: angaben.NAME")
    if rate.zonen:
        yield from refuse_keys(rate, field, ("nach", "freimenge", "je_angefangene"), "zu Zonen")
    elif not rate.stufen:
        yield from refuse_keys(rate, field, ("nach",), "zu einem Preis ohne Stufen")
    elif not rate.band_field:
        yield missing_field(f"{field}.nach", "Die Größe, nach der sich die Stufe richtet")
    per_unit = f"Preis je {rate.unit.quantity_unit}"
    if rate.unit.kind == "verbrauch":
        yield from refuse_keys(rate, field, ("je_angefangene",), f"zu einem {per_unit}")
    yield from check_seasons(rate, field)
    bands = f"{field}.{rate.bands_key}"
    for number, band in enumerate(rate.ranges, 1):
        if band.pauschal and rate.unit.kind == "verbrauch":
            yield make_conflict(f"{bands}.{number}.pauschal", f"Ein {per_unit} ist nie pauschal.")
        if band.von is not None and band.ueber is not None:
            yield make_conflict(
                f"{bands}.{number}.ueber", "„von“ und „ueber“ schließen einander aus."
            )
    if rate.zonen and (rate.zonen[0].ueber or (rate.zonen[0].von or 0) > 1):
        yield Finding(
            "tarif-luecke", "Die erste Zone beginnt nicht bei 0.", _JOIN_MEND, field=bands
        )
    yield from _check_bands(rate.ranges, bands)


def _check_bands(bands: tuple[Band, ...], field: str) -> Iterator[Finding]:
    for number, band in enumerate(bands, 1):
        if band.bis is not None and (
            band.bis < (band.von or 0) or (band.ueber is not None and band.bis <= band.ueber)
        ):
            text = "Der Bereich endet, bevor er beginnt."
            yield make_conflict(f"{field}.{number}.bis", text, "Prüfen Sie seine Grenzen.")
    for number, (lower, upper) in enumerate(pairwise(bands), 2):
        if lower.bis is None:
            yield missing_field(f"{field}.{number - 1}.bis", "Nur der letzte Bereich ist offen")
            continue
        end, place = format_number(lower.bis), f"{field}.{number}"
        if (
            (upper.bis is not None and upper.bis <= lower.bis)
            or (upper.von is not None and upper.von <= lower.bis)
            or (upper.ueber is not None and upper.ueber < lower.bis)
        ):
            text = f"Der Bereich überschneidet sich mit dem vorigen, der bis {end} reicht."
            mend = f"Ordnen Sie die Bereiche aufsteigend. {_JOIN_MEND}"
            yield Finding("tarif-ueberschneidung", text, mend, field=place)
        elif start := _find_gap_end(lower.bis, upper):
            text = f"Zwischen {end} und {format_number(start)} gilt kein Preis."
            yield Finding("tarif-luecke", text, _JOIN_MEND, field=place)


def _find_gap_end(end: Decimal, band: Band) -> Decimal | None:
    """Find where a gap ends. `bis: 15` and `von: 16` leave none: 15,5 is in the upper band."""
    if band.von is None:
        return band.ueber if band.ueber != end else None
    step = Decimal(1).scaleb(-max(count_places(end), count_places(band.von)))
    return band.von if band.von > end + step else None
