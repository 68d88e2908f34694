import csv
import time
from datetime import date, datetime, timedelta
from decimal import Decimal, localcontext
from io import BytesIO

import icalendar
import openpyxl
import pytest

from vertragsgen.archive.exports import Totals, export_overview
from vertragsgen.findings import VertragsgenError

DAY = date(2031, 3, 1)
SUPPLIER = "Wärme & Licht eG"
ODD_TEXTS = ["=1+1", "+49 30", "@SUM(A1)", "{=A1}", "<r><t>x</r>", "https://example.org", "0012"]


def amounts(*values):
    return dict(zip(("netto", "ust", "brutto"), map(Decimal, values), strict=True))


def row(number, **changes):
    return {
        "vertragsnummer": number,
        "kunde": "Gerda Beispiel",
        "objekt": "Lindenweg 1, 12345 Musterdorf",
        "vertrag": "Wärmeliefervertrag",
        "status": "laufend",
        "in_kraft": True,
        "lieferbeginn": date(2027, 10, 1),
        "laufzeit_bis": date(2037, 9, 30),
        "vertragsende": date(2037, 9, 30),
        "kuendigung_bis": date(2036, 12, 31),
        "naechste_anpassung": date(2032, 1, 1),
        "leistung_kw": Decimal("14.125"),
        "waermebedarf_kwh": Decimal(18000),
        "jahreskosten": amounts("2000.10", "380.02", "2380.12"),
        "abschlag": amounts("166.39", "31.61", "198"),
        "abschlaege": 12,
        "warmwasser_m3": None,
        "tarif": None,
    } | changes


ROWS = [
    row("W-1"),
    row("W-2", status="gekuendigt", vertragsende=date(2031, 9, 30), naechste_anpassung=None),
    row("W-3", status="beendet", in_kraft=False),
    row("W-4", status="vor_lieferbeginn", lieferbeginn=date(2031, 10, 1), jahreskosten=None),
    dict.fromkeys(row("")) | {"vertragsnummer": "V-1", "status": "vorvertrag", "in_kraft": False},
]


def export(suffix, rows=ROWS, day=DAY):
    return export_overview(iter(rows), day, suffix, SUPPLIER)


def read_sheet(rows=ROWS, cached=True):
    return openpyxl.load_workbook(BytesIO(export(".xlsx", rows)), data_only=cached).active


def read_csv(rows=ROWS):
    return list(csv.reader(export(".csv", rows).decode("utf-8-sig").splitlines(), delimiter=";"))


def read_events(rows=ROWS, day=DAY):
    return icalendar.Calendar.from_ical(export(".ics", rows, day)).walk("VEVENT")


def test_totals_count_all_and_add_up_those_in_force():
    totals = Totals()
    with localcontext(prec=3):
        for each in ROWS:
            totals.add(each)
    once = ("vorvertrag", "vor_lieferbeginn", "laufend", "gekuendigt", "beendet")
    assert totals.to_json() == {
        "anzahl": 5,
        "status": dict.fromkeys(once, 1) | {"abgeloest": 0},
        "in_kraft": 3,
        "leistung_kw": Decimal("42.375"),
        "waermebedarf_kwh": 54000,
        "jahreskosten": amounts("4000.20", "760.04", "4760.24"),
        "ohne_preis": 1,
    }


def test_the_workbook_has_real_dates_and_amounts_and_right_totals():
    sheet = read_sheet()
    head, first, *_, gap, total, note = sheet.values
    cells = dict(zip(head, first, strict=True))
    assert cells["Kündigung bis"] == datetime(2036, 12, 31)
    assert (cells["Jahreskosten brutto (€)"], cells["Leistung (kW)"]) == (2380.12, 14.125)
    assert (sheet["E3"].value, sheet["L2"].number_format) == ("gekündigt", "#,##0.000")
    assert not any(gap)
    assert (total[5], *total[11:16]) == (3, 42.375, 54000, 4000.2, 760.04, 4760.24)
    assert note[1] == "davon 1 ohne Jahreskosten"
    assert read_sheet(cached=False)["P8"].value == '=SUMIF($F$2:$F$6,"ja",$P$2:$P$6)'
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("C2", "A1:V6")
    assert (sheet.title, sheet.page_setup.orientation) == ("Verträge am 01.03.2031", "landscape")


def test_the_csv_is_for_german_excel():
    assert export(".csv").startswith(b"\xef\xbb\xbfVertragsnummer;Kunde;")
    assert ";".join(read_csv()[1][4:]) == (
        "laufend;ja;01.10.2027;30.09.2037;30.09.2037;31.12.2036;01.01.2032;"
        "14,125;18000;2000,10;380,02;2380,12;166,39;31,61;198,00;12;;"
    )
    assert read_csv()[5] == ["V-1", "", "", "", "Vorvertrag", "nein", *[""] * 16]


def test_customer_text_stays_text():
    rows = [row("W-1", kunde=text) for text in [*ODD_TEXTS, "a\x00\udcff\nb"]]
    cells = read_sheet(rows, cached=False)["B"][1 : len(rows) + 1]
    assert [cell.value.strip() for cell in cells] == [*ODD_TEXTS, "a b"]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    assert [line[1] for line in read_csv(rows)[1:4]] == ["'=1+1", "'+49 30", "'@SUM(A1)"]


def test_the_calendar_has_the_deadlines_that_matter():
    events = read_events()
    assert [(event.start, event["SUMMARY"]) for event in events] == [
        (date(2036, 12, 31), "Kündigungsfrist endet: W-1, Gerda Beispiel"),
        (date(2031, 9, 30), "Vertragsende: W-2, Gerda Beispiel"),
        (date(2031, 10, 1), "Lieferbeginn: W-4, Gerda Beispiel"),
        (date(2036, 12, 31), "Kündigungsfrist endet: W-4, Gerda Beispiel"),
        (date(2032, 1, 1), "Preisanpassung: 2 Verträge"),
    ]
    assert {event.end - event.start for event in events} == {timedelta(days=1)}
    assert len({event["UID"] for event in events}) == 5
    assert "zum 30.09.2037" in events[0]["DESCRIPTION"]


def test_an_event_keeps_its_uid_when_its_day_moves():
    old = read_events()[0]
    new = read_events([row("W-1", kunde="Erbe", kuendigung_bis=date(2041, 12, 31))], date.max)[0]
    assert new["UID"] == old["UID"]
    assert new["SEQUENCE"] > old["SEQUENCE"]


def test_calendar_text_is_escaped_and_folded():
    name = "Müller; Söhne, \\ " + "ä€" * 60
    rows = [row("W-1", kunde=f"{name}\r\nEND:VEVENT")]
    assert read_events(rows)[0]["SUMMARY"] == f"Kündigungsfrist endet: W-1, {name} END:VEVENT"
    lines = export(".ics", rows).split(b"\r\n")
    assert max(len(line.decode().encode()) for line in lines) <= 75


def test_an_empty_overview_gives_valid_files():
    assert (len(read_csv([])), read_events([]), read_sheet([])["P4"].value) == (1, [], 0)
    assert icalendar.Calendar.from_ical(export(".ics", [])).subcomponents


def test_equal_input_gives_equal_bytes():
    first = [export(suffix) for suffix in (".xlsx", ".csv", ".ics")]
    time.sleep(2)  # A ZIP file counts time in steps of two seconds.
    assert [export(suffix) for suffix in (".XLSX", ".CSV", ".ICS")] == first


def test_another_suffix_is_refused():
    with pytest.raises(VertragsgenError, match=r"„\.pdf“.*\.xlsx"):
        export(".pdf")
