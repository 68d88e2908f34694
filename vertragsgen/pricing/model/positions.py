"""The models of positions: what is charged, for which quantity, and to whom."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from vertragsgen.expressions.conditions import ConditionField
from vertragsgen.inputs.fields import Date, Number, Text, YesNo, listed
from vertragsgen.inputs.validation import Model
from vertragsgen.limits import TARIFF_ENTRIES
from vertragsgen.pricing.model.values import (
    DatedValues,
    Months,
    PositionId,
    Positive,
    Price,
    Quantity,
    QuantityField,
    SymbolName,
    UnitField,
    one_of,
)
from vertragsgen.pricing.units import EURO, Unit
from vertragsgen.pricing.vat import VatKind

PRICE_KEYS = ("netto", "brutto", "auf_anfrage", "stufen", "zonen")
"""The keys that say what a rate costs. A rate has exactly one of them."""
NO_PRICE: dict[str, Any] = dict.fromkeys(PRICE_KEYS, None) | {"auf_anfrage": False}


class PriceFields(Model):
    """The keys that give one price: net, gross or on request."""

    netto: Price | None = None
    brutto: Price | None = None
    auf_anfrage: YesNo = False

    @property
    def price(self) -> Decimal | DatedValues | None:
        return self.brutto if self.netto is None else self.netto


class Band(PriceFields):
    """A range of a quantity with its own price: an entry of `stufen` or `zonen`."""

    name: Text | None = None
    von: Quantity | None = None
    ueber: Quantity | None = None
    bis: Quantity | None = None
    pauschal: YesNo = False


class Rate(PriceFields):
    """A price or its bands, with the unit and the rules for the billed quantity."""

    einheit: UnitField | None = None
    stufen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    zonen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    nach: QuantityField | None = None
    menge: QuantityField | None = None
    freimenge: Quantity | None = None
    mindestmenge: Positive | None = None
    je_angefangene: Positive | None = None

    @property
    def unit(self) -> Unit:
        return self.einheit or EURO

    @property
    def bands(self) -> tuple[Band, ...]:
        return self.stufen or self.zonen or ()

    @property
    def counted_field(self) -> str | None:
        return self.menge or self.unit.field

    @property
    def band_field(self) -> str | None:
        """The order's field whose value selects the band."""
        return self.nach or self.counted_field


class Surcharge(Rate):
    name: Text = Field(description="Name des Zuschlags")


class NewPrice(PriceFields):
    """A price that replaces the position's from a day, with the base values that go with it."""

    ab: Date = Field(description="Tag, ab dem der neue Preis gilt")
    stufen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    zonen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    nach: QuantityField | None = None
    zuschlaege: Annotated[tuple[Surcharge, ...], BeforeValidator(listed)] = ()
    basiswerte: dict[SymbolName, Number] = Field(default_factory=dict, max_length=TARIFF_ENTRIES)
    basiszeitraum: Text | None = None


class Conditional(Model):
    """The keys that limit a position, a case or a free period to some customers."""

    wenn: ConditionField | None = None
    unterschrift_bis: Date | None = None
    gilt_fuer: Text | None = None


class FreePeriod(Conditional):
    dauer: Months = Field(description="Dauer der Zeit ohne Entgelt")


def _expand_free_periods(given: Any) -> Any:
    return [{"dauer": given}] if isinstance(given, str) else listed(given)


class PriceTerms(Rate, Conditional):
    """The terms of a position. Each of its cases overrides the keys that it gives."""

    zuschlaege: Annotated[tuple[Surcharge, ...], BeforeValidator(listed)] = ()
    frei: Annotated[tuple[FreePeriod, ...], BeforeValidator(_expand_free_periods)] = ()
    endet_nach: Months | None = None
    formel: Text | None = None
    neue_preise: Annotated[tuple[NewPrice, ...], BeforeValidator(listed)] = Field(
        default=(), max_length=TARIFF_ENTRIES
    )
    hinweis: Text | None = None

    @property
    def rates(self) -> tuple[Rate, ...]:
        return (self, *self.zuschlaege)


class Position(PriceTerms):
    """One thing that a tariff charges for, such as the Grundpreis."""

    name: Text = Field(description="Name der Position im Preisblatt")
    preisname: Text | None = None
    faelle: tuple[PriceTerms, ...] = Field(default=(), max_length=TARIFF_ENTRIES)
    ust: Annotated[VatKind, one_of(VatKind)] = "waerme"
    bei_bedarf: YesNo = False
    summe_aus: tuple[PositionId, ...] = ()
    mindestbetrag_von: PositionId | None = None

    @property
    def price_name(self) -> str:
        """The name of the unit price, such as Leistungspreis for the position Jahresgrundpreis."""
        return self.preisname or self.name

    @property
    def is_in_total(self) -> bool:
        return not (self.sources or self.bei_bedarf)

    @property
    def sources(self) -> tuple[str, ...]:
        """The positions that this one is derived from. A derived position is in no total."""
        return (self.mindestbetrag_von,) if self.mindestbetrag_von else self.summe_aus

    def find_new_price(self, day: date) -> NewPrice | None:
        """Find the entry of `neue_preise` that is in force on a day."""
        return next((new for new in reversed(self.neue_preise) if new.ab <= day), None)

    def apply_new_prices(self, day: date) -> "Position":
        """Return the position with the prices, bands and surcharges that it has on a day."""
        position, band_field = self, self.nach
        for new in (new for new in self.neue_preise if new.ab <= day):
            band_field = new.nach or band_field
            update = {key: getattr(new, key) for key in PRICE_KEYS}
            update["nach"] = band_field if new.stufen else new.nach
            update["zuschlaege"] = new.zuschlaege or position.zuschlaege
            position = position.model_copy(update=update)
        return position

    def expand_cases(self) -> tuple["Position", ...]:
        """Return one position for each case, or this position if it has no cases."""
        return tuple(self._apply_case(case) for case in self.faelle) or (self,)

    def _apply_case(self, case: PriceTerms) -> "Position":
        given = {key: getattr(case, key) for key in case.model_fields_set}
        replaced = {} if given.keys().isdisjoint(PRICE_KEYS) else NO_PRICE | {"nach": None}
        if "stufen" in given:
            replaced.pop("nach")
        condition = {key: getattr(case, key) for key in Conditional.model_fields}
        return self.model_copy(update={**replaced, **given, **condition, "faelle": ()})
