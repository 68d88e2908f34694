"""Index values that a tariff's test case states itself."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated

from pydantic import PlainValidator

from vertragsgen.german.errors import BadValueError
from vertragsgen.german.numbers import parse_number
from vertragsgen.inputs.fields import read_text
from vertragsgen.pricing.indices import Observation, Series
from vertragsgen.pricing.indices.notation import read_period
from vertragsgen.pricing.indices.periods import MONTH, YEAR, IndexPeriod


def _read_index_values(given: object) -> Decimal | dict[str, Decimal]:
    if not isinstance(given, Mapping):
        return parse_number(given)
    values = {read_period(read_text(key)): parse_number(value) for key, value in given.items()}
    if not values or len(values) < len(given):
        mend = "Schreiben Sie eine Zahl, oder darunter jede Periode einmal: „2028-Q1: 131,5“."
        raise BadValueError("Die Indexwerte sind nicht eindeutig.", mend)
    return values


IndexValues = Annotated[Decimal | dict[str, Decimal], PlainValidator(_read_index_values)]
"""The values by period, or one number for every month."""


def build_assumed_series(stated: Mapping[str, IndexValues], years: range) -> Iterator[Series]:
    """Build a series for each name. A single number holds for each month of `years`."""
    for name, values in stated.items():
        if isinstance(values, Decimal):
            months = IndexPeriod(years.start * YEAR, len(years) * YEAR).split(MONTH)
            by_period = dict.fromkeys((month.key for month in months), Observation(values))
        else:
            by_period = {period: Observation(values[period]) for period in sorted(values)}
        yield Series(name, name, None, by_period)
