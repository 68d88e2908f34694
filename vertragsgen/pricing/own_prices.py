"""Reads an entry of an order's `preise`: one price for a position, or prices for some bands."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from msgspec import Struct

from vertragsgen.findings import Finding
from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.text import join_words
from vertragsgen.inputs.fields import number_reader
from vertragsgen.inputs.source import is_absent
from vertragsgen.pricing.model.positions import NO_PRICE, Band, Position, Season
from vertragsgen.pricing.model.values import read_signed_percent
from vertragsgen.pricing.tariff import Tariff
from vertragsgen.pricing.units import Unit

ON_REQUEST = "auf_anfrage"
_SIDES = ("netto", "brutto")
_ONE_PRICE = dict.fromkeys((*_SIDES, "prozent")) | {ON_REQUEST: False}


class OwnPrice(Struct, frozen=True):
    """A price that is agreed with one customer."""

    keys: Mapping[str, Any]
    """The keys of the position that it replaces."""
    figures: tuple[Decimal, ...]
    """The prices that were given."""
    recorded: Any
    """The entry as it was read, for the record."""
    is_for_bands: bool = False


def list_band_keys(position: Position) -> dict[str, list[int]]:
    """Map each key by which an order can price single bands to the indexes of those bands."""
    keys: dict[str, list[int]] = {}
    for number, band in enumerate(position.bands):
        if band.auf_anfrage:
            keys.setdefault(ON_REQUEST, []).append(number)
        if isinstance(band, Season):
            keys[band.name.casefold()] = [number]
    return keys


def read_own_price(tariff: Tariff, position: Position, given: object) -> OwnPrice:
    """Read an entry of `preise`. A bare number is net or gross as the tariff defines the price."""
    escalation = tariff.escalations.get(position.formel or "")
    if escalation and not escalation.uses_price:
        text = f"{quoted(position.name)} ergibt sich allein aus einer Formel."
        raise BadValueError(text, "Entfernen Sie den Preis aus dem Auftrag.")
    entries, known = _list_entries(given), list_band_keys(position)
    if entries and all(key in known for key in entries):
        return _read_band_prices(tariff, position, entries)
    if known and entries.keys() - set(_SIDES):
        mend = f"Geben Sie eine Zahl an, oder darunter {join_words(map(quoted, known), 'oder')}."
        raise BadValueError("Der Preis ist nicht eindeutig.", mend)
    if ON_REQUEST in entries:
        text = f"Bei {quoted(position.name)} steht kein einzelner Bereich auf Anfrage."
        raise BadValueError(text, "Geben Sie den Preis der Position als bloße Zahl an.")
    key, figure = _read_one_price(tariff, position, position.unit, given)
    recorded = {key: figure} if entries else figure
    return OwnPrice(NO_PRICE | {"nach": None, key: figure}, (figure,), recorded)


def warn_of_bare_price(name: str, position: Position, own: OwnPrice) -> Iterator[Finding]:
    """Warn if one price replaces zones or seasons of which it may be meant for only one."""
    keys = list_band_keys(position)
    if keys and not own.is_for_bands and not position.stufen:
        kind = "Zonen" if position.zonen else "Saisons"
        text = f"Dieser Preis gilt für die ganze Menge; er ersetzt alle {kind} des Tarifs."
        fields = join_words((f"preise.{name}.{key}" for key in keys), "oder")
        mend = f"Soll er nur für eine gelten, tragen Sie ihn unter {fields} ein."
        yield Finding("preis-ersetzt-zonen", text, mend, "warnung", f"preise.{name}")


def _list_entries(given: object) -> dict[str, object]:
    entries = given.items() if isinstance(given, Mapping) else ()
    return {str(key).casefold(): value for key, value in entries if not is_absent(value)}


def _read_band_prices(tariff: Tariff, position: Position, entries: dict[str, object]) -> OwnPrice:
    bands, numbers = list(position.bands), list_band_keys(position)
    figures: list[Decimal] = []
    recorded: dict[str, Any] = {}
    for name, given in entries.items():
        is_flat = {isinstance(b := bands[n], Band) and b.pauschal for n in numbers[name]}
        if len(is_flat) > 1:
            text = "Auf Anfrage stehen eine Pauschale und ein Preis je Einheit."
            raise BadValueError(text, "Nennen Sie im Tarif für einen der Bereiche einen Preis.")
        unit = position.unit.flat if is_flat.pop() else position.unit
        key, figure = _read_one_price(tariff, position, unit, given)
        for number in numbers[name]:
            bands[number] = bands[number].model_copy(update=_ONE_PRICE | {key: figure})
        figures.append(figure)
        recorded[name] = {key: figure} if isinstance(given, Mapping) else figure
    keys = NO_PRICE | {position.bands_key: tuple(bands), "nach": position.nach}
    return OwnPrice(keys, tuple(figures), recorded, is_for_bands=True)


def _read_one_price(
    tariff: Tariff, position: Position, unit: Unit, given: object
) -> tuple[str, Decimal]:
    """Return "netto", "brutto" or "prozent" with the figure."""
    if position.prozent_von:
        percent = read_signed_percent(given)
        if position.nachlass and not 0 <= percent <= 100:
            text = "Ein Nachlass liegt zwischen 0 und 100 %."
            raise BadValueError(text, "Schreiben Sie ihn in Prozent, ohne Minus.")
        return "prozent", percent
    side = position.side
    if isinstance(given, Mapping):
        sides = {key: value for key, value in given.items() if not is_absent(value)}
        if list(sides) not in (["netto"], ["brutto"]):
            mend = "Geben Sie eine Zahl an, oder darunter entweder „netto“ oder „brutto“."
            raise BadValueError("Der Preis ist nicht eindeutig.", mend)
        [(side, given)] = sides.items()
    if side == "brutto" and tariff.file.brutto_bei is None:
        mend = "Geben Sie den Preis netto an, oder setzen Sie im Tarif „brutto_bei“."
        raise BadValueError("Der Tarif nennt keinen Steuersatz für Bruttopreise.", mend)
    return side, _read_price(given, unit)


def _read_price(given: object, unit: Unit) -> Decimal:
    """Read a price. Refuse `600 €` where it would be multiplied, as it looks like a total."""
    currencies = (unit.money, *(("EUR", "Euro") * (unit.money == "€")))
    price = number_reader(unit.text, str(unit), *currencies, least=0)(given)
    is_multiplied = bool(price) and (unit.per not in (None, "kWh") or unit.times_a_year > 1)
    if is_multiplied and str(given).strip().lower().endswith(tuple(map(str.lower, currencies))):
        raise BadValueError(
            f"{quoted(given)} kann ein Gesamtbetrag sein; dieser Preis gilt aber in {unit.text}.",
            f"Geben Sie den Preis in dieser Einheit an: als bloße Zahl oder mit „{unit}“, "
            "in einer Liste auch in der Überschrift.",
        )
    return price
