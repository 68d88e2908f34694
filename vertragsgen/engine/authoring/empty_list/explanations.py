"""Words the help for a column of the empty list."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from vertragsgen.engine.authoring.form_fields import Fields
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.numbers import append_unit, format_euro, format_number
from vertragsgen.german.text import join_words
from vertragsgen.inputs.field_types import FieldDescription
from vertragsgen.inputs.identifiers import get_country_name

_ONLY_IF_OTHER = "des versorgten Gebäudes, nur wenn es nicht die Anschrift des Kunden hat."
_OWN_TEXTS = {
    "vertragsnummer": "Nummer des Vertrags. Jede darf nur einmal vorkommen.",
    "kunde.anrede": "Anrede des Kunden. Bei zwei Personen die der ersten, oder „Eheleute“.",
    "kunde.titel": "Titel wie „Dr.“",
    "kunde.vorname": "Vorname des Kunden. Bei einer Firma bleibt er leer.",
    "kunde.nachname": "Nachname des Kunden. Bei einer Firma füllen Sie stattdessen „Firma“.",
    "kunde.firma": (
        "Nur wenn die Firma oder Körperschaft selbst Kunde wird, nicht der Arbeitgeber. "
        "Eine Firma bekommt keine Widerrufsbelehrung."
    ),
    "kunde.vertreter": "Wer für den Kunden unterschreibt, etwa „den Vorstand Erika Mustermann“.",
    "kunde.verbraucher": (
        "Schließt der Kunde den Vertrag privat? Nur ein Verbraucher bekommt die "
        "Widerrufsbelehrung. Ohne Angabe ist jeder Verbraucher, der keine Firma ist."
    ),
    "kunde.strasse": "Wo der Kunde wohnt oder seinen Sitz hat. Dorthin gehen die Briefe.",
    "kunde.plz": "Postleitzahl des Kunden, auch mit führender Null.",
    "kunde.ort": "Wohnort oder Sitz des Kunden.",
    "kunde.land": "Land des Kunden, ausgeschrieben oder als Kürzel wie AT.",
    "kunde.kundennummer": "Ihre Nummer für den Kunden, etwa aus der Buchhaltung.",
    "kunde.email": "E-Mail-Adresse, auch für den Versand des Vertrags.",
    "kunde.zusatz": "Zweite Zeile der Anschrift, etwa „c/o Hausverwaltung“.",
    "kunde.briefanrede": "Eigene Anrede für Briefe, etwa „Liebe Erika“.",
    "kunde.personen.2.anrede": "Anrede der zweiten Person.",
    "kunde.personen.2.titel": "Titel der zweiten Person.",
    "kunde.personen.2.vorname": "Vorname der zweiten Person, die Kunde wird. Nicht bei Firmen.",
    "kunde.personen.2.nachname": "Nachname der zweiten Person.",
    "kunde.personen.2.geburtsdatum": "Geburtsdatum der zweiten Person.",
    "objekt.strasse": f"Straße und Hausnummer {_ONLY_IF_OTHER}",
    "objekt.plz": f"Postleitzahl {_ONLY_IF_OTHER}",
    "objekt.ort": f"Ort {_ONLY_IF_OTHER}",
    "objekt.land": "Land des versorgten Gebäudes.",
    "sondervereinbarungen": "Eigene Vereinbarungen mit dem Kunden. Sie werden wörtlich gedruckt.",
}
_HOW_TO_TYPE = {
    "datum": "Schreiben Sie ein Datum wie 01.10.2027.",
    "tag": "Schreiben Sie Tag und Monat wie 31.12.",
    "frist": "Schreiben Sie Zahl und Einheit wie „4 Wochen“.",
    "liste": "Trennen Sie Einträge mit Alt+Eingabe, in LibreOffice mit Strg+Eingabe.",
    "mehrfachauswahl": "Mehrere trennen Sie mit Komma.",
    "datei": "Nennen Sie den Pfad der Datei im Projekt.",
}
_FACTS = {
    "verbraucher": ("der Kunde Verbraucher ist", "der Kunde kein Verbraucher ist"),
    "firma": ("der Kunde eine Firma ist", "der Kunde keine Firma ist"),
    "mehrere_kunden": ("mehrere Personen Kunde sind", "nur einer Kunde ist"),
    "andere_lieferanschrift": (
        "das Objekt eine eigene Anschrift hat",
        "das Objekt die Anschrift des Kunden hat",
    ),
}
_ATOM = re.compile(r"(nicht )?\b(?!(?:und|oder|nicht)\b)([\w.]+)(?:=([\w-]+))?")


def explain_field(path: str, field: FieldDescription) -> str:
    """Say what belongs into a column, and how it is typed."""
    sentences = [_OWN_TEXTS.get(path, field["frage"]), field["hilfe"]]
    sentences += (_describe_range(field), _HOW_TO_TYPE.get(field["typ"]))
    return " ".join(s if s.endswith((".", "?", "!", ".“")) else f"{s}." for s in sentences if s)


def _describe_range(field: FieldDescription) -> str:
    """Name a number's unit and bounds, as far as its question does not."""
    words = {"min": "ab", "ueber": "über", "max": "bis"}
    bounds = [f"{word} {format_number(field[key])}" for key, word in words.items() if field[key]]
    unit = field["einheit"]
    parts = [f"Einheit: {unit}"] if unit and unit not in field["frage"] else []
    return ". ".join(parts + [f"Erlaubt sind Werte {' '.join(bounds)}"] * bool(bounds))


def describe_default(path: str, field: FieldDescription) -> str:
    """Word what an empty cell stands for. Return "" if the project gives nothing."""
    default = field["vorgabe"]
    if default is None:
        return "der Tarif" if path.startswith(("preise.", "basiswerte.")) else ""
    if path in ("kunde.land", "objekt.land"):
        return get_country_name(default)
    return _format_value(default, field)


def _format_value(value: object, field: FieldDescription) -> str:
    match value:
        case bool():
            return "ja" if value else "nein"
        case date():
            return format_short_date(value)
        case Decimal() if field["typ"] == "betrag":
            return format_euro(value)
        case Decimal() | int():
            return append_unit(format_number(value), field["einheit"] or "")
        case Mapping():
            return ", ".join(f"{key} {_format_value(v, field)}" for key, v in value.items())
        case list() | tuple():
            return join_words(_format_value(each, field) for each in value) or "nichts"
    return str((field["werte"] or {}).get(value, value))


def describe_condition(condition: object, fields: Fields, headings: Mapping[str, str]) -> str:
    """Word a field's `gilt_wenn` with the list's headings. Return "" if it always counts."""

    def word_atom(atom: re.Match[str]) -> str:
        is_negated, name, value = bool(atom[1]), atom[2], atom[3]
        if name in _FACTS:
            return _FACTS[name][is_negated]
        path = f"optionen.{name}" if f"optionen.{name}" in fields else name
        heading = f"„{headings.get(path, path).removeprefix('Optionen: ')}“"
        if path == name:
            return f"{heading} {'leer' if is_negated else 'angegeben'} ist"
        if value in (None, "ja", "nein") and fields[path]["typ"] == "ja_nein":
            return f"bei {heading} „{'nein' if is_negated != (value == 'nein') else 'ja'}“ gilt"
        label = f"„{fields[path]['werte'].get(value, value)}“" if value else "etwas"
        return f"bei {heading} {'nicht ' * is_negated}{label} gilt"

    if not isinstance(condition, str):
        return ""
    return f"Zählt nur, wenn {_ATOM.sub(word_atom, condition)}."
