"""The commands and their flags."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from vertragsgen.cli.german_parser import GermanParser
from vertragsgen.findings import VertragsgenError
from vertragsgen.german.dates import parse_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.outputs import DOCUMENTS, FORMATS, MODES, PDF_ENGINES
from vertragsgen.version import __version__

_ORDER = "der Auftrag als YAML oder JSON; - liest ihn von der Standardeingabe"
_COMMON_DEFAULTS = {"project": None, "json": False, "set": (), "index": ()}


def parse_arguments(argv: Sequence[str] | None) -> Namespace:
    parser = GermanParser(prog="vertragsgen", description="Erstellt Wärmelieferverträge.")
    _add_set(_add_common(parser), "set_before")
    commands = parser.add_subparsers(
        dest="command", required=True, title="Befehle", metavar="BEFEHL"
    )

    def command(name: str, purpose: str) -> ArgumentParser:
        return _add_common(commands.add_parser(name, help=purpose, description=purpose))

    init = command("init", "legt ein Projekt nach einem Beispiel an")
    init.add_argument("folder", metavar="ORDNER", type=Path, help="der neue Projektordner")
    init.add_argument(
        "--example", metavar="NAME", help="das Beispiel, benannt nach seiner Vertragsart"
    )

    build = _add_order_flags(command("build", "erstellt den Vertrag zu einem Auftrag"))
    build.add_argument(
        "order", metavar="AUFTRAG", nargs="?", help=f"{_ORDER}; für blanko entbehrlich"
    )
    _add_file_flags(_add_document_flags(build))

    prices = _add_order_flags(
        command("prices", "zeigt die Preise eines Auftrags mit ihrer Herleitung")
    )
    prices.add_argument("order", metavar="AUFTRAG", help=_ORDER)
    prices.add_argument("--on", metavar="DATUM", type=_day, help="Stichtag, sonst der Lieferbeginn")

    options = command("options", "zeigt die Optionen und Angaben einer Vertragsart")
    options.add_argument(
        "contract", metavar="VERTRAGSART", nargs="?", help="sonst die des Projekts"
    )
    options.add_argument("--catalogue", action="store_true", help="schreibt den Klauselkatalog")
    _add_file_flags(options)

    check = _add_document_flags(
        _add_order_flags(command("check", "prüft, ohne etwas zu schreiben"))
    )
    check.add_argument(
        "order",
        metavar="DATEI",
        nargs="?",
        help="Auftrag oder Kundenliste; sonst Projekt und Klauseln",
    )

    index = command("index", "zeigt die Reihen einer Indexdatei")
    index.add_argument("file", metavar="DATEI", type=Path, help="eigene CSV oder Destatis-Download")

    batch = _add_order_flags(command("batch", "erstellt die Dokumente zu einer Kundenliste"))
    batch.add_argument("table", metavar="LISTE", type=Path, help="CSV, xlsx, xls, ods oder JSON")
    _add_file_flags(_add_document_flags(batch))
    batch.add_argument(
        "--jobs", metavar="N", type=_count, help="Zahl der Prozesse, sonst alle Kerne"
    )
    batch.add_argument("--print", action="store_true", help="legt die Druckdateien in druck/ ab")
    batch.add_argument("--email", action="store_true", help="legt E-Mail-Entwürfe in email/ ab")

    command("schema", "gibt das JSON Schema der Aufträge dieses Projekts aus")

    copy = command("copy", "holt eingebaute Klauseln oder Vertragsarten zum Ändern ins Projekt")
    copy.add_argument("names", metavar="NAME", nargs="+", help="Klausel oder Vertragsart")
    copy.add_argument("--force", action="store_true", help="überschreibt eine geänderte Kopie")

    arguments = parser.parse_args(argv)
    vars(arguments).update(_COMMON_DEFAULTS | vars(arguments))
    arguments.set = [*arguments.set_before, *arguments.set]
    if fault := _find_conflict(arguments):
        commands.choices[arguments.command].error(fault)
    return arguments


def _add_common(parser: ArgumentParser) -> ArgumentParser:
    """Add the flags that may also stand before the command, which must not reset them."""
    add = parser.add_argument
    add(
        "--project",
        metavar="ORDNER",
        type=Path,
        default=SUPPRESS,
        help="sonst das nächste Projekt über der Eingabe",
    )
    add("--json", action="store_true", default=SUPPRESS, help="gibt nur JSON aus")
    add(
        "--version",
        action="version",
        version=f"vertragsgen {__version__}",
        help="zeigt die Version",
    )
    return parser


def _add_set(parser: ArgumentParser, dest: str) -> ArgumentParser:
    parser.add_argument(
        "--set",
        dest=dest,
        metavar="FELD=WERT",
        type=_assignment,
        action="append",
        default=[],
        help="setzt ein Feld; wiederholbar",
    )
    return parser


def _add_order_flags(parser: ArgumentParser) -> ArgumentParser:
    add = _add_set(parser, "set").add_argument
    add(
        "--index",
        metavar="DATEI",
        type=Path,
        action="append",
        default=[],
        help="ersetzt gleichnamige Indexreihen; wiederholbar",
    )
    return parser


def _add_document_flags(parser: ArgumentParser) -> ArgumentParser:
    add = parser.add_argument
    add(
        "--mode",
        choices=MODES,
        default="reinschrift",
        help="nur das Gewählte, alles mit Kreuzen, oder das leere Formular",
    )
    add(
        "--document",
        choices=DOCUMENTS,
        default="vertrag",
        help="der Vertrag, oder der Brief zur Preisänderung",
    )
    add("--on", metavar="DATUM", type=_day, help="der Tag der Preisänderung")
    add("--dated", metavar="DATUM", type=_day, help="das Datum der Briefe")
    add("--template", metavar="DATEI", type=Path, help="füllt stattdessen eine eigene Word-Vorlage")
    add(
        "--pdf-engine",
        choices=PDF_ENGINES,
        default="typst",
        help="libreoffice wandelt die Word-Datei um",
    )
    return parser


def _add_file_flags(parser: ArgumentParser) -> ArgumentParser:
    add = parser.add_argument
    add("--out", metavar="ORDNER", type=Path, default=Path("output"), help="sonst output")
    add("--format", metavar="docx,pdf", type=_formats, help="sonst beide")
    add("--force", action="store_true", help="überschreibt Dateien mit anderem Inhalt")
    return parser


def _find_conflict(arguments: Namespace) -> str | None:
    has_orders = arguments.command in ("build", "batch") or getattr(arguments, "order", None)
    if arguments.set and not has_orders:
        return "--set gilt nur für einen Auftrag oder eine Liste."
    if not hasattr(arguments, "document"):
        return None
    if arguments.command == "build" and not arguments.order and arguments.mode != "blanko":
        return "Es fehlt: AUFTRAG"
    from vertragsgen.cli.inputs import job_arguments
    from vertragsgen.service.arguments import make_job

    is_sent = arguments.command == "batch" and (arguments.print or arguments.email)
    try:
        make_job(**job_arguments(arguments), needs_pdf=is_sent)
    except VertragsgenError as error:
        return error.findings[0].message
    return None


def _day(text: str) -> date:
    try:
        return parse_date(text)
    except BadValueError as error:
        raise ArgumentTypeError(f"{error.text} {error.mend}") from None


def _count(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 4 and int(text) > 0):
        raise ArgumentTypeError("Geben Sie eine ganze Zahl von 1 bis 999 an.")
    return int(text)


def _assignment(text: str) -> str:
    if not all(step.strip() for step in text.partition("=")[0].split(".")) or "=" not in text:
        raise ArgumentTypeError("Schreiben Sie feld=wert, etwa objekt.leistung_kw=18.")
    return text


def _formats(text: str) -> tuple[str, ...]:
    words = {word.strip().lower() for word in text.split(",")}
    if not words <= {*FORMATS}:
        raise ArgumentTypeError("Möglich sind docx, pdf und docx,pdf.")
    return tuple(sorted(words))
