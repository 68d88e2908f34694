"""What the documents must print, by the calculation.

Each function yields passages that must stand in the text, which ties an amount to its label. It
yields bare figures for what may also be printed. A document may hold no other decimal or date.
"""

import re
from datetime import date
from fractions import Fraction

from tests.archive.fifteen_years.calculation import (
    CHAINING_FACTOR,
    DAY,
    GROSS_AT,
    POSITIONS,
    REBASED_FROM,
    WAIVER_FROM,
    WAIVER_TO,
    Amount,
    abschlag,
    both_sides,
    price_factor,
    round_half_up,
    vat_rate,
)
from tests.archive.fifteen_years.expected_json import in_cents, saving

MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
_MONTHS = MONTHS.split()
_FIGURE = re.compile(rf"\d\d?\. (?:{'|'.join(_MONTHS)}) \d{{4}}|\d\d\.\d\d\.\d{{4}}|\d[\d.]*,\d+")


class ChartLabel(str):
    """A value with its day, which a chart prints if it has the room."""


def figures_in(text):
    """List a text's dates and decimal numbers."""
    return [_parse(found) for found in _FIGURE.findall(text)]


def _parse(text):
    if "," in text:
        return Fraction(text.replace(".", "").replace(",", "."))
    day, month, year = re.split(r"[. ]+", text)
    return date(int(year), int(month) if month.isdigit() else _MONTHS.index(month) + 1, int(day))


def number(value, places=2):
    digits = int(round_half_up(abs(value), places) * 10**places)
    whole = f"{digits // 10**places:,}".replace(",", ".")
    return f"{whole},{digits % 10**places:0{places}}" if places else whole


def signed(value, places=2):
    return f"{'+' if value > 0 else '−'}{number(value, places)}" if value else "–"


def long_date(day):
    return f"{day.day}. {_MONTHS[day.month - 1]} {day.year}"


def is_firm(contract):
    return "firma" in contract.terms["customer"]


def in_order(contract, amount):
    """Consumers read the gross amount first."""
    return (amount.net, amount.gross) if is_firm(contract) else (amount.gross, amount.net)


def both(contract, amount, unit="€", places=2):
    first, second = ("netto", "brutto") if is_firm(contract) else ("brutto", "netto")
    one, other = (number(value, places) for value in in_order(contract, amount))
    if unit == "ct/kWh":  # A sentence leaves out a zero in the third place.
        one, other = one.removesuffix("0"), other.removesuffix("0")
    return f"{one} {unit} {first} ({other} {unit} {second})"


def columns(contract, amount, unit="", places=2):
    firm, consumer = (amount.net, amount.vat, amount.gross), (amount.gross, amount.net, amount.vat)
    return " ".join(number(v, places) + unit for v in (firm if is_firm(contract) else consumer))


def as_shown(contract, position, price):
    """Return a unit price with its unit and places. Consumers read ct/kWh in place of €/MWh."""
    if position == "messpreis":
        return price, "€/Jahr", 2
    if position == "grundpreis":
        return price, f"€ je kW und {'Monat' if contract.tariff.is_gross else 'Jahr'}", 2
    if contract.tariff.is_gross:
        return price, "€/kWh", 4
    return (price, "€/MWh", 2) if is_firm(contract) else (in_cents(contract, price), "ct/kWh", 3)


def unit_prices(contract, position, day, *, waived=True):
    """Yield each charged band's unit price as it is shown."""
    for price in contract.charges(day, waived=waived)[position].unit_prices(vat_rate(day)):
        yield as_shown(contract, position, price)


def price_sheet(contract, day, *, waived):
    rate, tariff = vat_rate(day), contract.tariff
    all_zones = contract.with_changes([(day, "kw", 100)])
    for position, charge in contract.charges(day, waived=waived).items():
        for price, unit, places in unit_prices(all_zones, position, day, waived=waived):
            yield f"{unit} {columns(contract, price, places=places)}"
        yield columns(contract, charge.yearly(rate), " €")
        yield from charge.prices
    [price] = charge.unit_prices(rate)
    if tariff.is_gross or is_firm(contract):
        cents = columns(contract, in_cents(contract, price), places=2 if tariff.is_gross else 3)
        yield f"das entspricht ct/kWh {cents}"
    else:
        yield f"das entspricht €/MWh {columns(contract, price)}"
    kwh = contract.term("kwh", day)
    in_mwh = is_firm(contract) and not tariff.is_gross
    yield f"{number(Fraction(kwh, 1000), 3)} MWh ×" if in_mwh else f"{number(kwh, 0)} kWh ×"
    yearly = contract.yearly(day, waived=waived)
    yield f"enthalten {100 * rate} % Umsatzsteuer"
    yield f"Jahreskosten {columns(contract, yearly, ' €')}"
    yield f"÷ 12 {columns(contract, abschlag(yearly), ' €')}"
    yield f"reise: {long_date(tariff.dated)}."
    for position in POSITIONS:
        steps = [step.day for step in contract.price_history(position, day)[1]]
        agreed = [on for on, what, _ in contract.changes if what == position and on <= day]
        if steps or agreed:
            yield f"angepasst zum {long_date(max(steps + agreed))}"
        for on in agreed:
            yield on
            if steps:
                yield from contract.price_history(position, on)[1][-1].values.values()
    if day <= contract.free_until:
        yield contract.free_until


