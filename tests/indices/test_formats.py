from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.indices import samples
from tests.indices.samples import saved
from tests.tables.fuzzing import damaged_copies
from tests.tables.lists import workbook
from vertragsgen.findings import VertragsgenError
from vertragsgen.pricing.indices import read_index_file

MONTHS = {"2023-12": "101.5", "2024-01": "102.0"}
TOTAL = {"PREIS1": MONTHS}
GOODS = {"CC13-0451": {"2023-12": "201.5"}, "CC13-0455": MONTHS}


def zipped(text):
    with ZipFile(packed := BytesIO(), "w") as archive:
        archive.writestr("61111-0002_en_flat.csv", "\ufeff" + text)
    return packed.getvalue()


FORMATS = {
    "own": (samples.OWN, {"holz": MONTHS | {"2024-Q1": "103"}}, True),
    "old table": (samples.TABLE_OLD, TOTAL, False),
    "new table": (samples.TABLE_NEW.encode("utf-8-sig"), TOTAL, True),
    "more titles": (samples.TABLE_NEW.replace("land;", "land\nOriginalwerte;"), TOTAL, True),
    "capitals": (samples.TABLE_OLD.replace("Consumer price", "CONSUMER PRICE"), TOTAL, False),
    "columns": (samples.SERIES_IN_COLUMNS.encode("latin-1"), GOODS, False),
    "rows": (samples.SERIES_IN_ROWS, GOODS, True),
    "old flat": (samples.FLAT_OLD, GOODS, True),
    "new flat": (zipped(samples.FLAT_NEW), TOTAL, True),
}


def values(path):
    return {series.code: series.to_data()["werte"] for series in read_index_file(path)}


@pytest.mark.parametrize(("content", "expected", "has_flags"), FORMATS.values(), ids=FORMATS)
def test_each_format_gives_the_same_codes_and_values(tmp_path, content, expected, has_flags):
    path = saved(tmp_path, content)
    last = read_index_file(path)[-1].to_data()
    assert values(path) == expected
    assert (last["basis"], last["vorlaeufig"]) == ("2020=100", ["2024-01"] if has_flags else [])


def test_an_xlsx_download_with_merged_heads_is_read(tmp_path):
    book = workbook(
        ["Verbraucherpreisindex: Deutschland, Monate"],
        ["Verbraucherpreisindex (2020=100)"],
        ["Verwendungszwecke des Individualkonsums", None, 2023, "2024"],
        [None, None, "Dezember", "Januar", "Februar"],
        ["CC13-0455", "Fernwärme", 101.5, 102, 102.1],
        ["______________"],
    )
    for cells in ("A1:E1", "A2:E2", "A3:B4", "D3:E3"):
        book.active.merge_cells(cells)
    book.save(path := tmp_path / "index.xlsx")
    assert values(path) == {"CC13-0455": {"2023-12": "101.5", "2024-01": "102", "2024-02": "102.1"}}
    assert read_index_file(path)[0].name == "Fernwärme"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Tabelle: 61111-0001\n;Verbraucherpreisindex;Veränderung\n;2020=100;in (%)\n"
            "2020;100;0,5\n2021;103,0;3,0\n",
            {"PREIS1": {"2020": "100", "2021": "103.0"}},
        ),
        (
            "Index der Tarifverdienste (2020=100)\n;;;1. Quartal;2nd quarter\n"
            "WZ08-D;Energie;2023;104,0;105,0\n;;2024;106,0;...\n",
            {"WZ08-D": {"2023-Q1": "104.0", "2023-Q2": "105.0", "2024-Q1": "106.0"}},
        ),
        (
            "Index (2020=100)\n;;2023\nWest;;\nWZ08-D;Energie;104,0\nOst;;\nWZ08-D;Energie;105,0\n",
            {"WZ08-D/West": {"2023": "104.0"}, "Ost/WZ08-D": {"2023": "105.0"}},
        ),
        (
            "Tabelle: 61111-0010\nVerbraucherpreisindex: Bundesländer, Jahre\nBayern\n"
            ";Verbraucherpreisindex\n;2020=100\n2023;117,0\n",
            {"Bayern": {"2023": "117.0"}},
        ),
        (
            "Tabelle: 61111-0003\nDeutschland\nFernwärme\n"
            ";Verbraucherpreisindex\n;2020=100\n2023;138,0\n",
            {"Fernwärme": {"2023": "138.0"}},
        ),
        (
            samples.FLAT_HEAD + "62221;2023;QUART4;4. Quartal;WZ08-D;E;104,0;2020=100;VST1;A;e\n"
            "62221;2023;QUART4;4. Quartal;WZ08-D;E;105,0;2020=100;VST2;B;e\n",
            {"VST1/WZ08-D": {"2023-Q4": "104.0"}, "VST2/WZ08-D": {"2023-Q4": "105.0"}},
        ),
    ],
    ids=["years", "quarters", "subheadings", "one state", "one good", "two measures"],
)
def test_periods_and_series_are_told_apart_in_any_arrangement(tmp_path, content, expected):
    assert values(saved(tmp_path, content)) == expected


