"""Checks a project's waivers: each by itself, against the tariff, and against each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from vertragsgen.findings import Finding, suggest
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import join_words
from vertragsgen.inputs.validation import bad_value, missing_field
from vertragsgen.pricing.model.file import TariffFile
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import EuroPrice
from vertragsgen.pricing.model.waivers import FORM_KEYS, Waiver

_RULE = "verzicht-widerspruch"


def check_waivers(waivers: Sequence[Waiver], tariff: TariffFile | None) -> Iterator[Finding]:
    """Yield the faults of `verzicht`. `tariff` is None if the project's could not be read."""
    numbered = list(enumerate(waivers, 1))
    for number, waiver in numbered:
        faults = list(_check_entry(waiver, f"verzicht.{number}"))
        yield from faults
        if tariff and not faults and not waiver.fuer_altvertraege:
            yield from _check_position(waiver, tariff, f"verzicht.{number}")
    for (earlier, first), (number, second) in combinations(numbered, 2):
        day = max(first.von, second.von)
        is_same = first.position == second.position and day <= min(first.bis, second.bis)
        if is_same and _share_contracts(first, second):
            yield Finding(
                _RULE,
                f"Am {format_short_date(day)} gilt für {quoted(first.position)} schon der "
                f"{earlier}. Verzicht.",
                "Trennen Sie die Zeiträume, oder die Verträge mit „vertraege“ und „ausser“.",
                field=f"verzicht.{number}",
            )


def require_recurring(position: Position) -> None:
    """Refuse a waiver for a position that is not a recurring price of its own."""
    if position.sources:
        mend = f"Nennen Sie {join_words(map(quoted, position.sources), 'oder')}."
        raise BadValueError(f"{quoted(position.name)} ergibt sich aus anderen Positionen.", mend)
    if position.nachlass or position.prozent_von:
        text = f"{quoted(position.name)} ist ein Nachlass oder gilt in Prozent anderer Preise."
        raise BadValueError(text, "Nennen Sie den Preis, auf den Sie zum Teil verzichten.")
    if position.bei_bedarf or position.expand_cases()[0].unit.kind == "einmalig":
        mend = "Vereinbaren Sie den Preis im Auftrag unter „preise“."
        raise BadValueError(f"{quoted(position.name)} ist kein laufender Preis.", mend)


def _check_entry(waiver: Waiver, field: str) -> Iterator[Finding]:
    def conflict(key: str, text: str, mend: str = "Entfernen Sie den Eintrag.") -> Finding:
        return Finding(_RULE, text, mend, field=f"{field}.{key}")

    if waiver.bis < waiver.von:
        yield conflict("bis", "Der Verzicht endet, bevor er beginnt.", "Prüfen Sie beide Tage.")
    if waiver.vertraege and waiver.ausser:
        yield conflict("ausser", "„vertraege“ und „ausser“ schließen einander aus.")
    given = [key for key in FORM_KEYS if getattr(waiver, key) is not None]
    if not given:
        mend = "Geben Sie „netto“, „brutto“, „nachlass“ oder „preise_vom“ an."
        yield missing_field(f"{field}.netto", "Der Preis, der berechnet wird", mend)
        return
    if len(given) > 1:
        text = f"{join_words(f'„{key}“' for key in given)} schließen einander aus."
        yield conflict(given[1], text, "Behalten Sie einen der Einträge.")
        return
    if waiver.price is None and waiver.einheit:
        yield conflict("einheit", f"„einheit“ passt nicht zu „{given[0]}“.")
    elif waiver.price is not None and not waiver.einheit:
        yield missing_field(f"{field}.einheit", "Die Einheit des Preises, etwa ct/kWh")
    elif isinstance(waiver.price, EuroPrice) and waiver.einheit and waiver.einheit.money != "€":
        text = f"Der Preis ist in Euro angegeben, die Einheit ist aber {waiver.einheit}."
        yield conflict(given[0], text, "Geben Sie ihn in Cent an, ohne Währung.")
    if waiver.brutto is None and waiver.brutto_bei:
        yield conflict("brutto_bei", f"„brutto_bei“ passt nicht zu „{given[0]}“.")
    elif waiver.brutto is not None and not waiver.brutto_bei:
        yield missing_field(f"{field}.brutto_bei", "Der Umsatzsteuersatz, den der Preis enthält")
    if waiver.preise_vom and waiver.preise_vom >= waiver.von:
        text = "Der Tag liegt nicht vor dem Verzicht."
        yield conflict("preise_vom", text, "Nennen Sie einen Tag vor „von“.")


def _check_position(waiver: Waiver, tariff: TariffFile, field: str) -> Iterator[Finding]:
    if not (position := tariff.positionen.get(waiver.position)):
        yield Finding(
            "wert-unbekannt",
            f"{quoted(waiver.position)} ist keine Position des Tarifs.",
            f"{suggest(waiver.position, tariff.positionen)} Haben nur ältere Verträge diese "
            "Position, ergänzen Sie „fuer_altvertraege: ja“.",
            field=f"{field}.position",
        )
        return
    try:
        require_recurring(position)
    except BadValueError as error:
        yield bad_value(error, f"{field}.position")
        return
    # Named contracts may have other units. They are checked when they are priced.
    if waiver.price is not None and not waiver.vertraege:
        variants = (case.apply_new_prices(waiver.von) for case in position.expand_cases())
        errors = [_find_unit_error(waiver, variant) for variant in variants]
        if (error_of_first := errors[0]) and all(errors):
            yield bad_value(error_of_first, f"{field}.einheit")


def _find_unit_error(waiver: Waiver, position: Position) -> BadValueError | None:
    try:
        waiver.convert_price(position)
    except BadValueError as error:
        return error
    return None


def _share_contracts(first: Waiver, second: Waiver) -> bool:
    named, other = (first, second) if first.vertraege else (second, first)
    return not named.vertraege or any(map(other.covers_contract, named.vertraege))
