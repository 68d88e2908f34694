"""The commands and their flags."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from vertragsgen.cli.german_parser import GermanParser
from vertragsgen.german.errors import BadValueError
from vertragsgen.outputs import DOCUMENTS, FORMATS, MODES, PDF_ENGINES
from vertragsgen.version import __version__


def _day(text: str) -> date:
    # It imports babel, which --help does without.
    from vertragsgen.german.dates import parse_date

    try:
        return parse_date(text)
    except BadValueError as error:
        raise ArgumentTypeError(f"{error.text} {error.mend}") from None


def _count(text: str, most: int = 999) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 9 and 0 < int(text) <= most):
        raise ArgumentTypeError(f"Geben Sie eine ganze Zahl von 1 bis {most} an.")
    return int(text)


def _assignment(text: str) -> str:
    if not all(step.strip() for step in text.partition("=")[0].split(".")) or "=" not in text:
        raise ArgumentTypeError("Schreiben Sie feld=wert, etwa objekt.leistung_kw=18.")
    return text


def _formats(text: str) -> tuple[str, ...]:
    words = {word.strip().lower() for word in text.split(",")}
    if not words <= {*FORMATS}:
        raise ArgumentTypeError("Möglich sind docx, pdf und html, auch mehrere wie docx,pdf.")
    return tuple(sorted(words))


def _value(metavar: str, purpose: str, read: Any = str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": purpose, "type": read, **more}


def _switch(purpose: str, **more: Any) -> dict[str, Any]:
    return {"action": "store_true", "help": purpose, **more}


def _choice(choices: tuple[str, ...], default: str, purpose: str) -> dict[str, Any]:
    return {"choices": choices, "default": default, "help": purpose}


Flags = dict[str, dict[str, Any]]
_ORDER = "der Auftrag als YAML oder JSON; - liest ihn von der Standardeingabe"
_SET = _value("FELD=WERT", "setzt ein Feld; wiederholbar", _assignment, action="append")
# These may also stand before the command, so the command must not reset them.
_COMMON: Flags = {
    "--project": _value("ORDNER", "sonst das nächste über der Eingabe", Path, default=SUPPRESS),
    "--json": _switch("gibt nur JSON aus", default=SUPPRESS),
    "--version": {"action": "version", "version": f"vertragsgen {__version__}", "help": "Version"},
}
_FOR_ORDERS: Flags = {
    "--set": _SET,
    "--index": _value("DATEI", "ersetzt gleichnamige Reihen; wiederholbar", Path, action="append"),
}
_FOR_DOCUMENTS: Flags = {
    **_FOR_ORDERS,
    "--mode": _choice(MODES, "reinschrift", "nur das Gewählte, alles mit Kreuzen, oder leer"),
    "--document": _choice(DOCUMENTS, "vertrag", "das Dokument, sonst der Vertrag"),
    "--on": _value("DATUM", "der Tag, ab dem es gilt; bei kuendigung der Eingang", _day),
    "--dated": _value("DATUM", "das Datum der Briefe", _day),
    "--template": _value("DATEI", "füllt stattdessen eine eigene Word-Vorlage", Path),
    "--pdf-engine": _choice(PDF_ENGINES, "typst", "libreoffice wandelt die Word-Datei um"),
}
_CONTRACT: Flags = {"--contract": _value("NUMMER", "der Vertrag im Archiv, statt des Auftrags")}
_ARCHIVE: Flags = {"--archive": _switch("alle Verträge in Kraft, statt der Liste")}
_ON: Flags = {"--on": _value("DATUM", "Stichtag, sonst heute", _day)}
_NUMBER: Flags = {"number": _value("NUMMER", "die Vertragsnummer")}
_FOR_FILES: Flags = {
    "--out": _value("ORDNER", "sonst output", Path, default=Path("output")),
    "--format": _value("docx,pdf,html", "sonst docx und pdf", _formats),
    "--force": _switch("überschreibt Dateien mit anderem Inhalt"),
}
_PURPOSES = {
    "init": "legt ein Projekt an: leer oder als Beispiel",
    "build": "erstellt den Vertrag zu einem Auftrag",
    "prices": "zeigt die Preise eines Auftrags mit ihrer Herleitung",
    "options": "zeigt die Optionen und Angaben einer Vertragsart",
    "check": "prüft, ohne etwas zu schreiben",
    "index": "zeigt die Reihen einer Indexdatei",
    "batch": "erstellt die Dokumente zu einer Kundenliste",
    "archive": "bewahrt unterschriebene Verträge auf",
    "archive add": "legt unterschriebene Dokumente ab",
    "archive import": "legt ältere Verträge aus einer Kundenliste ab",
    "archive list": "zeigt jeden Vertrag, wie er an einem Tag steht",
    "archive show": "zeigt einen Vertrag mit seinen Dokumenten",
    "archive verify": "findet veränderte und fehlende Dateien",
    "archive remove": "löscht einen Vertrag mit allen Dokumenten",
    "schema": "gibt das JSON Schema der Aufträge aus, mit --out eine leere Kundenliste",
    "copy": "holt eingebaute Klauseln oder Vertragsarten zum Ändern ins Projekt",
}
_FLAGS: dict[str, Flags] = {
    "init": {
        "folder": _value("ORDNER", "der neue Projektordner", Path),
        "--type": _value("VERTRAGSART", "ein leeres Projekt für Ihre eigenen Daten"),
        "--example": _value("NAME", "ein Beispiel zum Üben, benannt nach seiner Vertragsart"),
    },
    "build": {
        "source": _value("AUFTRAG", f"{_ORDER}; nicht für blanko, preisblatt", nargs="?"),
        **_CONTRACT,
        **_FOR_DOCUMENTS,
        **_FOR_FILES,
    },
    "prices": {
        "source": _value("AUFTRAG", _ORDER, nargs="?"),
        **_CONTRACT,
        **_FOR_ORDERS,
        "--on": _value("DATUM", "Stichtag, sonst der Lieferbeginn", _day),
    },
    "options": {
        "contract_type": _value("VERTRAGSART", "sonst die des Projekts", nargs="?"),
        "--catalogue": _switch("schreibt den Klauselkatalog"),
        **_FOR_FILES,
    },
    "check": {
        "source": _value("DATEI", "Auftrag oder Kundenliste; sonst das Projekt", nargs="?"),
        **_CONTRACT,
        **_ARCHIVE,
        **_FOR_DOCUMENTS,
    },
    "index": {"file": _value("DATEI", "eigene CSV oder Destatis-Download", Path)},
    "batch": {
        "source": _value("LISTE", "CSV, xlsx, xls, ods, JSON oder ein Ordner mit Akten", nargs="?"),
        **_ARCHIVE,
        **_FOR_DOCUMENTS,
        **_FOR_FILES,
        "--jobs": _value("N", "Zahl der Prozesse, sonst alle Kerne", _count),
        "--print": _switch("legt die Druckdateien in druck/ ab"),
        "--email": _switch("legt E-Mail-Entwürfe in email/ ab"),
    },
    "archive add": {
        "paths": _value("PFAD", "Akte, PDF mit Akte, oder ein Ordner davon", Path, nargs="+"),
        "--scan": _value("DATEI", "der Scan des unterschriebenen Papiers", Path),
    },
    "archive import": {"source": _value("LISTE", "CSV, xlsx, xls, ods oder JSON"), "--set": _SET},
    "archive list": {
        **_ON,
        "--search": _value(
            "WÖRTER", "nur Verträge mit dieser Nummer, diesem Namen oder Ort", default=""
        ),
        "--page": _value("N", "nur diese Seite zu je 50 Verträgen", partial(_count, most=99_999)),
        "--out": _value("DATEI", "schreibt die Übersicht als .xlsx, .csv oder .ics", Path),
        "--force": _switch("überschreibt auch eine Datei, die keine Übersicht ist"),
    },
    "archive show": _NUMBER | _ON,
    "archive remove": _NUMBER,
    "schema": {
        "--out": _value("DATEI", "schreibt eine leere Kundenliste als .xlsx", Path),
        "--force": _switch("überschreibt die Datei, auch wenn schon Kunden darin stehen"),
    },
    "copy": {
        "names": _value("NAME", "Klausel oder Vertragsart", nargs="+"),
        "--force": _switch("überschreibt eine geänderte Kopie"),
    },
}
SET_NEEDS_INPUT = "--set gilt nur für einen Auftrag oder eine Liste."
_INPUTS = ("source", "contract", "archive")
_OPTIONAL = ("project", "json", "set", "index", "format", "print", "email", *_INPUTS)


def parse_arguments(argv: Sequence[str] | None) -> Namespace:
    """Parse the command line. The result's `parser` reports a wrong call of its command."""
    parser = GermanParser(prog="vertragsgen", description="Erstellt Wärmelieferverträge.")
    _add_flags(parser, _COMMON | {"--set": _SET | {"dest": "set_before"}})
    groups = {"": parser.add_subparsers(required=True, title="Befehle", metavar="BEFEHL")}
    for name, purpose in _PURPOSES.items():
        group, _, word = name.rpartition(" ")
        command = groups[group].add_parser(word, help=purpose, description=purpose)
        command.set_defaults(command=name.replace(" ", "_"), parser=command)
        _add_flags(command, _COMMON | _FLAGS.get(name, {}))
        if name == "archive":
            groups[name] = command.add_subparsers(required=True, title="Befehle", metavar="BEFEHL")
    arguments = Namespace(**dict.fromkeys(_OPTIONAL) | vars(parser.parse_args(argv)))
    arguments.set = [*(arguments.set_before or ()), *(arguments.set or ())]
    inputs = [name for name in _INPUTS if getattr(arguments, name)]
    if arguments.set and not (inputs or arguments.command in ("build", "batch", "check")):
        arguments.parser.error(SET_NEEDS_INPUT)
    if len(inputs) > 1:
        arguments.parser.error("Nennen Sie nur eines: eine Datei, --contract oder --archive.")
    if arguments.contract == "":
        arguments.parser.error("Nach --contract fehlt die Nummer.")
    return arguments


def _add_flags(parser: ArgumentParser, flags: Flags) -> None:
    for name, settings in flags.items():
        parser.add_argument(name, **settings)
