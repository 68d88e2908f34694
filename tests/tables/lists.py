"""Writes small customer lists and reads them back."""

from datetime import date
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from vertragsgen.findings import VertragsgenError
from vertragsgen.inputs.field_types import describe_model
from vertragsgen.inputs.order import OrderFields
from vertragsgen.tables.customers.fields import list_column_fields
from vertragsgen.tables.customers.reading import read_customer_list
from vertragsgen.tables.customers.settings import ListSettings

FILES = Path(__file__).parent / "files"
SHEET = "xl/worksheets/sheet1.xml"
ORDER_FIELDS = list_column_fields(dict(describe_model(OrderFields, None)))
FIELDS = ORDER_FIELDS | {
    "optionen.endschaft": "text",
    "optionen.dienstbarkeit": "yes_no",
    "optionen.versorgung": "choices",
    "angaben.zinssatz": "number",
    "angaben.deckung": "number",
    "angaben.flurstueck": "text",
    "angaben.grundstuecke.*.blatt": "text",
    "preise.grundpreis": "number",
}
CLEAN = (
    "Vertragsnummer;Anrede;Vorname;Nachname;Straße;PLZ;Ort;Leistung (kW);Lieferbeginn\n"
    "W-1;Frau;Jördis;Müßig;Erlenweg 1a;01067;Musterstadt;14,5;01.10.2027\n"
    "W-2;Herr;Émile;Bär;Am Anger 7;99998;Beispielhausen;1200;13.11.2027\n"
)
ORDERS = [
    {
        "vertragsnummer": "W-1",
        "lieferbeginn": date(2027, 10, 1),
        "kunde": {
            "anrede": "Frau",
            "vorname": "Jördis",
            "nachname": "Müßig",
            "strasse": "Erlenweg 1a",
            "plz": "01067",
            "ort": "Musterstadt",
        },
        "objekt": {"leistung_kw": Decimal("14.5")},
    },
    {
        "vertragsnummer": "W-2",
        "lieferbeginn": date(2027, 11, 13),
        "kunde": {
            "anrede": "Herr",
            "vorname": "Émile",
            "nachname": "Bär",
            "strasse": "Am Anger 7",
            "plz": "99998",
            "ort": "Beispielhausen",
        },
        "objekt": {"leistung_kw": Decimal(1200)},
    },
]


def open_list(path, **settings):
    return read_customer_list(path, ListSettings.model_validate(settings), FIELDS)


def saved(folder, content):
    path = folder / "kunden"
    if isinstance(content, Workbook):
        content.save(path)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, content, **settings):
    return open_list(saved(folder, content), **settings)


def orders(customers):
    return [row.data for row in customers]


def rules(holder):
    return [finding.rule for finding in holder.findings]


def refusal(folder, content, **settings):
    with pytest.raises(VertragsgenError) as raised:
        read(folder, content, **settings)
    return raised.value.findings


def workbook(*rows, **number_formats):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for reference, number_format in number_formats.items():
        book.active[reference].number_format = number_format
    return book


def edited(path, member, old, new):
    with ZipFile(path) as source, ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as target:
        assert old in source.read(member)
        for name in source.namelist():
            content = source.read(name)
            changed = content.replace(old, new, 1) if name == member else content
            target.writestr(name, changed, compresslevel=1)
    return packed.getvalue()


def ods_with(row):
    """`files/fallen.ods` with one more row, below its last customer."""
    rest = b'<table:table-row table:style-name="ro1" table:number-rows-repeated='
    return edited(FILES / "fallen.ods", "content.xml", rest, row + rest)


def traps_workbook():
    """`files/fallen.*` are this workbook, saved by LibreOffice."""
    book = workbook(
        ["Kundenliste Musternetz"],
        [],
        ["Name", "PLZ", "Ort", "Leistung", "Lieferbeginn", "angaben.zinssatz", "Vertragsnummer"],
        ["Müßig", 1067, "Musterstadt", 14.5, date(2027, 10, 1), 0.045, 7],
        ["Bär", 99998, None, "=1/0"],
        ["Fuchs", None, None, "=6*3", None, '=""'],
        ["Igel", None, None, date(2027, 5, 14)],
        B4="00000",
        F4="0.0%",
        G4='"W-"0000',
    )
    book.active.merge_cells("C4:C5")
    book.active.row_dimensions[6].hidden = True
    hidden = book.create_sheet("Alt")
    hidden.append(["Name", "Ort"])
    hidden.sheet_state = "hidden"
    return book
