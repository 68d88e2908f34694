"""The models of positions: what is charged, for which quantity, and to whom."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from vertragsgen.expressions.conditions import ConditionField
from vertragsgen.inputs.fields import Date, Day, Number, Text, YesNo, listed
from vertragsgen.inputs.validation import Model
from vertragsgen.limits import TARIFF_ENTRIES
from vertragsgen.pricing.model.values import (
    DatedValues,
    MinimumAmount,
    MinimumField,
    Months,
    Percent,
    PositionId,
    Positive,
    Price,
    Quantity,
    QuantityField,
    SignedPercent,
    SymbolName,
    UnitField,
    one_of,
)
from vertragsgen.pricing.units import EURO, Unit
from vertragsgen.pricing.vat import VatKind

PRICE_KEYS = ("netto", "brutto", "prozent", "auf_anfrage", "stufen", "zonen", "saisons")
"""The keys that say what a rate costs. A rate has exactly one of them."""
NO_PRICE: dict[str, Any] = dict.fromkeys(PRICE_KEYS, None) | {"auf_anfrage": False}


class PriceFields(Model):
    """The keys that give one price: net, gross, in percent of other positions, or on request."""

    netto: Price | None = None
    brutto: Price | None = None
    prozent: SignedPercent | None = None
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


class Season(PriceFields):
    """A part of each year with its own price. It lasts until the next season begins."""

    name: Text = Field(description="Name der Saison, etwa Sommer")
    ab: Day = Field(description="Erster Tag der Saison, etwa 1. Mai")
    anteil: Percent | None = None
    menge: QuantityField | None = None

    @property
    def takes_rest(self) -> bool:
        """Whether its part of the year's use is what the other seasons leave."""
        return not (self.anteil or self.menge)


class Rate(PriceFields):
    """A price or its bands, with the unit and the rules for the billed quantity."""

    einheit: UnitField | None = None
    stufen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    zonen: tuple[Band, ...] | None = Field(default=None, min_length=1, max_length=TARIFF_ENTRIES)
    saisons: tuple[Season, ...] | None = Field(default=None, min_length=2, max_length=12)
    nach: QuantityField | None = None
    menge: QuantityField | None = None
    freimenge: Quantity | None = None
    mindestmenge: Positive | None = None
    je_angefangene: Positive | None = None

    @property
    def unit(self) -> Unit:
        return self.einheit or EURO

    @property
    def ranges(self) -> tuple[Band, ...]:
        """The bands that divide a quantity by its size."""
        return self.stufen or self.zonen or ()

    @property
    def bands(self) -> tuple[Band | Season, ...]:
        """The entries that have a price each, if the rate has more than one price."""
        return self.ranges or self.saisons or ()

    @property
    def bands_key(self) -> str:
        return "stufen" if self.stufen else "zonen" if self.zonen else "saisons"

    @property
    def side(self) -> str:
        """The side on which its prices are written: "netto" or "brutto"."""
        is_gross = any(priced.brutto is not None for priced in (self, *self.bands))
        return "brutto" if is_gross else "netto"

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
    saisons: tuple[Season, ...] | None = Field(default=None, min_length=2, max_length=12)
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
    mindestbetrag: MinimumField | None = None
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
    nachlass: YesNo = False
    rueckzahlbar: YesNo = False
    prozent_von: Annotated[tuple[PositionId, ...], BeforeValidator(listed)] = ()
    summe_aus: tuple[PositionId, ...] = ()
    mindestbetrag_von: PositionId | None = None

    @property
    def price_name(self) -> str:
        """The name of the unit price, such as Leistungspreis for the position Jahresgrundpreis."""
        return self.preisname or self.name

    @property
    def is_in_total(self) -> bool:
        return not (self.sources or self.bei_bedarf or self.rueckzahlbar)

    @property
    def vat_kind(self) -> VatKind:
        return "keine" if self.rueckzahlbar else self.ust

    @property
    def sources(self) -> tuple[str, ...]:
        """The positions that this one is derived from. A derived position is in no total."""
        return (self.mindestbetrag_von,) if self.mindestbetrag_von else self.summe_aus

    def counts_like(self, other: "Position") -> bool:
        """Tell whether both are charged for the same units of the same quantity."""
        return (self.counted_field, self.freimenge) == (other.counted_field, other.freimenge)

    def adds_up_in(self, unit: Unit) -> bool:
        """Tell whether its prices convert exactly to `unit`, and count the same quantity."""
        return not self.prozent_von and all(
            rate.unit.convert_exactly(Decimal(1), unit) is not None
            and rate.counted_field == self.counted_field
            and rate.je_angefangene in (None, 1)
            and not any(band.pauschal for band in rate.ranges)
            for rate in self.rates
        )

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
        variants = tuple(self._apply_case(case) for case in self.faelle) or (self,)
        return tuple(variant._fix_minimum_side() for variant in variants)

    def _fix_minimum_side(self) -> "Position":
        """State the minimum's side, so that a later price on the other side does not move it."""
        if not self.mindestbetrag or self.mindestbetrag.side:
            return self
        minimum = MinimumAmount(self.mindestbetrag.value, self.side)
        return self.model_copy(update={"mindestbetrag": minimum})

    def _apply_case(self, case: PriceTerms) -> "Position":
        given = {key: getattr(case, key) for key in case.model_fields_set}
        replaced = {} if given.keys().isdisjoint(PRICE_KEYS) else NO_PRICE | {"nach": None}
        if "stufen" in given:
            replaced.pop("nach")
        condition = {key: getattr(case, key) for key in Conditional.model_fields}
        return self.model_copy(update={**replaced, **given, **condition, "faelle": ()})