def formulas(contract, day):
    """The figures in the description of the price formulas."""
    tariff = contract.tariff
    for position, weights in tariff.weights.items():
        yield from (*weights.values(), 1 - sum(weights.values()), *tariff.base_values.values())
        yield from contract.base_prices(position)
        if agreed := contract.term(position, day):
            yield Fraction(agreed)
    days = tariff.adjustment_days(contract.start)
    yield from (days[0], min(each for each in days if each > contract.start))
    if day >= REBASED_FROM:
        yield from (REBASED_FROM, CHAINING_FACTOR)


def name_of(customer):
    return customer.get("firma") or f"{customer['vorname']} {customer['nachname']}"


def address(customer):
    return "{0} {strasse} {plz} {ort} Vertragsnummer".format(name_of(customer), **customer)


def letterhead(paper):
    contract = paper.contract
    yield address(contract.terms.get("addressee") or contract.term("customer", paper.day))
    yield f"Datum {long_date(paper.dated)}"
    yield f"Objekt {contract.terms['customer']['strasse']}, 34999 Musterfurt"


def comparison(contract, old, new, places=2):
    """A row of a letter's first table: before, after, the change, and that in percent."""
    pairs = list(zip(in_order(contract, old), in_order(contract, new), strict=True))
    cells = [number(pair[side], places) for side in (0, 1) for pair in pairs]
    cells += [signed(after - before, places) for before, after in pairs]
    cells += [signed(100 * (after / before - 1) if before else 0, 1) for before, after in pairs]
    return " ".join(cells)


def preisanpassung(paper):
    contract, day = paper.contract, paper.day
    yield from letterhead(paper)
    yield f"Ihre Wärmepreise ab dem {long_date(day)}"
    for position in POSITIONS:
        for waived in (True, False) if contract.is_waived(day) else (True,):
            before = unit_prices(contract, position, day - DAY, waived=waived)
            after = unit_prices(contract, position, day, waived=waived)
            was_free = position == "grundpreis" and contract.free_until == day - DAY
            for (old, *_), (new, _, places) in zip(before, after, strict=True):
                yield comparison(contract, Amount(0, 0) if was_free else old, new, places)
    old, new = contract.yearly_before(day), contract.yearly(day)
    yield comparison(contract, old, new)
    yield comparison(contract, abschlag(old), abschlag(new))
    change = in_order(contract, new)[0] - in_order(contract, old)[0] or new.gross - old.gross
    yield f"Verbrauch von {number(contract.term('kwh', day), 0)} kWh"
    yield f"{'steigen' if change > 0 else 'sinken'} Ihre Jahreskosten um {number(change)} €"
    yield f"künftig {both(contract, abschlag(new))}"
    if coming := contract.next_adjustment(day):
        yield f"Preisformeln ist der {long_date(coming)}"
    if vat_rate(day) != vat_rate(day - DAY):
        yield f"von diesem Tag an {100 * vat_rate(day)} %"
    yield from price_sheet(contract, day, waived=True)
    yield from _waiver(contract, day)
    yield from _chart(contract, day)
    if day in contract.tariff.adjustment_days(contract.start):
        yield from formulas(contract, day)
        yield from _derivation(contract, day)
        yield from _fuel_share(contract, day, paper.text)


def _waiver(contract, day):
    if contract.is_waived(day):
        yield f"vom {long_date(WAIVER_FROM)} bis zum {long_date(WAIVER_TO)} weniger"
        [(price, unit, places)] = unit_prices(contract, "arbeitspreis", day, waived=False)
        yield f"ohne Verzicht {unit} {columns(contract, price, places=places)}"
        full = contract.charges(day, waived=False)["arbeitspreis"]
        yield both(contract, full.yearly(vat_rate(day)))
    elif contract.is_waived(day - DAY):
        yield f"Verzicht endet mit dem {long_date(WAIVER_TO)}"


