"""Finds the unit that a field expects, and the unit that a heading gives the numbers below it."""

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
_UNIT_START = r"(?:(?<!\w)|(?=€|%))(?<!\d )(?<!\d)(?<!\bje )(?<!\bpro )"
_UNIT = re.compile(rf"{_UNIT_START}{_SCALE}(?:{_MONEY}|{_MEASURE}){_PER}(?!\w)", re.IGNORECASE)
_CURRENCY = re.compile(rf"{_UNIT_START}{_SCALE}(?:{_MONEY}){_PER}(?!\w)", re.IGNORECASE)
_NET_OR_GROSS = re.compile(r"netto|brutto", re.IGNORECASE)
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
MAX_HEADING_LENGTH = 200


def get_units(field: str) -> tuple[str, ...] | None:
    """Return the spellings of a field's unit, or None if a clause or tariff sets the unit."""
    group, _, name = field.rpartition(".")
    if group == "objekt":
        return UNITS.get(name)
    return None if group else _UNITS_BY_ENDING.get(name.rpartition("_")[2])


def find_unit(heading: str, field: str) -> str:
    """Find the unit in a heading: "€/Monat" in "GP in Euro je Monat". Ignore the field's name."""
    words = _prepare_heading(heading.replace(field.rpartition(".")[2], "…"))
    # A database's column has no slash: "zaehler_m3_h".
    words = re.sub(r"(?<=\bm[3³]) (?=h\b)", "/", _PER_ROW.sub("", words))
    found = map(
        _normalize_unit, (_CURRENCY if field.startswith("preise.") else _UNIT).findall(words)
    )
    # In "kWh (Mittel dreier Jahre)" the years are no unit.
    units = [u for u in found if not (field.startswith("objekt.") and u.lower() in _TIME_SPANS)]
    return units[-1] if units else ""


def parse_unit_cell(text: str) -> str:
    """Read a cell that holds only a unit, such as "MWh", "[kW]" or "in €". Else return ""."""
    unit = (
        _prepare_heading(text).removeprefix("[").removeprefix("(").rstrip(")]").removeprefix("in ")
    )
    return _normalize_unit(unit) if _UNIT.fullmatch(unit) else ""


def find_net_or_gross(heading: str, field: str) -> str:
    """Return "netto" or "brutto" if the heading of a price says so, and "" otherwise."""
    found = (
        _NET_OR_GROSS.search(heading.replace(field, "")) if field.startswith("preise.") else None
    )
    return found[0].lower() if found else ""


def strip_unit(heading: str) -> str:
    """Reduce a heading to the quantity that it names: "Laufzeit" for "Laufzeit in Monaten"."""
    bare = _NET_OR_GROSS.sub("", _UNIT.sub("", _prepare_heading(heading)))
    return re.sub(r"[(\[].*[)\]]|\bin(?: \S*)? *$", "", bare).strip()


def split_off_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its words and its unit. Other text in brackets stays with the words."""
    words, unit = _prepare_heading(heading), find_unit(heading, "objekt.…")
    if not unit:
        return words, ""
    return re.sub(r"\bin\b", "", _UNIT.sub("", words)), unit


def _prepare_heading(heading: str) -> str:
    return heading[:MAX_HEADING_LENGTH].replace("_", " ")


def _normalize_unit(unit: str) -> str:
    for spelling, usual in _SPELLINGS.items():
        unit = re.sub(spelling, usual, unit, flags=re.IGNORECASE)
    return unit
