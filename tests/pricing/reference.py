"""Example tariffs, new prices, waivers and bills, in fractions and without the package's code."""

from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction
from math import ceil
from statistics import mean

from tests.pricing.reading import half_up


def last_day(start, months):
    """§§ 187 Abs. 2, 188 BGB"""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    days = monthrange(year, month + 1)[1]
    return date(year, month + 1, min(start.day, days)) - timedelta(start.day <= days)


class Reference:
    """Each example gives net and gross by position, and for the `jahreskosten`."""

    def __init__(self, premises, options, start, day, index):
        self.options, self.start, self.day, self.index = options, start, day, index
        self.kw, self.kwh, self.metres, self.area, self.meters, self.size = map(
            Fraction, premises.values()
        )
        self.vat = Fraction("1.19")
        if day < date(2007, 1, 1) or date(2020, 7, 1) <= day <= date(2020, 12, 31):
            self.vat = Fraction("1.16")
        elif date(2022, 10, 1) <= day <= date(2024, 3, 31):
            self.vat = Fraction("1.07")

    def net(self, amount, places=2):
        return amount, half_up(amount * self.vat, places)

    def gross(self, amount, plus_net=0):
        net = half_up(amount / Fraction("1.19")) + plus_net
        return (
            (net, amount + self.net(plus_net)[1]) if self.vat == Fraction("1.19") else self.net(net)
        )

    def mean(self, series, day, first, last):
        """Of the months `first` to `last`, counted from `day`."""
        now = day.year * 12 + day.month - 1
        return mean(self.index[series][now + month] for month in range(first, last + 1))

    def factor(self, fixed, terms, day, window, places=None):
        """`terms` holds weight and base value by series."""
        total = Fraction(fixed)
        for series, (weight, base) in terms.items():
            value = self.mean(series, day, *window)
            total += Fraction(weight) * (half_up(value, places) if places else value) / base
        return total

    def contracting(self):
        by_kw, by_mwh = Fraction("68.50"), Fraction("92.40")
        if (due := date(self.day.year, 1, 1)) > self.start:
            terms = {"instandhaltung": ("0.40", 125), "lohn": ("0.25", 112)}
            by_kw = half_up(by_kw * half_up(self.factor("0.35", terms, due, (-15, -4)), 4))
        if (due := date(self.day.year, (self.day.month - 1) // 3 * 3 + 1, 1)) > self.start:
            terms = {"brennstoff": ("0.50", 160), "waermemarkt": ("0.35", 165)}
            power = Fraction("0.05") * self.mean("strom", due, 0, 0) / 28
            factor = self.factor("0.10", terms, due, (-9, -4)) + power
            by_mwh = half_up(by_mwh * half_up(factor, 4))
        fixed = half_up(by_kw * self.kw)
        return {
            "grundpreis": self.net(fixed),
            "arbeitspreis": self.net(by_mwh / 10, 3),
            "anschlusskostenbeitrag": self.net(48000),
            "jahreskosten": self.net(fixed + half_up(by_mwh * self.kwh / 1000)),
        }

    def geringabnehmer(self):
        fixed, by_mwh = 500, Fraction(100)
        if self.day.year >= self.start.year + 2:
            last_year = (date(self.day.year, 1, 1), (-12, -1), 1)
            terms = {"heizoel": ("0.2", 140), "vpi": ("0.8", 125)}
            fixed = half_up(fixed * self.factor(0, {"vpi": (1, 125)}, *last_year))
            by_mwh = half_up(by_mwh * self.factor(0, terms, *last_year))
        return {
            "grundpreis": self.net(fixed),
            "arbeitspreis": self.net(by_mwh / 10, 3),
            "mindestabnahme": self.net(half_up(by_mwh * Fraction("3.2"))),
            "mehrlaenge": self.net(300 * max(0, self.metres - 25)),
            "genossenschaftsanteile": (500 * ceil(self.area / 30),) * 2,
            "jahreskosten": self.net(fixed + half_up(by_mwh * max(3200, self.kwh) / 1000)),
        }

    def vorvertrag_biogas(self):
        cents, before = Fraction("6.4"), Fraction("117.4")
        for due in (date(year, 3, 1) for year in range(self.start.year, self.day.year + 1)):
            if last_day(self.start, 36) < due <= self.day:
                october = self.mean("fernwaerme", due, -5, -5)
                cents, before = (
                    half_up(cents * (1 + Fraction("0.85") * (october / before - 1))),
                    october,
                )
        monthly = {
            "einfamilienhaus": Fraction("19.99"),
            "mehrfamilienhaus": Fraction("25.99"),
            "mehrfamilienhaus_einzelzaehler": Fraction("25.99") + 10 * self.meters,
        }[self.options["gebaeude"]]
        is_later = self.options["anschlusszeitpunkt"] == "nachtraeglich"
        pipe = 250 * self.metres if is_later else 100 * ceil(max(0, self.metres - 15))
        return {
            "grundpreis": self.gross(12 * monthly),
            "arbeitspreis": self.gross(cents),
            "hausanschluss": self.gross(pipe),
            "jahreskosten": self.gross(12 * monthly + half_up(cents * self.kwh / 100)),
        }

    def vorvertrag_kommunal(self):
        by_kw, cents = 37, Fraction("8.4")
        if (years := self.day.year - last_day(self.start, 36).year - 1) >= 0:
            window = (date(self.day.year - years % 3, 1, 1), (-15, -4), 1)
            terms = {"investitionsgueter": ("0.35", 118), "lohn": ("0.25", 112)}
            by_kw = half_up(by_kw * half_up(self.factor("0.40", terms, *window), 4))
            terms = {"hackschnitzel": ("0.45", 130), "lohn": ("0.10", 112)}
            terms["waermemarkt"] = ("0.30", 165)
            cents = half_up(cents * half_up(self.factor("0.15", terms, *window), 4))
        fixed = half_up(by_kw * max(15, self.kw))
        return {
            "grundpreis": self.net(fixed),
            "arbeitspreis": self.gross(cents),
            "hausanschluss": self.net(10000 if self.kw <= 20 else 11000),
            "mehrlaenge": self.net(220 * max(0, self.metres - 10)),
            "jahreskosten": self.gross(half_up(cents * self.kwh / 100), plus_net=fixed),
        }

    def waermelieferung(self):
        of_fixed, of_heat, carbon = 1, 1, 60
        if self.day.year >= 2027:
            due = date(self.day.year, 1, 1)
            terms = {"investitionsgueter": ("0.40", 116), "lohn": ("0.30", 110)}
            of_fixed = half_up(self.factor("0.30", terms, due, (-15, -4), 1), 4)
            terms = {"erdgas": ("0.35", 170), "strom": ("0.15", 124), "waermemarkt": ("0.40", 162)}
            of_heat = half_up(self.factor("0.10", terms, due, (-15, -4), 1), 4)
            carbon = self.mean("co2_preis", due, 0, 11)
        fixed = sum(
            half_up(half_up(price * of_fixed) * max(0, min(self.kw, upper) - lower))
            for lower, upper, price in ((0, 15, 48), (15, 50, 42), (50, self.kw, 36))
        )
        meter = 84 if self.size <= Fraction("2.5") else 132 if self.size <= 6 else 216
        heat, emission = half_up(Fraction("10.80") * of_heat), half_up(Fraction("0.014") * carbon)
        by_use = half_up(heat * self.kwh / 100) + half_up(emission * self.kwh / 100)
        return {
            "grundpreis": self.net(fixed),
            "messpreis": self.net(meter),
            "arbeitspreis": self.net(heat),
            "emissionspreis": self.net(emission),
            "baukostenzuschuss": self.net(90 * self.kw),
            "hausanschluss": self.net(6500 if self.kw <= 30 else 9800),
            "mehrlaenge": self.net(280 * max(0, self.metres - 10)),
            "jahreskosten": self.net(fixed + meter + by_use),
        }


HALF = Fraction(1, 2)
FORMULAS = {
    # By formula and cap: the price from the base price, the last price, and the index now, at its
    # base and at the last adjustment.
    ("P0 * (0,5 + 0,5 * A/A0)", ""): lambda p0, last, a, a0, old: p0 * (HALF + HALF * a / a0),
    ("P_alt * (0,5 + 0,5 * A/A_alt)", ""): lambda p0, last, a, a0, old: last * (1 + a / old) / 2,
    ("P0 + 0,01 * (A - A0)", ""): lambda p0, last, a, a0, old: p0 + (a - a0) / 100,
    ("P0 * A/A0", "P0 * 1,1"): lambda p0, last, a, a0, old: p0 * min(a / a0, Fraction(11, 10)),
    ("P0 * A/A0", "P_alt * 1,05"): lambda p0, last, a, a0, old: min(p0 * a / a0, last * 21 / 20),
    ("P0 * A/A0 + A / 300", ""): lambda p0, last, a, a0, old: p0 * a / a0 + a / 300,
}


def follow_price(shape, price, base, index, agreed, start, day):
    """The contract's price on `day`, found by living through each day since `start`.

    `index` holds the value for each day of adjustment, and `agreed` each new price by its day.
    """
    added = (lambda value: value / 300) if "A / 300" in shape[0] else (lambda value: 0)
    base_price, level, price = price, base, half_up(price + added(base))
    for today in (start + timedelta(n) for n in range((day - start).days + 1)):
        if today in index:
            price = half_up(FORMULAS[shape](base_price, price, index[today], base, level))
            level = index[today]
        if today in agreed:
            price, base = agreed[today], half_up(level, 6)
            base_price, level = price - half_up(added(base), 6), base
    return price


def waive(form, figure, price, earlier_price):
    """What is charged of a price under a waiver of this form."""
    if form == "nachlass":
        return half_up(price * (100 - figure) / 100)
    return min(price, figure if form == "netto" else earlier_price)


class Bill:
    """The cost of a year or of a connection, from amounts that are net or gross at 19 %."""

    def __init__(self, heat_rate):
        self.heat_rate, self.rows = Fraction(heat_rate), {}

    def add(self, name, amounts, side="netto", rate=None, group="menge"):
        """Book a position's lines. Rounding goes away from zero, so a deduction mirrors a price."""
        key = (group, side, self.heat_rate if rate is None else Fraction(rate))
        self.rows[name] = {key: sum(map(to_cent, amounts))}

    def raise_to(self, name, minimum):
        self.rows[name] = {key: max(value, minimum) for key, value in self.rows[name].items()}

    def add_percent(self, name, percent, sources, is_rebate):
        bases = {}
        for key, value in (row for source in sources for row in self.rows[source].items()):
            bases[key] = bases.get(key, 0) + value
        self.rows[name] = {
            key: -to_cent(base * percent / 100)
            if is_rebate
            else to_cent(base * (100 + percent) / 100) - base
            for key, base in bases.items()
        }

    def total(self, *names):
        """Net and gross of these positions or of all, before any limit on deductions."""
        nets, net, gross = {}, 0, 0
        grosses = {}
        for (_, side, rate), value in (r for n in names or self.rows for r in self.rows[n].items()):
            book = nets if side == "netto" else grosses
            book[rate] = book.get(rate, 0) + value
        for rate, value in grosses.items():
            contained = to_cent(value / Fraction("1.19"))
            if rate == 19:
                net, gross = net + contained, gross + value
            else:
                nets[rate] = nets.get(rate, 0) + contained
        for rate, value in nets.items():
            net, gross = net + value, gross + to_cent(value * (100 + rate) / 100)
        return net, gross


def to_cent(value):
    return half_up(value) if value >= 0 else -half_up(-value)


def split_year(kwh, share, given):
    """The summer's and the winter's kWh."""
    summer = half_up(kwh * share / 100, 0) if given is None else given
    return summer, kwh - summer
