"""Past a limit a file is refused, in a process that has little memory and time."""

import json
import subprocess
import sys
from io import BytesIO
from struct import pack
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from tests.tables.lists import CLEAN, FILES, SHEET, edited, ods_with, refusal
from vertragsgen import limits

LONG = 2 * limits.TABLE_RECORD_LENGTH
READER = """
import json, resource, sys
from pathlib import Path
from vertragsgen import VertragsgenError
from vertragsgen.inputs.field_types import describe_model
from vertragsgen.inputs.order import OrderFields
from vertragsgen.tables.customers.fields import list_column_fields
from vertragsgen.tables.customers.reading import read_customer_list
from vertragsgen.tables.customers.settings import ListSettings

resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
refusals, fields = {}, list_column_fields(dict(describe_model(OrderFields, None)))
for path in Path(sys.argv[1]).iterdir():
    try:
        read_customer_list(path, ListSettings(), fields)
    except VertragsgenError as error:
        refusals[path.name] = error.findings[0].text
print(json.dumps(refusals))
"""


def xlsx(content, before=b"</sheetData>"):
    return edited(FILES / "fallen.xlsx", SHEET, before, content + before)


def ods(rows, columns, text=b""):
    row = (
        b'<table:table-row table:number-rows-repeated="%d"><table:table-cell '
        b'table:number-columns-repeated="%d" office:value-type="percentage" office:value="1">'
        b"<text:p>%s</text:p></table:table-cell></table:table-row>"
    ) % (rows, columns, text)
    return ods_with(row)


def zipped(content, declared=None, copies=1):
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(copies):
            archive.writestr(f"{number}.csv", content)
    size = pack("<I", len(content))
    return packed.getvalue().replace(size, pack("<I", declared)) if declared else packed.getvalue()


def excesses():
    """By name, a file and a part of its refusal."""
    cells, columns = limits.TABLE_CELLS, limits.TABLE_COLUMNS
    return {
        "far cell": (xlsx(b'<row><c r="XFD1048576"><v>1</v></c></row>'), "5.000.000 Zellen"),
        "many cells": (xlsx(b"<c></c>" * (cells + 1)), "Zellen"),
        "long cell": (xlsx(b"<c><v>" + b"1" * LONG + b"</v></c>"), "Zeichen"),
        "deep xml": (xlsx(b"<a>" * 20_000 + b" " * LONG + b"</a>" * 20_000), "beschädigt"),
        "entity": (xlsx(b'<!DOCTYPE w [<!ENTITY a "b">]>', b"<worksheet"), "beschädigt"),
        "repeated cells": (ods(999_999, 9999), "Zellen"),
        "repeated text": (ods(1000, 1000, b"a" * 200), "Text"),
        "repeated spaces": (ods(1, 1, b'<text:s text:c="2000000000"/>'), "Text"),
        "zip bomb": (zipped(CLEAN.encode(), limits.UNPACKED_BYTES + 1), "entpackte"),
        "understated size": (zipped(CLEAN.encode() * 99, 10), "beschädigt"),
        "zipped text": (zipped(CLEAN.encode(), limits.DATA_FILE_BYTES + 1), "Text"),
        "many parts": (zipped(b"", copies=limits.TABLE_PARTS + 1), "Teildateien"),
        "many lines": (b"Name" + b"\n" * (limits.TABLE_LINES + 1), "Zeilen"),
        "many separators": ((b"Name" + b";" * 1000 + b"\n") * (cells // 999), "Zellen"),
        "many columns": (b"Name" + b";" * columns + b"\nA", "16.384 Spalten"),
        "many headings": (b"Name" + b";x" * limits.LIST_COLUMNS + b"\nA", "1.000 Spalten"),
        "long line": (b'Name\n"' + b"a" * LONG + b"\nB", "Zeichen"),
        "deep json": (b"[" * 100_000, "verschachtelt"),
        "long json": (b'[{"Name": [' + b"1," * 4 * LONG + b"1]}]", "Zeichen"),
        "long json line": (b'{"Name": [' + b"1," * 4 * LONG + b"1]}", "Zeichen"),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_each_excess_is_refused_with_its_cause(tmp_path):
    cases = excesses()
    for name, (content, _) in cases.items():
        (tmp_path / name).write_bytes(content)
    refusals = json.loads(subprocess.check_output([sys.executable, "-c", READER, tmp_path]))
    unexplained = {
        name: refusals.get(name)
        for name, (_, cause) in cases.items()
        if cause not in refusals.get(name, "")
    }
    assert unexplained == {}


@pytest.mark.parametrize("content", [CLEAN, '[{"Name": "A"}, {"Name": "B"}]'])
def test_the_number_of_customers_is_limited(tmp_path, monkeypatch, content):
    monkeypatch.setattr(limits, "TABLE_ROWS", 1)
    assert refusal(tmp_path, content)[0].rule == "grenze"
