import pickle
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.tables.lists import CLEAN, ORDERS, orders, read, refusal, rules
from vertragsgen import limits
from vertragsgen.findings import Finding

QUOTED = "".join(
    ",".join(f'"{cell}"' for cell in line.split(";")) + "\n" for line in CLEAN.splitlines()
)
HEAD, FIRST, SECOND = CLEAN.splitlines(keepends=True)
ORDINARY = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "cp1252": CLEAN.encode("cp1252"),
    "utf-16 with tabs": CLEAN.replace(";", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "commas": QUOTED,
    "sep line": "sep=|\n" + CLEAN.replace(";", "|"),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "titles": "Kunden, Netz Nord, 2027\nStand, vorläufig\n\n" + CLEAN,
    "heading of two lines": "Kunden;2027\n" + CLEAN.replace("Leistung (kW)", '"Leistung\n(kW)"'),
    "empty rows": HEAD + ";;;;;;;;\n\n" + FIRST + "\n" + SECOND + ";;\n",
    "spaces": QUOTED.replace('","', '" , "'),
    "capitals": HEAD.upper() + FIRST + SECOND,
    "separator after all lines": CLEAN.replace("\n", ";\n"),
    "separator after the headings": CLEAN.replace("\n", ";\n", 1),
    "separator after the rows": HEAD + (FIRST + SECOND).replace("\n", ";\n"),
    "comma after the rows": QUOTED.replace("\n", ",\n").replace(",\n", "\n", 1),
    "two files in one": HEAD + FIRST + "\ufeff" + HEAD + SECOND,
    "kept as text": CLEAN.replace("01067", '="01067"'),
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_gives_the_orders_of_a_clean_one(tmp_path, content):
    customers = read(tmp_path, content)
    assert orders(customers) == ORDERS
    assert not customers.findings
    assert not any(row.findings for row in customers)


def test_a_zipped_list_is_read(tmp_path):
    with ZipFile(packed := BytesIO(), "w") as archive:
        archive.writestr("kunden.csv", CLEAN)
    assert orders(read(tmp_path, packed.getvalue())) == ORDERS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp850") for name in ("Müller", "Bär", "Köhler", "Hauptstraße")),
        *((name, "mac_roman") for name in ("Müller", "Bär", "Köhler", "Weiß")),
        ("Łukasz", "cp1250"),
        ("Иванов", "cp1251"),
        ("王小明", "gbk"),
    ],
)
def test_a_code_page_that_would_garble_a_name_is_refused(tmp_path, name, encoding):
    (finding,) = refusal(tmp_path, f"Name\n{name}\n".encode(encoding))
    assert (finding.rule, finding.line) == ("zeichensatz", 2)


def test_windows_letters_are_not_taken_for_another_code_page(tmp_path):
    names = ["Hašek", "Šimon", "Größe", "D’Amato", "Haus „Öz“"]
    customers = read(tmp_path, "\n".join(["Name", *names]).encode("cp1252"))
    assert [order["kunde"]["nachname"] for order in orders(customers)] == names


def test_a_file_in_two_encodings_is_refused(tmp_path):
    content = "Name\nRené\n".encode() + "Bär\n".encode("cp1252")
    assert refusal(tmp_path, content)[0].rule == "zeichensatz"


def test_lines_count_as_the_spreadsheet_shows_them(tmp_path):
    content = 'sep=;\nTitel der Liste\nName;Sondervereinbarungen\nA;"eins\nzwei, drei"\n\nB;\n'
    first, second = read(tmp_path, content)
    assert (first.line, second.line) == (3, 5)
    assert first.data["sondervereinbarungen"] == ["eins", "zwei, drei"]


@pytest.mark.parametrize("row", ["B;Hof;1;Ort", "B;Ort", "B;Hof;1;", "B;"])
def test_a_row_with_too_many_or_too_few_cells_gives_no_data_and_stops_nothing(tmp_path, row):
    first, bad, last = read(tmp_path, f"Name;Straße;Ort\nA;Weg 1;X\n{row}\nC;Weg 3;Z\n")
    assert (bad.line, bad.data, rules(bad)) == (3, {}, ["zeile-verschoben"])
    assert (first.data["kunde"]["ort"], last.data["kunde"]["ort"]) == ("X", "Z")


