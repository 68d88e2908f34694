"""The supplier's prices and deadlines, worked out from the manual and the law alone.

It imports nothing from vertragsgen. Amounts are exact fractions, rounded only where a tariff says.
"""

from calendar import monthrange
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction
from math import floor

DAY = timedelta(1)
POSITIONS = ("grundpreis", "messpreis", "arbeitspreis")
GROSS_AT = Fraction("0.19")
REBASED_FROM, CHAINING_FACTOR = date(2020, 1, 1), Fraction("1.069")
WAIVER_FROM, WAIVER_TO = date(2023, 1, 1), date(2023, 6, 30)


def by_year(first, values):
    return dict(enumerate(map(Fraction, values.split()), first))


# All index values are invented.
WOOD = by_year(
    2008,
    "92.6 95.1 100 107.3 111.9 118.4 116.2 112.7 104.9 101.3 103.8 105.5 97.4 99.9 158.6 "
    "171.2 149.3 152.8 155.1",
)
LIVING_2010 = by_year(2008, "98.6 98.9 100 102.1 104.1 105.7 106.6 106.9 107.4 109.3 111.4")
LIVING_2015 = by_year(2018, "104.2 105.3 105.8 109.1 117.7 124.6 127.4 130.2 132.9")
_GAS_LEVELS = by_year(2017, "93.1 96.4 99.2 88.7 112.5 231.9 204.3 176.8 169.4 171.6")
GAS = {
    (year, month): level + Fraction(month * month % 17, 10)
    for year, level in _GAS_LEVELS.items()
    for month in range(1, 13)
}


def round_half_up(value, places=2):
    scaled = floor(abs(value) * 10**places + Fraction(1, 2))
    return Fraction(scaled if value >= 0 else -scaled, 10**places)


