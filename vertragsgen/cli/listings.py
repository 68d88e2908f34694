"""The longer texts and tables that commands print."""

from collections.abc import Iterator, Mapping
from functools import partial
from shutil import get_terminal_size
from textwrap import fill
from typing import Any

from vertragsgen.cli.output import Output
from vertragsgen.german.dates import format_date
from vertragsgen.service.clause_library import blank_entries, option_entries
from vertragsgen.service.results import PriceExplanation

EXAMPLE_STEPS = """\
Das Projekt liegt in {folder}. Lieferant, Kunden, Preise und Indexwerte darin sind erfunden.

  cd {folder}
  vertragsgen build auftrag.yaml        ein Vertrag
  vertragsgen batch kunden.csv --print  ein Serienbrief

Für echte Verträge beginnen Sie ohne erfundene Daten: vertragsgen init ORDNER --type VERTRAGSART"""
FIRST_STEPS = """\
Das Projekt liegt in {folder}. Dort nennt „vertragsgen check“ der Reihe nach, was noch fehlt.

  1. Füllen Sie in vertragsgen.yaml und tarif.yaml jede Zeile mit „nötig“ aus.
  2. Legen Sie die Indexwerte für Ihre Preisformeln in den Ordner indizes.
  3. Laden Sie die AVBFernwärmeV bei gesetze-im-internet.de als XML oder PDF herunter, und nennen
     Sie die Datei in vertragsgen.yaml unter „avbfernwaermev“.
  4. Für Verbraucher: „vertragsgen copy widerrufsbelehrung widerrufsformular“ legt beide Klauseln
     in clauses/ ab. Ersetzen Sie ihren Text durch die amtlichen Muster (Anlagen 1 und 2 zu
     Art. 246a EGBGB), und schreiben Sie „amtliches_muster: true“ in ihren Kopf.
  5. „vertragsgen build --mode blanko“ zeigt den ganzen Wortlaut. Lassen Sie ihn rechtlich prüfen.
  6. Füllen Sie auftrag.yaml aus; „vertragsgen build auftrag.yaml“ erstellt den ersten Vertrag."""
_DEADLINES = {"vertragsende": "Ende der Laufzeit", "kuendigung_bis": "Kündigung bis"}
CURRENT_DEADLINES = {
    "laufzeit_bis": "Ende der laufenden Laufzeit",
    "vertragsende": "Frühestes Vertragsende",
    "kuendigung_bis": "Kündigung dazu bis",
}
_SERIES_HEAD = ("Reihe", "Name", "Basis", "von", "bis", "Werte", "vorläufig")


def show_prices(result: PriceExplanation, output: Output) -> None:
    output.line(f"{result.report.title}\n")
    output.table(result.report.head, *result.report.groups, right=(1, 2, 3))
    output.line()
    first = result.prices["fristen"]
    current = {name: day for name, day in first.get("aktuell", {}).items() if day}
    has_moved = current and any(current.get(name) != first.get(name) for name in _DEADLINES)
    for name, label in (CURRENT_DEADLINES if has_moved else _DEADLINES).items():
        if day := (current if has_moved else first).get(name):
            output.line(f"{label}: {format_date(day)}")
    for name, steps in result.report.derivations:
        output.line("\n  ".join((f"\n{name}", *steps)))
    output.show_findings(result.findings)


def show_series(found: list[dict[str, Any]], output: Output) -> None:
    if found:
        output.table(
            _SERIES_HEAD, (row for each in found for row in _series_rows(each)), right=(5,)
        )
    else:
        output.line("Die Datei enthält noch keine Werte.")


def _series_rows(series: dict[str, Any]) -> Iterator[tuple[str, ...]]:
    """Yield one row each for the months, quarters and years that the series has."""
    by_length: dict[tuple[bool, bool], list[str]] = {}
    for period in series["werte"]:
        by_length.setdefault(("-" in period, "Q" in period), []).append(period)
    name = "" if series["name"] == series["code"] else series["name"]
    for periods in by_length.values():
        provisional = [period for period in periods if period in series["vorlaeufig"]]
        since = " bis ".join(dict.fromkeys(provisional[:1] + provisional[-1:]))
        span = (periods[0], periods[-1], str(len(periods)))
        yield (series["code"], name, series["basis"] or "", *span, since)


def list_options(listed: Mapping[str, Any]) -> Iterator[str]:
    """Yield the lines that show each clause with its options and blanks."""
    if names := listed.get("vertragsarten"):
        yield "\n  ".join(("Nennen Sie eine dieser Vertragsarten:", *names))
        return
    yield f"{listed['titel']} ({listed['vertrag']})"
    yield from _list_clauses(listed)
    if listed["dokumente"]["klauseln"]:
        yield "\nWeitere Dokumente (--document)"
        yield from _list_clauses(listed["dokumente"])


def _list_clauses(listed: Mapping[str, Any]) -> Iterator[str]:
    width = min(get_terminal_size((100, 0)).columns, 100)
    wrap = partial(fill, width=width, break_long_words=False, break_on_hyphens=False)
    groups = {"optionen": [*option_entries(listed)], "angaben": [*blank_entries(listed)]}
    for name, clause in listed["klauseln"].items():
        title = f": {clause['titel']}" if clause["titel"] else ""
        yield f"\nKlausel {name} ({clause['stelle']}){title}"
        for group, entries in groups.items():
            for entry in (e for e in entries if listed[group][e.name]["klausel"] == name):
                default = f"; Vorgabe: {entry.default}" if entry.default else ""
                head = f"  {group}.{entry.name}: {entry.answers}{default}"
                yield wrap(head, subsequent_indent=" " * 4)
                yield wrap(entry.question, initial_indent=" " * 6, subsequent_indent=" " * 6)
