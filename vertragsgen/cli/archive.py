"""The commands below `vertragsgen archive`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from vertragsgen.cli.output import Output, format_counts
from vertragsgen.cli.projects import require_project
from vertragsgen.cli.row_findings import RowFindings
from vertragsgen.findings import has_errors
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.numbers import format_euro, format_number
from vertragsgen.service.archive import STATUS_WORDS, SUFFIXES, FilingResults

_PAGE = 50
_OUTCOMES = {"abgelegt": "abgelegt", "unveraendert": "unverändert", "abgelehnt": "abgelehnt"}
_COLUMNS = {
    "vertragsnummer": "Nummer",
    "kunde": "Kunde",
    "status": "Stand",
    "laufzeit_bis": "Laufzeit bis",
    "vertragsende": "Frühestes Ende",
    "kuendigung_bis": "Kündigung bis",
    "naechste_anpassung": "Anpassung",
    "leistung_kw": "kW",
    "jahreskosten": "Brutto im Jahr",
}


def run_archive_add(arguments: Namespace, output: Output) -> int:
    archive = require_project(arguments).archive
    return _show_filed(archive.add(*arguments.paths, scan=arguments.scan), output)


def run_archive_import(arguments: Namespace, output: Output) -> int:
    archive = require_project(arguments).archive
    return _show_filed(archive.import_list(arguments.source, values=arguments.set), output)


def run_archive_list(arguments: Namespace, output: Output) -> int:
    if arguments.out and arguments.out.suffix.lower() not in SUFFIXES:
        arguments.parser.error(f"--out nennt eine Datei mit der Endung {', '.join(SUFFIXES)}.")
    archive = require_project(arguments).archive
    page = {"offset": (arguments.page - 1) * _PAGE, "limit": _PAGE} if arguments.page else {}
    overview = archive.overview(arguments.on, search=arguments.search, **page)
    if arguments.out:
        output.show_files([overview.save(arguments.out, force=arguments.force)], overview.findings)
    elif output.as_json:
        output.json_list(
            "vertraege",
            overview,
            lambda: {
                "stichtag": overview.day,
                "anzahl": archive.count(arguments.search),
                "summen": overview.totals,
                "befunde": [finding.to_json() for finding in overview.findings],
            },
        )
    else:
        rows = [[_cell(row, name) for name in _COLUMNS] for row in overview]
        totals = [_cell(overview.totals, name) for name in ("leistung_kw", "jahreskosten")]
        output.line(f"Verträge am {format_short_date(overview.day)}\n")
        last = ["Summe in Kraft", *[""] * (len(_COLUMNS) - 3), *totals]
        output.long_table([*_COLUMNS.values()], [*rows, last], right=(7, 8))
        output.line(f"\n{len(rows)} von {archive.count(arguments.search)} Verträgen.")
        output.show_findings(overview.findings)
    return int(has_errors(overview.findings))


def run_archive_show(arguments: Namespace, output: Output) -> None:
    contract = require_project(arguments).archive.show(arguments.number, arguments.on)
    if output.as_json:
        output.json(contract)
        return
    labels = _COLUMNS | {"objekt": "Objekt", "lieferbeginn": "Lieferbeginn", "vertrag": "Vertrag"}
    for name, label in (labels | {"abgeloest_durch": "Abgelöst durch"}).items():
        if text := _cell(contract, name):
            output.line(f"{label + ':':16}{text}")
    for document in contract["dokumente"]:
        notes = ["aus einer Liste übernommen"] * document["uebernommen"] + document["aendert"]
        notes += [f"Ende am {_cell(document, 'vertragsende')}"] if document["vertragsende"] else []
        title = f"{_cell(document, 'datum') or '–':12}{document['dokument']}"
        output.line(f"\n{title} ({', '.join(notes)})" if notes else f"\n{title}")
        output.line("\n".join(f"{'':12}{path}" for path in document["dateien"]))
    for finding in contract["befunde"]:
        output.remark(finding["text"])


def run_archive_verify(arguments: Namespace, output: Output) -> int:
    findings = require_project(arguments).archive.verify()
    if output.as_json:
        output.json({}, findings)
    else:
        output.line("\n".join((*map(str, findings), f"Geprüft: {format_counts(findings)}.")))
    return int(has_errors(findings))


def run_archive_remove(arguments: Namespace, output: Output) -> None:
    findings = require_project(arguments).archive.remove(arguments.number)
    if output.as_json:
        output.json({"geloescht": arguments.number}, findings)
    else:
        output.show_findings(findings)
        output.line(f"{arguments.number} ist aus dem Archiv gelöscht.")
        output.line("Kopien in Ausgabeordnern, Listen und Sicherungen löschen Sie bitte selbst.")


def _show_filed(results: FilingResults, output: Output) -> int:
    counts = Counter[str](result.status for result in results)
    findings = [finding for result in results for finding in result.findings]
    if output.as_json:
        output.json(
            {status: counts[status] for status in _OUTCOMES}, (*results.findings, *findings)
        )
    else:
        output.show_findings(results.findings)
        for line in RowFindings.of(findings).format_lines():
            output.remark(line)
        output.line(
            ", ".join(f"{counts[status]} {word}" for status, word in _OUTCOMES.items()) + "."
        )
    return int(counts["abgelehnt"] > 0)


def _cell(row: Mapping[str, Any], name: str) -> str:
    value = row.get(name)
    if isinstance(value, dict):
        return format_euro(value["brutto"])
    if isinstance(value, date | Decimal):
        return format_short_date(value) if isinstance(value, date) else format_number(value)
    return STATUS_WORDS[str(value)] if name == "status" else str(value or "")
