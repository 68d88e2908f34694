"""The unit that a field wants, and what a heading says about the numbers below it."""

import re

from vertragsgen.inputs.order import UNITS

_UNITS_BY_ENDING = {"jahre": ("Jahre", "Jahr"), "monate": ("Monate", "Monat")}
_MONEY = r"(?:T ?)?(?:€|Euro?)|Cent|ct"
_MEASURE = (
    r"[kMG]W(?:h|th)?|(?<!k )Wh|Watt|[MG]J|[kcm]m|m[²³23]|qm|Metern?|Liter|l/(?:h|min|s)|%|Prozent"
    r"|Jahren?|Monaten?|Wochen|Tagen?|Stück"
    # A single letter is a unit only where nothing else would stand.
    r"|(?:(?<=[(\[])|(?<=\bin )|^)[Wml](?=[)\]/]|$)"
)
_SCALE = r"(?:(?:Mio|Tsd|Millionen|Tausend|1\.?000)\.? ?)?"
_PER = r"(?:(?: ?/ ?| je | pro | und |[·*])\(?[^\W\d]\w*)*"
# In "bis 30 kW" and "je kW", kW is not the unit of the column.
_START = r"(?:(?<!\w)|(?=€|%))(?<!\d )(?<!\d)(?<!\bje )(?<!\bpro )"
_UNIT = re.compile(rf"{_START}{_SCALE}(?:{_MONEY}|{_MEASURE}){_PER}(?!\w)", re.IGNORECASE)
_CURRENCY = re.compile(rf"{_START}{_SCALE}(?:{_MONEY}){_PER}(?!\w)", re.IGNORECASE)
_SIDE = re.compile(r"netto|brutto", re.IGNORECASE)
# Each number of a list is that of one customer, so "je Objekt" changes no unit.
_PER_ROW = re.compile(
    r"(?: ?/ ?| je | pro | und )"
    r"(?:Objekt|Haus|Gebäude|(?:Haus)?anschluss|Kunde|Vertrag|Fall|Schadens?(?:fall)?)\b",
    re.IGNORECASE,
)
_TIME_SPANS = ("jahre", "monate", "wochen", "tage")
_SPELLINGS = {
    r" ?/ ?\(?| je | pro | und |[·*]": "/",
    r"\bEuro?\b": "€",
    r"\bCent\b": "ct",
    r"\bProzent\b": "%",
    r"/(?:a|J|anno)\b": "/Jahr",
    r"/(?:Stunde|Std)\b": "/h",
    r"\bLiter(?=/)": "l",
    r"(?:(?<=Jahre)|(?<=Monate)|(?<=Tage)|(?<=Meter))n\b": "",
}
_LONGEST_HEADING = 200


def units_of(field: str) -> tuple[str, ...] | None:
    """The spellings of a number's unit, or None where a clause or tariff sets it."""
    group, _, name = field.rpartition(".")
    if group == "objekt":
        return UNITS.get(name)
    return None if group else _UNITS_BY_ENDING.get(name.rpartition("_")[2])


def unit_in_heading(heading: str, field: str) -> str:
    """Such as "€/Monat" for "GP in Euro je Monat". The field's own name says nothing."""
    words = _words(heading.replace(field.rpartition(".")[2], "…"))
    # A database's column has no slash: "zaehler_m3_h".
    words = re.sub(r"(?<=\bm[3³]) (?=h\b)", "/", _PER_ROW.sub("", words))
    found = map(_spelt_alike, (_CURRENCY if field.startswith("preise.") else _UNIT).findall(words))
    # In "kWh (Mittel dreier Jahre)" the years are no unit.
    units = [u for u in found if not (field.startswith("objekt.") and u.lower() in _TIME_SPANS)]
    return units[-1] if units else ""


def unit_alone(text: str) -> str:
    """The unit of a cell that holds nothing else: "MWh", "[kW]" or "in €"."""
    unit = _words(text).removeprefix("[").removeprefix("(").rstrip(")]").removeprefix("in ")
    return _spelt_alike(unit) if _UNIT.fullmatch(unit) else ""


def side_in_heading(heading: str, field: str) -> str:
    """Whether the heading of a price says "netto" or "brutto"."""
    found = _SIDE.search(heading.replace(field, "")) if field.startswith("preise.") else None
    return found[0].lower() if found else ""


def without_unit(heading: str) -> str:
    """The quantity that a heading names: "Laufzeit" for "Laufzeit in Monaten"."""
    bare = _SIDE.sub("", _UNIT.sub("", _words(heading)))
    return re.sub(r"[(\[].*[)\]]|\bin(?: \S*)? *$", "", bare).strip()


def _words(heading: str) -> str:
    return heading[:_LONGEST_HEADING].replace("_", " ")


def _spelt_alike(unit: str) -> str:
    for spelling, usual in _SPELLINGS.items():
        unit = re.sub(spelling, usual, unit, flags=re.IGNORECASE)
    return unit
