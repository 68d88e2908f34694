"""The model of a waiver: for a time, the supplier charges less than the contract allows."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, Field

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.inputs.fields import Date, Text, YesNo, listed
from vertragsgen.inputs.validation import Model
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import Percent, PositionId, SinglePrice, UnitField, VatRate

FORM_KEYS = ("netto", "brutto", "nachlass", "preise_vom")
"""The keys that say what is charged. A waiver has exactly one of them."""
OTHER_FORM = (
    "Verwenden Sie „nachlass“ oder „preise_vom“, oder trennen Sie die Verträge "
    "mit „vertraege“ und „ausser“."
)
ContractNumbers = Annotated[tuple[Text, ...], BeforeValidator(listed)]


class Waiver(Model):
    """An entry of `verzicht` in the project file."""

    position: PositionId = Field(description="Die Position des Tarifs, etwa arbeitspreis")
    von: Date = Field(description="Erster Tag des Verzichts")
    bis: Date = Field(description="Letzter Tag des Verzichts")
    netto: SinglePrice | None = None
    brutto: SinglePrice | None = None
    brutto_bei: VatRate | None = None
    einheit: UnitField | None = None
    nachlass: Percent | None = None
    preise_vom: Date | None = None
    vertraege: ContractNumbers | None = Field(default=None, min_length=1)
    ausser: ContractNumbers = ()
    grund: Text | None = None
    fuer_altvertraege: YesNo = False
    """Whether it is meant for signed tariffs, so that the project's tariff need not suit it."""

    @property
    def price(self) -> Decimal | None:
        return self.brutto if self.netto is None else self.netto

    def covers_day(self, day: date) -> bool:
        return self.von <= day <= self.bis

    def covers_contract(self, number: str | None) -> bool:
        key = (number or "").casefold()
        if self.vertraege:
            return any(key == named.casefold() for named in self.vertraege)
        return all(key != named.casefold() for named in self.ausser)

    def convert_price(self, position: Position) -> Decimal:
        """Convert its price exactly into the unit of a position, or refuse that position."""
        assert self.price is not None and self.einheit
        name = quoted(position.name)
        if position.zuschlaege or any(band.pauschal for band in position.ranges):
            text = f"{name} hat Zuschläge oder Pauschalen; ein einzelner Preis passt dazu nicht."
            raise BadValueError(text, OTHER_FORM, "verzicht-einheit")
        if position.je_angefangene not in (None, 1):
            text = f"{name} gilt je angefangene Menge, der Preis des Verzichts je Einheit."
            raise BadValueError(text, OTHER_FORM, "verzicht-einheit")
        converted = self.einheit.convert_exactly(self.price, position.unit)
        if converted is None:
            raise BadValueError(
                f"Der Preis in {self.einheit} lässt sich nicht genau in {position.unit} "
                f"umrechnen, die Einheit von {name}.",
                f"Geben Sie ihn in {position.unit} an. Oder: {OTHER_FORM}",
                "verzicht-einheit",
            )
        return converted