def add_months(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def vat_rate(day):
    if date(2020, 7, 1) <= day <= date(2020, 12, 31):
        return Fraction("0.16")
    return Fraction("0.07" if date(2022, 10, 1) <= day <= date(2024, 3, 31) else "0.19")


def cost_of_living(year, adjustment):
    return LIVING_2015[year] * CHAINING_FACTOR if adjustment >= REBASED_FROM else LIVING_2010[year]


def gas_window(year):
    """October of the year before last to September of last year."""
    return {month: v for month, v in GAS.items() if (year - 2, 10) <= month <= (year - 1, 9)}


def _published(year, adjustment):
    return {str(year): (LIVING_2015 if adjustment >= REBASED_FROM else LIVING_2010)[year]}


@dataclass(frozen=True)
class Amount:
    net: Fraction
    gross: Fraction

    @property
    def vat(self):
        return self.gross - self.net


def both_sides(value, is_gross, rate, places=2):
    """Derive the other side. Under another rate than its own, a gross price keeps its net."""
    net = round_half_up(value / (1 + GROSS_AT), places) if is_gross else value
    keeps_gross = is_gross and rate == GROSS_AT
    return Amount(net, value if keeps_gross else round_half_up(net * (1 + rate), places))


@dataclass(frozen=True)
class Charge:
    """One position on one day: a unit price for each band, and how often a year it is due."""

    prices: tuple
    quantities: tuple
    is_gross: bool
    places: int = 2

    @property
    def lines(self):
        return [round_half_up(p * q) for p, q in zip(self.prices, self.quantities, strict=True)]

    def unit_prices(self, rate):
        return [both_sides(price, self.is_gross, rate, self.places) for price in self.prices]

    def yearly(self, rate):
        return both_sides(sum(self.lines), self.is_gross, rate)

    def monthly(self, rate):
        lines = zip(self.prices, self.quantities, strict=True)
        return both_sides(sum(round_half_up(p * q / 12) for p, q in lines), self.is_gross, rate)


def yearly_cost(charges, rate):
    """Sum the lines on their defined side, and derive the other side once."""
    sides = [
        both_sides(sum(sum(c.lines) for c in charges if c.is_gross == is_gross), is_gross, rate)
        for is_gross in (True, False)
    ]
    net = sum(side.net for side in sides)
    if rate != GROSS_AT:
        return both_sides(net, False, rate)
    return Amount(net, sum(side.gross for side in sides))


def abschlag(yearly):
    return Amount(round_half_up(yearly.net / 12), round_half_up(yearly.gross / 12))


@dataclass(frozen=True)
class Adjustment:
    """One step of a formula, with the index values that went in and those it compared them to."""

    day: date
    values: dict
    bases: dict
    factor: Fraction
    starts: tuple
    prices: tuple


class FirstTariff:
    """Gross prices. The Arbeitspreis, in €/kWh, is chained on its last value each 1 April."""

    is_gross, places, kwh_per_unit, free_months = True, 4, 1, 0
    dated = date(2012, 1, 1)
    base_prices = {"grundpreis": ("3.45",), "messpreis": ("71.00",), "arbeitspreis": ("0.0934",)}
    base_values = {"H": Fraction("107.3"), "V": Fraction("102.1")}
    weights = {"arbeitspreis": {"H": Fraction("0.5"), "V": Fraction("0.2")}}
    fuel, is_chained, factor_places = "H", True, None

    def adjustment_days(self, start):
        return [day for year in range(2009, 2040) if (day := date(year, 4, 1)) > start]

    def index_values(self, day):
        return {"H": WOOD[day.year - 1], "V": cost_of_living(day.year - 1, day)}

    def published_values(self, day):
        return {"H": {str(day.year - 1): WOOD[day.year - 1]}, "V": _published(day.year - 1, day)}

    def capacity_quantities(self, kw):
        return (12 * kw,)


class SecondTariff:
    """Net prices in zones and in €/MWh, moved from fixed base values each 1 January for all."""

    is_gross, places, kwh_per_unit, free_months = False, 2, 1000, 18
    dated = date(2018, 1, 1)
    base_prices = {
        "grundpreis": ("44.50", "38.20"),
        "messpreis": ("84.00",),
        "arbeitspreis": ("78.50",),
    }
    base_values = {"G": Fraction("94.0"), "V": Fraction("107.4")}
    weights = {
        "grundpreis": {"V": Fraction("0.6")},
        "arbeitspreis": {"G": Fraction("0.45"), "V": Fraction("0.35")},
    }
    fuel, is_chained, factor_places = "G", False, 4

    def adjustment_days(self, start):
        return [date(year, 1, 1) for year in range(2019, 2040)]

    def index_values(self, day):
        """A mean is rounded as published, before any chaining factor."""
        gas = round_half_up(sum(gas_window(day.year).values()) / 12, 1)
        return {"G": gas, "V": cost_of_living(day.year - 2, day)}

    def published_values(self, day):
        gas = gas_window(day.year).items()
        return {"G": {f"{y}-{m:02}": v for (y, m), v in gas}, "V": _published(day.year - 2, day)}

    def capacity_quantities(self, kw):
        return (kw,) if kw <= 15 else (15, kw - 15)


def price_factor(tariff, position, values, bases):
    """A fixed share and weighted ratios, of which the weights sum to 1."""
    factor = 1 + sum(w * (values[x] / bases[x] - 1) for x, w in tariff.weights[position].items())
    return round_half_up(factor, tariff.factor_places) if tariff.factor_places else factor


@dataclass
class Contract:
    """What was signed, and in `changes` what was agreed since: day, name of the term, value."""

    number: str
    tariff: FirstTariff | SecondTariff
    start: date
    terms: dict
    own_prices: dict = field(default_factory=dict)
    changes: list = field(default_factory=list)
    waiver: tuple | None = None
    is_imported: bool = False
    notice: date | None = None
    notice_for_renewables: bool = False

    def term(self, name, day):
        agreed = sorted((on, value) for on, what, value in self.changes if what == name)
        return [self.terms.get(name), *(value for on, value in agreed if on <= day)][-1]

    def with_terms(self, **terms):
        return replace(self, terms=self.terms | terms)

    def with_changes(self, changes):
        return replace(self, changes=[*self.changes, *changes])

    def before_changes(self, day):
        return replace(self, changes=[change for change in self.changes if change[0] < day])

    def base_prices(self, position):
        own = self.own_prices.get(position)
        return tuple(map(Fraction, [own] if own else self.tariff.base_prices[position]))

    def places(self, position):
        return self.tariff.places if position == "arbeitspreis" else 2

    def price_history(self, position, day):
        """Return the unit prices of that day, and the adjustments that led there."""
        tariff, weights = self.tariff, self.tariff.weights.get(position)
        prices = starts = self.base_prices(position)
        values = bases = tariff.base_values
        agreed = {on: (Fraction(new),) for on, what, new in self.changes if what == position}
        due, steps = tariff.adjustment_days(self.start) if weights else [], []
        for on in sorted(each for each in {*due, *agreed} if each <= day):
            if on in due:
                values = tariff.index_values(on)
                factor = price_factor(tariff, position, values, bases)
                prices = tuple(round_half_up(p * factor, self.places(position)) for p in starts)
                steps.append(Adjustment(on, values, bases, factor, starts, prices))
            prices = agreed.get(on, prices)
            if on in agreed or tariff.is_chained:
                starts, bases = prices, values
        return prices, steps

    def charges(self, day, *, waived=True):
        tariff, charges = self.tariff, {}
        quantities = {
            "grundpreis": tariff.capacity_quantities(self.term("kw", day)),
            "messpreis": (1,),
            "arbeitspreis": (Fraction(self.term("kwh", day), tariff.kwh_per_unit),),
        }
        for position, counts in quantities.items():
            prices = self.price_history(position, day)[0][: len(counts)]
            if position == "arbeitspreis" and waived and self.is_waived(day):
                kind, value = self.waiver
                lower = prices[0] * (1 - value) if kind == "nachlass" else min(prices[0], value)
                prices = (round_half_up(lower, tariff.places),)
            # The Messpreis that all customers agree to is net, also under the gross tariff.
            is_agreed_net = position == "messpreis" and self.term(position, day)
            is_gross = tariff.is_gross and not is_agreed_net
            charges[position] = Charge(prices, counts, is_gross, self.places(position))
        return charges

    def contributions(self, day):
        """What each factor adds to that day's change of the Arbeitspreis, in its own unit."""
        *earlier, step = self.price_history("arbeitspreis", day)[1]
        before = earlier[-1].values if earlier else step.bases
        return {
            name: step.starts[0] * weight * (step.values[name] - before[name]) / step.bases[name]
            for name, weight in self.tariff.weights["arbeitspreis"].items()
        }

    def is_waived(self, day):
        return bool(self.waiver) and WAIVER_FROM <= day <= WAIVER_TO

    @property
    def free_until(self):
        return add_months(self.start, self.tariff.free_months) - DAY

    def yearly(self, day, *, waived=True):
        return yearly_cost(self.charges(day, waived=waived).values(), vat_rate(day))

    def yearly_before(self, day):
        """The old amount in a letter, which leaves out a Grundpreis that was free until then."""
        charges = self.charges(day - DAY)
        if self.free_until == day - DAY:
            del charges["grundpreis"]
        return yearly_cost(charges.values(), vat_rate(day - DAY))

    def gets_letter(self, day):
        def prices(on):
            both = (self.charges(on, waived=waived).values() for waived in (True, False))
            return vat_rate(on), [charge.prices for charges in both for charge in charges]

        is_supplied = self.start < day and self.status(day) != "beendet"
        return is_supplied and (prices(day) != prices(day - DAY) or self.free_until == day - DAY)

    def next_adjustment(self, day):
        coming = min(each for each in self.tariff.adjustment_days(self.start) if each > day)
        return None if self.last_day(day) and coming > self.last_day(day) else coming

    def term_ends(self, day):
        """Each term's last day, with the last day for nine months' notice to it."""
        months = (12 * self.term("years", day) + 60 * renewals for renewals in range(8))
        return [
            (add_months(self.start, m) - DAY, add_months(self.start, m - 9) - DAY) for m in months
        ]

    def last_day(self, day):
        """The end that a notice has fixed by that day."""
        if not self.notice or self.notice > day:
            return None
        if self.notice_for_renewables:
            return add_months(self.notice, 2)
        return next(end for end, deadline in self.term_ends(day) if self.notice <= deadline)

    def status(self, day):
        if last := self.last_day(day):
            return "gekuendigt" if day <= last else "beendet"
        return "laufend" if day >= self.start else "vor_lieferbeginn"

    def deadlines(self, day):
        running = next(end for end, _ in self.term_ends(day) if day <= end)
        end, deadline = next(pair for pair in self.term_ends(day) if day <= pair[1])
        if last := self.last_day(day):
            running, end, deadline = min(running, last), last, None
        return {"laufzeit_bis": running, "vertragsende": end, "kuendigung_bis": deadline}
