"""The models of price formulas and of their factors."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from vertragsgen.expressions.formula import FormulaField
from vertragsgen.inputs.fields import Date, Day, Number, Text, YesNo, listed
from vertragsgen.inputs.validation import Model
from vertragsgen.pricing.model.values import (
    BaseValue,
    BaseYear,
    DatedField,
    DatedValues,
    Months,
    Offset,
    Percent,
    Places,
    Positive,
    Quantity,
    SpanField,
    Years,
    one_of,
)

FactorRole = Literal["brennstoff", "kosten", "markt"]
_ASSUMED_BASE = Decimal("100.0")


class Window(Model):
    """The periods of a series whose values count on a day of adjustment."""

    monate: SpanField | None = None
    quartale: SpanField | None = None
    jahre: SpanField | None = None
    letzter_wert: Offset | None = None
    gewichte: tuple[Quantity, ...] | None = Field(default=None, min_length=12, max_length=12)


class SeriesChange(Model):
    """A new base year or a replacement series, used from the first adjustment on or after `ab`."""

    ab: Date = Field(description="Tag, ab dem die neue Reihe gilt")
    verkettungsfaktor: Positive = Field(description="Faktor, der neue Werte in alte umrechnet")
    reihe: Text | None = None
    basis: BaseYear | None = None
    quelle: Text | None = None


class Factor(Model):
    """A variable of a formula: an index series, values dated in the tariff, or a constant."""

    name: Text = Field(description="Name des Faktors in der Legende")
    einheit: Text | None = None
    rolle: Annotated[FactorRole, one_of(FactorRole)] | None = None
    quelle: Text | None = None
    wert: Number | None = None
    werte: DatedField | None = None
    reihe: Text | None = None
    basis: BaseYear | None = None
    zeitraum: Window | None = None
    wechsel: Annotated[tuple[SeriesChange, ...], BeforeValidator(listed)] = ()
    basiswert: BaseValue | None = None
    basiszeitraum: Text | None = None
    basiswert_aus: Window | None = None
    """The window of a base value that is read from the index, if it is not `zeitraum`."""
    basistag: Date | None = None
    """The day from which that window counts."""
    eigener_basiswert: YesNo = False
    """Whether the base value is one contract's own. Only records have this key."""
    fuer_vorvertraege: YesNo = False
    """Whether it only updates a signed tariff's factor, so that no formula needs to use it."""

    @property
    def series(self) -> tuple[str, ...]:
        """The names of its series and of those that replace it."""
        return tuple(filter(None, (self.reihe, *(later.reihe for later in self.wechsel))))

    @property
    def is_constant(self) -> bool:
        return self.wert is not None

    @property
    def is_open(self) -> bool:
        """Whether each contract has its own base value, and that is not known yet."""
        return isinstance(self.basiswert, str)

    @property
    def base(self) -> Decimal | None:
        """The constant or the base value; of dated base values, the first.

        An open one is assumed, for checks and examples. No price that is charged rests on it.
        """
        base = self.wert if self.is_constant else self.basiswert
        if isinstance(base, str):
            return _ASSUMED_BASE
        return base.entries[0][1] if isinstance(base, DatedValues) else base


class Rounding(Model):
    """Decimal places by stage. A stage that is not named is not rounded, except the price."""

    mittel: Places | None = None
    term: Places | None = None
    faktor: Places | None = None
    preis: Places | None = None


class PriceFormula(Model):
    """A formula with its cap, its days of adjustment and its rounding."""

    formel: FormulaField = Field(description="Die Formel, etwa AP0 * (0,5 + 0,5 * B / B0)")
    obergrenze: FormulaField | None = None
    termine: Annotated[tuple[Day, ...], BeforeValidator(listed)] = Field(
        min_length=1, max_length=12, description="Die Tage der Anpassung, etwa 1. Januar"
    )
    alle_jahre: Years = 1
    ab: Date | None = None
    preisbindung: Months | None = None
    erstes_jahr: Years | None = None
    rundung: Rounding = Field(default_factory=Rounding)
    ueberpruefung_ab: Percent | None = None