def _chart(contract, day):
    """The chart's labels: some of the days on which a price changed, with its value."""
    yield f"seit dem {long_date(contract.start)}"
    for months in range(12 * contract.start.year, 12 * day.year + day.month):
        if (on := date(months // 12, months % 12 + 1, 1)) >= contract.start:
            for position in contract.tariff.weights:
                price, _, places = next(unit_prices(contract, position, on))
                yield ChartLabel(f"{number(in_order(contract, price)[0], places)} {on:%d.%m.%Y}")


def _derivation(contract, day, most_bands=2):
    """The formulas of one day of adjustment, with the index values put in."""
    tariff = contract.tariff
    for position, weights in tariff.weights.items():
        *earlier, step = contract.price_history(position, day)[1]
        for name in weights:
            yield from (step.values[name], step.bases[name])
            yield from tariff.published_values(day)[name].values()
            yield (earlier[-1].values if earlier else step.bases)[name]
        if earlier and contract.term(position, day) != contract.term(position, earlier[-1].day):
            yield earlier[-1].day  # A Nachtrag has made that day's values the base values.
        bands = min(len(contract.charges(day)[position].prices), most_bands)
        for start, price in list(zip(step.starts, step.prices, strict=True))[:bands]:
            yield start
            yield _result(contract, position, start, step.factor, price)


def _result(contract, position, start, factor, price):
    product = f"{number(start)}×{number(factor, 4)}" if contract.tariff.factor_places else ""
    return f"{product}≈{number(price, contract.places(position))}"


def _fuel_share(contract, day, text):
    """Each factor's contribution in ct/kWh, to as many places as the letter has chosen."""
    places = len(re.search(r"Änderung des Preises [+−]\d+,(\d+)", text)[1])
    to_cents = Fraction(100, contract.tariff.kwh_per_unit)
    exact = {name: part * to_cents for name, part in contract.contributions(day).items()}
    parts = [round_half_up(part, places) for part in exact.values()]
    [old], [new] = (contract.price_history("arbeitspreis", on)[0] for on in (day - DAY, day))
    change = (new - old) * to_cents
    yield from (signed(part, places) for part in parts)
    if rest := change - sum(parts):
        yield f"Summe der Beiträge {signed(sum(parts), places)} Rundung {signed(rest, places)}"
    yield f"Änderung des Preises {signed(change, places)}"
    share = 100 * exact[contract.tariff.fuel] / sum(exact.values())
    yield f"Brennstoffkosten: {signed(share, 1).lstrip('+')} %"


def _worked_examples(contract, text):
    """Before any adjustment, a contract assumes index values. Check what it makes of them."""
    tariff, examples = contract.tariff, re.findall(r"Angenommen, (.*?)\. Dann", text)
    for (position, weights), example in zip(tariff.weights.items(), examples, strict=True):
        values = dict(zip(weights, figures_in(example)[1::2], strict=True))
        factor = price_factor(tariff, position, values, tariff.base_values)
        start = contract.base_prices(position)[0]
        price = round_half_up(start * factor, contract.places(position))
        yield from values.values()
        yield _result(contract, position, start, factor, price)
        sides = both_sides(price, tariff.is_gross, GROSS_AT, contract.places(position))
        yield f"Das ergibt {both(contract, *as_shown(contract, position, sides))}"


def nachtrag(paper):
    new, day = paper.contract, paper.day
    old = new.before_changes(day)
    [what] = [name for on, name, _ in new.changes if on == day]
    yield from letterhead(paper)
    yield f"{new.number} ab dem {long_date(day)}"
    if last := new.last_day(day):
        yield f"endet mit Ablauf des {long_date(last)}"
    else:
        reachable = new.deadlines(day)
        yield f"frühestens mit Ablauf des {long_date(reachable['vertragsende'])}"
        yield f"Kündigung bis zum {long_date(reachable['kuendigung_bis'])}"
    if what == "years":
        (end, deadline), (new_end, new_deadline) = old.term_ends(day)[0], new.term_ends(day)[0]
        yield f"Vertragsende {long_date(end)} {long_date(new_end)}"
        yield f"Letzter Tag für die Kündigung {long_date(deadline)} {long_date(new_deadline)}"
    if what in ("years", "endschaft"):
        return
    if what == "kw":
        yield f"Wärmeleistung {old.term('kw', day)} kW {new.term('kw', day)} kW"
    position = "grundpreis" if what == "kw" else what

    def amount(contract, on):
        if position == "arbeitspreis":
            return both(contract, *next(unit_prices(contract, position, on)))
        return both(contract, contract.charges(on)[position].yearly(vat_rate(on)))

    yield f"{amount(old, day)} {amount(new, day)}"
    if not new.is_imported:
        # The signed paragraph has the amount of the day on which it was last agreed.
        agreed = max([new.start, *(on for on, name, _ in old.changes if name == what)])
        yield amount(old, agreed)
    before, after = old.yearly(day), new.yearly(day)
    yield f"Jahreskosten {both(new, before)} {both(new, after)}"
    yield f"Abschlag {both(new, abschlag(before))} {both(new, abschlag(after))}"
    yield from price_sheet(new, day, waived=False)
    if what != "kw":
        yield from formulas(new, day)
        yield new.start
    if what == "arbeitspreis":
        last = new.price_history(what, day)[1][-1].day
        yield f"Werte der Anpassung zum {long_date(last)}"
        yield f"erstmals die Anpassung zum {long_date(new.next_adjustment(day))}"


def uebernahme(paper):
    contract, day = paper.contract, paper.day
    deadlines = contract.deadlines(day)
    yield from letterhead(paper)
    yield f"Tag des Wechsels {long_date(day)}"
    yield f"Wärmeleistung {contract.term('kw', day)} kW"
    yield f"Abschlag {both(contract, abschlag(contract.yearly(day, waived=False)))}"
    yield f"frühestens mit Ablauf des {long_date(deadlines['vertragsende'])}"
    yield f"Kündigung bis zum {long_date(deadlines['kuendigung_bis'])}"
    yield f"Lieferbeginn am {long_date(contract.start)}"
    yield from price_sheet(contract, day, waived=False)
    yield from formulas(contract, day)
    if not contract.is_imported:
        yield from _paragraphs(contract, day)


def _paragraphs(contract, day):
    """The contract's own paragraphs, as amended by that day."""
    start = contract.start
    resized = max([start, *(on for on, name, _ in contract.changes if name == "kw" and on <= day)])
    for position, on in (("grundpreis", resized), ("messpreis", start)):
        yield f"im Jahr {both(contract, contract.charges(on)[position].yearly(vat_rate(on)))}"
    yield f"beträgt {both(contract, *next(unit_prices(contract, 'arbeitspreis', start)))}"
    end, deadline = contract.term_ends(day)[0]
    yield f"endet mit Ablauf des {long_date(end)}"
    yield f"spätestens am {long_date(deadline)}"
    yield Fraction("1.50")  # The clauses' defaults for the protective strip and for a reminder.
    yield date(1980, 6, 20)  # The date of the AVBFernwärmeV.


def vertrag(paper):
    contract, start = paper.contract, paper.contract.start
    yield long_date(start)
    yield from _paragraphs(contract, start)
    yield from price_sheet(contract, start, waived=False)
    yield from formulas(contract, start)
    if steps := contract.price_history("arbeitspreis", start)[1]:
        yield from _derivation(contract, steps[-1].day, most_bands=1)
    else:
        yield from _worked_examples(contract, paper.text)
    if contract.tariff.free_months:
        yield f"bis zum {long_date(contract.free_until)}"
        yield f"spart dadurch {both(contract, saving(contract, start))}"


def kuendigung(paper):
    contract, day = paper.contract, paper.day
    yield from letterhead(paper)
    yield f"am {long_date(day)} bei uns eingegangen"
    yield f"endet mit Ablauf des {long_date(contract.last_day(day))}"
    end, deadline = next(pair for pair in contract.term_ends(day) if day <= pair[0])
    if day > deadline and not contract.notice_for_renewables:
        yield f"Ende am {long_date(end)} hätte uns die Kündigung bis zum {long_date(deadline)}"


KINDS = {
    kind.__name__: kind for kind in (vertrag, preisanpassung, nachtrag, uebernahme, kuendigung)
}


def compare(paper):
    """Return the passages that a document lacks, and its figures that nothing accounts for."""
    text, expected = paper.text, list(KINDS[paper.kind](paper))
    passages = [each for each in expected if type(each) is str]
    for label in (each for each in expected if isinstance(each, ChartLabel)):
        text = text.replace(label, "")
    known = {*expected, *figures_in(" ".join(passages))}
    missing = [passage for passage in passages if passage not in text]
    return missing, [figure for figure in figures_in(text) if figure not in known]
