"""Invented customers of the `contracting` example, each with other data and options."""

import csv
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

PROJECT = Path(__file__).parent.parent / "examples" / "contracting"
OPTIONS = {
    "endschaft": ("ausbau", "bauteile"),
    "raeume": ("unentgeltlich", "miete"),
    "dienstbarkeit": ("ja", "nein"),
    "anschlusskostenbeitrag": ("einmalzahlung", "raten", "keiner"),
    "erstbefuellung": ("lieferant", "kunde"),
    "maschinenbruch": ("ja", "nein"),
    "zahlung": ("lastschrift", "ueberweisung"),
}
_NAMES = ("Muster", "Beispiel", "Probe", "Vorlage", "Schablone", "Platzhalter", "Entwurf")

Row = dict[str, str]


def rows(count: int) -> Iterator[Row]:
    """By the full names of order fields. The same count gives the same rows."""
    random = Random(1)
    for number in range(1, count + 1):
        name, kw = random.choice(_NAMES), random.randint(30, 400)
        options = {option: random.choice(values) for option, values in OPTIONS.items()}
        contributes = options["anschlusskostenbeitrag"] != "keiner"
        yield {
            "vertragsnummer": f"B-{number:05}",
            "datum": str(date(2027, 1, 4) + timedelta(random.randrange(60))),
            "lieferbeginn": f"2027-{random.randint(7, 12):02}-01",
            "kunde.firma": f"Wohnbau {name} & Söhne {number} GmbH",
            "kunde.vertreter": f"Geschäftsführerin Kim {random.choice(_NAMES)}",
            "kunde.strasse": f"{random.choice(_NAMES)}straße {random.randint(1, 199)}",
            "kunde.plz": f"{random.randint(1000, 99999):05}",
            "kunde.ort": f"{random.choice(_NAMES)}stadt",
            "objekt.leistung_kw": str(kw),
            "objekt.waermebedarf_kwh": str(kw * random.randint(1500, 2100)),
            "optionen.eigentumsart": "alleineigentum",
            **{f"optionen.{option}": value for option, value in options.items()},
            "preise.baukostenzuschuss": str(kw * 250) * contributes,
            "preise.hausanschluss": str(random.randint(60, 240) * 100) * contributes,
            "angaben.grundstuecke.1.amtsgericht": "Musterstadt",
            "angaben.grundstuecke.1.bezirk": f"{name}feld",
            "angaben.grundstuecke.1.blatt": str(random.randint(100, 9999)),
            "angaben.grundstuecke.1.flur": str(random.randint(1, 30)),
            "angaben.grundstuecke.1.flurstuecke": f"{random.randint(1, 400)}/2",
        }


def as_order(row: Row) -> dict[str, Any]:
    order: dict[str, Any] = {}
    for path, value in row.items():
        *groups, name = path.split(".")
        holder = order
        for group in groups:
            holder = holder.setdefault(group, {})
        holder[name] = value
    return order


def write_list(path: Path, count: int) -> Path:
    return write_rows(path, rows(count))


def write_rows(path: Path, table: Iterator[Row]) -> Path:
    first = next(table)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(first), delimiter=";")
        writer.writeheader()
        writer.writerow(first)
        writer.writerows(table)
    return path