def test_an_own_file_may_have_columns_for_notes(tmp_path):
    content = "Wert,Quelle,Periode,Reihe\n101.5,Rechnung,2024-1,holz\n"
    assert values(saved(tmp_path, content)) == {"holz": {"2024-01": "101.5"}}


def test_an_own_workbook_may_show_a_currency_but_no_percent_sign(tmp_path):
    rows = (["reihe", "periode", "wert"], ["co2", 2025, 55.5])
    workbook(*rows, C2='0.00 "€/t"').save(path := tmp_path / "index.xlsx")
    assert values(path) == {"co2": {"2025": "55.5"}}
    workbook(*rows, C2="0%").save(path)
    assert faults(tmp_path, path.read_bytes()) == [(2, "wert-ungueltig")]


def faults(folder, content):
    with pytest.raises(VertragsgenError) as raised:
        read_index_file(saved(folder, content))
    return [(finding.line, finding.rule) for finding in raised.value.findings]


def test_all_faults_of_an_own_file_come_at_once(tmp_path):
    rows = [
        "a;2024-13;1",
        "a;2024;1.500",
        "a;2023;1;5",
        "a;2022",
        ";2021;1",
        "a;2020;1",
        "a;2020;2",
    ]
    assert faults(tmp_path, "\n".join(["reihe;periode;wert", *rows])) == [
        *((2, "wert-ungueltig"), (3, "zahl-mehrdeutig"), (4, "zeile-verschoben")),
        *((5, "zeile-verschoben"), (6, "wert-ungueltig"), (8, "index-widerspruch")),
    ]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("", (None, "index-format")),
        ("Name;Ort\nA;1,5\n", (None, "index-format")),
        ("reihe;periode;wert;basiss\n", (1, "wert-ungueltig")),
        ("# a;2023;1\nStand;2024\na;2024;1\nreihe;periode;wert\n", (3, "index-format")),
        ("".join(samples.FLAT_NEW.splitlines(keepends=True)[2::-2]), (1, "index-format")),
        ("reihe;periode;wert\n####;;\n#NV;2024;1\n", (3, "zelle")),
        ("reihe,periode,wert\na,2024,117,4\n", (2, "zeile-verschoben")),
        ("reihe,periode,wert,name\na,2024,117,4\n", (2, "zeile-verschoben")),
        (samples.TABLE_NEW.partition("2,0;p")[0], (8, "zeile-verschoben")),
        (samples.FLAT_OLD.partition("1,5;e;.")[0], (4, "zeile-verschoben")),
        (samples.TABLE_NEW.replace("102,0", "1O2,0"), (8, "wert-ungueltig")),
        (samples.TABLE_NEW.replace(";Dezember", ";Dezmber"), (7, "wert-ungueltig")),
    ],
)
def test_a_cut_off_or_foreign_file_is_refused(tmp_path, content, fault):
    assert faults(tmp_path, content) == [fault]


@pytest.mark.parametrize("sample", [content for content, *_ in FORMATS.values()], ids=FORMATS)
def test_a_damaged_file_gives_series_or_findings(tmp_path, sample):
    for content in damaged_copies(sample.encode() if isinstance(sample, str) else sample, 100):
        try:
            assert all(series.values for series in read_index_file(saved(tmp_path, content)))
        except VertragsgenError as error:
            assert all(finding.file and finding.mend for finding in error.findings)