@pytest.mark.parametrize("count", [1, 3])
def test_a_decimal_comma_between_commas_is_not_read_as_two_cells(tmp_path, count):
    rows = read(tmp_path, "Name,Leistung,Wohnfläche\n" + "A,14,5,\n" * count)
    assert [rules(row) for row in rows] == [["zeile-verschoben"]] * count


@pytest.mark.parametrize("third", ["C;Z", 'C";Z', '"C";Z', 'C;Z"'])
def test_an_open_quote_swallows_no_row(tmp_path, third):
    rows = list(read(tmp_path, f'Name;Ort\n"A;X\nB;Y\n{third}\n'))
    assert [row.line for row in rows] == [2, 3, 4]
    assert rules(rows[0]) == ["anfuehrungszeichen"]
    assert rows[1].data == {"kunde": {"nachname": "B", "ort": "Y"}}


def test_quotes_inside_a_name_stay(tmp_path):
    customers = read(tmp_path, 'Firma;Ort\n"Sonne" GmbH;X\n"Hof ""Eiche""; Süd";Y\n')
    assert [o["kunde"]["firma"] for o in orders(customers)] == ['"Sonne" GmbH', 'Hof "Eiche"; Süd']


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        ("", "liste-leer"),
        ("Name;Ort\n", "liste-leer"),
        ("Meier;Musterstadt\n", "ueberschriften"),
        ("Name;PLZ;Ort\nA;12345;X\nOrt;PLZ;Name\nY;12345;B\n", "ueberschriften"),
        ("Name;PLZ;Ort\nA;12345;X\nVorname;Ort;PLZ;Name\nB;Y;12345;B\n", "ueberschriften"),
        (CLEAN.encode().decode("cp1252", "replace"), "zeichensatz"),
        ("<html><table><tr><td>Name", "datei"),
        (b"PK\x03\x04 abgebrochen", "datei"),
        (b"\xd0\xcf\x11\xe0 abgebrochen", "datei"),
    ],
)
def test_a_file_that_is_no_single_list_is_refused(tmp_path, content, rule):
    (finding,) = refusal(tmp_path, content)
    assert (finding.rule, finding.file) == (rule, str(tmp_path / "kunden"))


def test_a_customer_sorted_above_the_headings_is_reported(tmp_path):
    (finding,) = read(tmp_path, FIRST + HEAD + SECOND).findings
    assert (finding.rule, finding.level, finding.line) == ("zeile-ignoriert", "warnung", 1)


def test_rows_and_columns_that_are_not_read_are_reported(tmp_path):
    customers = read(tmp_path, "Lfd;Name;\n1;A;verzogen\n2;;\n")
    assert len(customers) == len(list(customers)) == 1
    assert [f.text.rpartition(" ")[2] for f in customers.findings] == ["„Lfd“.", "C.", "3."]


def test_a_row_of_totals_is_no_customer(tmp_path):
    customers = read(tmp_path, "Name;Ort;Leistung\nTotal;X;18\nSumme:;;18 kWh/a\n")
    assert ([row.line for row in customers], rules(customers)) == ([2], ["zeile-ignoriert"])


def test_a_long_cell_spoils_only_its_row(tmp_path):
    long, short = read(tmp_path, f"Name\n{'a' * (limits.TEXT_LENGTH + 1)}\nB\n")
    assert (rules(long), rules(short)) == (["grenze"], [])


def test_a_list_is_read_again_without_its_file_and_its_rows_can_be_pickled(tmp_path):
    customers = read(tmp_path, CLEAN)
    (tmp_path / "kunden").unlink()
    assert len(customers) == 2
    assert pickle.loads(pickle.dumps(list(customers))) == list(customers)


def test_a_later_finding_gets_file_line_and_column(tmp_path):
    _, row = read(tmp_path, CLEAN)
    found = row.locate(Finding("plz", "Falsch.", field="kunde.plz"))
    assert (found.text, found.line, found.file) == ("Spalte „PLZ“: Falsch.", 3, row.file)
    assert row.locate(found) == found
    assert row.locate(Finding("feld-fehlt", "Fehlt.", field="datum")).text == "Fehlt."
