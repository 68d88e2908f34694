"""The model of a whole tariff file, and its conversion back to plain data."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from vertragsgen.german.dates import DayOfYear
from vertragsgen.inputs.fields import Date, Day, Text, whole_number
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.validation import Model, get_fields
from vertragsgen.limits import TARIFF_ENTRIES
from vertragsgen.pricing.model.formulas import Factor, PriceFormula
from vertragsgen.pricing.model.positions import Position
from vertragsgen.pricing.model.values import (
    DatedValues,
    MinimumAmount,
    PercentValue,
    PositionId,
    SymbolName,
    VatRate,
    one_of,
)
from vertragsgen.pricing.money import MONTHS

Counting = Literal["tage", "monate"]


class PartYear(Model):
    """The rule for a first billing year that is shorter than twelve months."""

    bis: Day = Field(description="Letzter Tag des Abrechnungsjahres")
    nach: Annotated[Counting, one_of(Counting)] = "tage"


class TariffFile(Model):
    format: FormatVersion = Field(description="Die Zeile „format: 1“")
    name: Text | None = None
    stand: Date | None = None
    brutto_bei: VatRate | None = None
    rumpfjahr: PartYear | None = None
    abschlaege: Annotated[int, whole_number(least=1, most=MONTHS)] = MONTHS
    positionen: dict[PositionId, Position] = Field(
        min_length=1,
        max_length=TARIFF_ENTRIES,
        description="Die Preise, etwa grundpreis und arbeitspreis",
    )
    formeln: dict[SymbolName, PriceFormula] = Field(default_factory=dict, max_length=TARIFF_ENTRIES)
    faktoren: dict[SymbolName, Factor] = Field(default_factory=dict, max_length=TARIFF_ENTRIES)

    def is_one_off(self, position_id: str) -> bool:
        """Tell whether a position is paid once. A percentage is, if what it is taken of is."""
        position = self.positionen[position_id]
        # Each step follows a percentage back. A tariff that runs in a circle is refused elsewhere.
        for _ in self.positionen:
            named = position.prozent_von or position.sources
            if not named or named[0] not in self.positionen:
                break
            position = self.positionen[named[0]]
        return position.expand_cases()[0].unit.kind == "einmalig"


def serialize(value: Any) -> Any:
    """Convert a model to JSON-ready data that reads back the same. Defaults are left out."""
    match value:
        case Model():
            fields = get_fields(type(value))
            return {
                key: serialize(inner)
                for key, inner in vars(value).items()
                if inner is not None and inner != fields[key].default and inner != {}
            }
        case dict():
            return {key: serialize(inner) for key, inner in value.items()}
        case DatedValues():
            return {serialize(day): serialize(inner) for day, inner in value.entries}
        case DayOfYear():
            return f"{value.day}.{value.month}."
        case MinimumAmount():
            return {value.side: serialize(value.value)} if value.side else serialize(value.value)
        case PercentValue():
            return f"{serialize(Decimal(value))} %"
        case Decimal():
            # With a point, 1.058 could be a thousand and more.
            return f"{value:f}".replace(".", ",")
        case date():
            return value.isoformat()
        case tuple():
            return [serialize(inner) for inner in value]
    return value if isinstance(value, int) else str(value)
