"""Words the headings of the empty list so that the reader of lists finds their fields."""

import re

from vertragsgen.german.text import capitalize
from vertragsgen.inputs.field_types import FieldDescription
from vertragsgen.tables.customers.headings import HeadingResolver, normalize_heading

_USUAL = {
    "datum": "Vertragsdatum",
    "laufzeit_jahre": "Laufzeit",
    "verlaengerung_jahre": "Verlängerung",
    "kuendigungsfrist_monate": "Kündigungsfrist",
    "kunde.strasse": "Straße und Hausnummer",
    "kunde.plz": "PLZ",
    "kunde.zusatz": "Adresszusatz",
    "kunde.vertreter": "Vertreten durch",
    "kunde.email": "E-Mail",
    "kunde.iban": "IBAN",
    "objekt.plz": "Objekt: PLZ",
    "objekt.leistung_kw": "Leistung",
    "objekt.waermebedarf_kwh": "Wärmebedarf",
    "objekt.leitung_m": "Leitungslänge",
    "objekt.wohnflaeche_m2": "Wohnfläche",
    "objekt.zaehler": "Anzahl Zähler",
    "objekt.wohneinheiten": "Wohneinheiten",
    "objekt.zaehlergroesse": "Zählergröße",
    "objekt.durchfluss_lh": "Durchfluss",
    "objekt.warmwasser_m3": "Warmwasser",
    "objekt.sommerbedarf_kwh": "Sommerbedarf",
}
_SMALL_WORDS = re.compile(
    r"ab|a[mn]|auf|bei|bis|de[mnrs]|für|i[mn]|je|mit|nach|ohne|pro|und|vo[mnr]|zu[mr]?|max|min"
    r"|erste[mnrs]?|fest|vereinbart"
)
_UNITS = {"Kw": "kW", "Kwh": "kWh", "Mwh": "MWh"}
_SPELLINGS = {"ae": "(?:ä|ae)", "oe": "(?:ö|oe)", "ue": "(?:ü|ue)", "ss": "(?:ß|ss)"}
# These are no umlauts: "Quelle", "Dauer", "Steuer", "aktuell", "Koeffizient".
_UMLAUT = re.compile(r"ae|oe(?!ff)|(?<![qae])ue(?!ll)|(?<![qaedntx])ue")
_UMLAUTS = {"ae": "ä", "oe": "ö", "ue": "ü"}


def choose_heading(path: str, field: FieldDescription, resolver: HeadingResolver) -> str:
    """Return the plainest heading that the project reads as this field.

    The project's own `liste.spalten` may have given a usual heading another meaning.
    """
    group, *steps = (_spell_name(step, field["frage"] or "") for step in path.split("."))
    full = f"{group}: {' '.join(steps)}" if steps else group
    candidates = [_USUAL.get(path), full]
    if path.startswith("kunde."):
        candidates.insert(1, f"{steps[-1]} {steps[1]}" if steps[1:] else steps[0])
    for heading in filter(None, candidates):
        if (target := resolver.resolve(heading)) and target.field == path:
            return heading
    return path


def _spell_name(name: str, question: str) -> str:
    """Write a name such as `anlage_auf_grundstueck` as German words."""
    words = (_spell_word(word, question) for word in name.split("_") if word)
    cased = (w if _SMALL_WORDS.fullmatch(w) else capitalize(w) for w in words)
    return capitalize(" ".join(_UNITS.get(word, word) for word in cased))


def _spell_word(word: str, question: str) -> str:
    """Restore umlauts and ß, as the field's question spells the word if it has it."""
    pattern = re.sub("|".join(_SPELLINGS), lambda pair: _SPELLINGS[pair[0]], re.escape(word))
    found = re.search(pattern, question.lower())
    if found and normalize_heading(found[0]) == normalize_heading(word):
        return found[0]
    return _UMLAUT.sub(lambda pair: _UMLAUTS[pair[0]], word)
