"""The usual way: one docxtpl template, and LibreOffice converting 30 files per call.

Run as `python -m benchmarks.baseline WORK LIST OUT JOBS FORMATS`. WORK holds the template and a
LibreOffice profile per job. It checks no input, and of the prices computes only the plainest.
"""

import csv
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

from babel.dates import format_date
from babel.numbers import format_decimal
from docxtpl import DocxTemplate

TEMPLATE = "vorlage.docx"
FILES_PER_CALL = 30

Row = dict[str, str]


def printed_values(row: Row) -> dict[str, str]:
    """What the template's tags print."""
    kw, kwh = Decimal(row["objekt.leistung_kw"]), Decimal(row["objekt.waermebedarf_kwh"])
    fixed = kw * Decimal("68.50")
    yearly = fixed + kwh * Decimal("0.0924")
    amounts = {"grundpreis": fixed, "jahreskosten": yearly, "abschlag": yearly / 12}
    amounts |= {f"{name}_brutto": net * Decimal("1.19") for name, net in amounts.items()}
    texts = ("vertragsnummer", "kunde.firma", "kunde.vertreter", "kunde.strasse", "kunde.plz")
    return {
        **{path.replace(".", "_"): row[path] for path in texts},
        **{name: format_decimal(value, "#,##0.00", "de") for name, value in amounts.items()},
        **{
            name: format_date(date.fromisoformat(row[name]), "d.\xa0MMMM y", "de")
            for name in ("datum", "lieferbeginn")
        },
        "leistung": f"{kw}\xa0kW",
        "waermebedarf": format_decimal(kwh, locale="de"),
    }


def fill(work: Path, out: Path, row: Row) -> Path:
    options = {name.removeprefix("optionen."): value for name, value in row.items()}
    template = DocxTemplate(work / TEMPLATE)
    template.render({**printed_values(row), "optionen": options}, autoescape=True)
    path = out / f"{row['vertragsnummer']}.docx"
    template.save(path)
    return path


def convert(profile: Path, paths: list[Path]) -> None:
    office = ["soffice", f"-env:UserInstallation={profile.absolute().as_uri()}", "--headless"]
    target = ["--convert-to", "pdf", "--outdir", str(paths[0].parent)]
    subprocess.run([*office, *target, *map(str, paths)], check=True, capture_output=True)


def work_through(work: Path, out: Path, with_pdf: bool, job: int, rows: list[Row]) -> None:
    for start in range(0, len(rows), FILES_PER_CALL):
        paths = [fill(work, out, row) for row in rows[start : start + FILES_PER_CALL]]
        if with_pdf:
            convert(work / f"profil-{job}", paths)


def main(work: str, table: str, out: str, jobs: str, formats: str) -> None:
    with Path(table).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    Path(out).mkdir()
    share = partial(work_through, Path(work), Path(out), "pdf" in formats)
    count = min(int(jobs), len(rows))
    if count == 1:
        share(0, rows)
        return
    with ProcessPoolExecutor(count) as pool:
        list(pool.map(share, range(count), (rows[job::count] for job in range(count))))


if __name__ == "__main__":
    main(*sys.argv[1:])
