import json
from decimal import Decimal

import pytest

from tests.documents import docx_text, pdf_text
from tests.mailing.office import NAMES, contents, customer, customers, errors, statuses
from tests.projects import EXAMPLE_NAMES, copy_example, refusal, write
from tests.writers.docx.word_files import word_file
from vertragsgen import Project
from vertragsgen.tables.excel_csv import encode_csv


def test_no_document_holds_another_rows_name_or_option(office):
    colours = {"rot": "ziegelrot", "blau": "himmelblau"}
    chosen = ["rot", "blau", "blau", "rot", "", "blau"]
    rows = [customer(n, optionen__farbe=colour) for n, colour in enumerate(chosen, 1)]
    assert statuses(office.run(rows, formats="docx,pdf", jobs=3)) == ["erstellt"] * 6
    for n, colour in enumerate(chosen, 1):
        stem = office.out / f"W-{n}"
        for text in (
            docx_text(stem.with_suffix(".docx").read_bytes()),
            pdf_text(stem.with_suffix(".pdf").read_bytes()),
        ):
            assert [name for name in NAMES if name in text] == [NAMES[n - 1]]
            assert [word for word in colours.values() if word in text] == [colours[colour or "rot"]]


def test_a_row_gives_the_same_bytes_as_its_order(office):
    office.run(customers(1))
    kunde = {"anrede": "Frau", "vorname": "Jördis", "nachname": "Ahorn", "email": "k1@post.example"}
    kunde |= {"strasse": "Erlenweg 1", "plz": "10001", "ort": "Musterstadt"}
    contract = Project.load(office.root).assemble({"vertragsnummer": "W-1", "kunde": kunde})
    assert (office.out / "W-1.docx").read_bytes() == contract.docx()
    assert (office.out / "W-1.json").read_bytes() == contract.record()


def test_a_bad_row_stops_nothing_and_has_all_its_findings_at_once(office, cli):
    bad = customer(2, PLZ="123", Lieferbeginn="bald", optionen__farbe="gelb")
    office.save([customer(1), bad, customer(3)])
    call = cli("batch", office.table, "--format", "docx", "--jobs", 1, "--json")
    assert (call.code, call.err) == (1, "")
    assert [call.json[key] for key in ("erstellt", "unveraendert", "abgelehnt")] == [2, 0, 1]
    faults = {f["feld"]: f for f in call.json["befunde"] if f["stufe"] == "fehler"}
    assert set(faults) == {"kunde.plz", "lieferbeginn", "optionen.farbe"}
    assert {f["zeile"] for f in faults.values()} == {3}
    assert "Spalte „PLZ“" in faults["kunde.plz"]["text"]
    assert {"W-1.docx", "W-3.docx"} == {name for name in contents("output") if ".docx" in name}


def test_check_finds_the_same_and_writes_nothing(office, cli):
    office.set({"serie.nummernmuster": "N-{nr}"})
    office.save([customer(1), customer(2, PLZ="1"), customer(3, Vertragsnummer="")])
    before = contents(office.root.parent)
    checked = cli("check", office.table, "--json")
    assert checked.code == 1
    assert contents(office.root.parent) == before
    built = cli("batch", office.table, "--format", "docx", "--jobs", 1, "--json")
    assert checked.json["befunde"] == built.json["befunde"]


@pytest.mark.parametrize("form", ["[{0}, {0}]", "{0}\n{0}", '{{"kunden": [{0}, {0}]}}'])
def test_check_tells_a_json_list_from_an_order(office, cli, form):
    table = write(office.root / "kunden.json", form.format(json.dumps(customer(1))))
    assert "nummer-doppelt" in cli("check", table).out


def test_a_fault_that_all_rows_share_is_shown_once(office, cli):
    office.save(customers(12))
    call = cli("batch", office.table, "--set", "optionen.farbe=gelb", "--jobs", 1)
    [line] = [line for line in call.err.splitlines() if line.startswith("Fehler")]
    assert "Zeile 2" in line and "--set" in line
    assert line.endswith("Ebenso Zeile 3, 4, 5, 6, 7, 8, 9 und 4 mehr.")
    assert call.out.endswith("0 erstellt, 0 unverändert, 12 abgelehnt.\n")


@pytest.mark.parametrize("twin", ["W/1", "w/1", "W_1", "W 1"])
def test_numbers_that_would_share_a_file_name_refuse_both_rows(office, twin):
    rows = [customer(1, Vertragsnummer="W/1"), customer(2), customer(3, Vertragsnummer=twin)]
    first, second, third = office.run(rows)
    assert (errors(first), errors(second), errors(third)) == (["nummer-doppelt"], [], errors(first))
    assert "Zeile 4" in first.findings[0].text and "Zeile 2" in third.findings[0].text
    assert [path.name for path in office.out.glob("*.docx")] == ["W-2.docx"]


def test_such_a_number_does_not_replace_the_file_of_an_earlier_list(office):
    office.run([customer(1, Vertragsnummer="W/1")])
    [result] = office.run([customer(2, Vertragsnummer="w_1")])
    assert errors(result) == ["nummer-doppelt"]
    assert "Ahorn" in docx_text((office.out / "W_1.docx").read_bytes())


def test_a_row_without_a_number_is_told_of_the_pattern(office):
    [result] = office.run([customer(1, Vertragsnummer=None)])
    assert errors(result) == ["feld-fehlt"]
    assert "serie.nummernmuster" in result.findings[0].mend


def test_mode_and_values_apply_to_every_row(office):
    for result in office.run(customers(2), mode="angekreuzt", values={"kunde.ort": "Neustadt"}):
        text = docx_text(result.files[0].read_bytes())
        assert all(word in text for word in ("ziegelrot", "himmelblau", "Neustadt"))


def test_values_may_be_pythons_own(tmp_path):
    root = copy_example(tmp_path, "waermelieferung")
    objekt = {"leistung_kw": 14.125, "waermebedarf_kwh": Decimal("3E+4")}
    values = {"kunde.titel": None, "objekt": objekt}
    list(Project.load(root).batch(root / "kunden.csv", tmp_path, formats="docx", values=values))
    printed = json.loads((tmp_path / "WLV-2027-0103.json").read_bytes())["auftrag"]
    assert not printed["kunde"].get("titel")
    assert [Decimal(printed["objekt"][name]) for name in objekt] == [Decimal("14.125"), 30_000]


def test_a_word_template_is_filled_for_each_row_and_again_when_it_changes(office):
    template = office.root / "gruss.docx"
    for greeting in ("Hallo", "Servus"):
        template.write_bytes(word_file(f"{greeting} {{{{ kunde.name }}}}"))
        assert statuses(office.run(customers(2), template=template)) == ["erstellt"] * 2
        text = docx_text((office.out / "W-2-gruss.docx").read_bytes())
        assert text == f"{greeting} Jördis Birke"


def test_a_broken_template_is_refused_before_any_row(office):
    template = office.root / "gruss.docx"
    template.write_bytes(word_file("Hallo {{ kunde.name "))
    assert refusal(office.run, customers(2), template=template)
    assert not office.out.exists()


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"jobs": 0}, "jobs"),
        ({"mode": "blanko", "on": "2028-01-01"}, "mode"),
        ({"template": "x.docx", "print_files": True}, "pdf_engine"),
        ({"on": "morgen"}, "on"),
        ({"out": None}, "out"),
        ({"executor": 4}, "executor"),
        ({"values": "kunde.ort=Neu"}, "values"),
    ],
)
def test_a_wrong_call_is_refused(office, options, field):
    assert [f.field for f in refusal(office.start, customers(1), **options)] == [field]


def test_the_report_is_in_the_lists_order_and_holds_no_formula(office):
    rows = [
        customer(1, Vorname="=1+1"),
        customer(2, Vorname="@x", PLZ="123"),
        customer(3, PLZ="01067"),
    ]
    office.run(rows, jobs=3)
    assert (office.out / "bericht.csv").read_bytes().startswith(b"\xef\xbb\xbfZeile;")
    assert [(r["Zeile"], r["Kunde"], r["PLZ und Ort"], r["Status"]) for r in office.report()] == [
        ("2", "'=1+1 Ahorn", "10001 Musterstadt", "erstellt"),
        ("3", "'@x Birke", "123 Musterstadt", "abgelehnt"),
        ("4", "Jördis Eiche", "01067 Musterstadt", "erstellt"),
    ]
    assert "Spalte „PLZ“" in office.report()[1]["Fehler und Warnungen"]


def test_excel_can_turn_no_cell_into_something_else():
    guarded = ["+49", "-x", "＝1", "0012", "2027/01", "1-2", "1E5", "Mai-27", "123456789012345678"]
    cells = [*guarded, "\t=1", "4711", "W-1", "Maier 2", "a;b\nc", Decimal("1.8"), 3, None]
    shown = [
        *(f"'{c}" for c in guarded),
        "'=1",
        "4711",
        "W-1",
        "Maier 2",
        '"a;b c"',
        "1,80",
        "3",
        "",
    ]
    assert encode_csv([cells]).decode("utf-8-sig") == ";".join(shown) + "\r\n"


def test_half_a_character_in_a_list_harms_nothing(office):
    rows = [customer(1, PLZ="\ud800x", Vorname="\udc00"), customer(2)]
    office.table = write(office.root / "kunden.json", json.dumps(rows))
    assert statuses(office.run()) == ["abgelehnt", "erstellt"]
    assert len(office.report()) == 2


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_examples_list_passes(tmp_path, name):
    root = copy_example(tmp_path, name)
    batch = Project.load(root).batch(root / "kunden.csv", tmp_path / "out", formats="docx", jobs=1)
    assert {result.line: errors(result) for result in batch if errors(result)} == {}


def test_a_missing_column_is_named_with_the_flag_that_can_replace_it(office):
    office.set({"vorgaben.datum": None})
    [row] = office.run(customers(1))
    [finding] = [finding for finding in row.findings if finding.field == "datum"]
    assert "Spalte „datum“" in finding.mend and "--set datum=" in finding.mend
    _, empty = office.run([customer(1, Datum="15.01.2027"), customer(2, Datum="")])
    assert errors(empty) == ["feld-fehlt"] and "--set" not in empty.findings[0].mend


def test_missing_signers_are_mended_by_the_columns_that_the_warning_names(office):
    second = {"Vorname 2": "Max", "Nachname 2": "Birke"}
    rows = office.run([customer(1, Anrede="Eheleute"), customer(2, Anrede="Eheleute", **second)])
    [mend], none = ([f.mend for f in row.findings if f.rule == "unterzeichner"] for row in rows)
    assert all(heading in mend for heading in second) and not none


def test_a_row_with_two_addresses_is_not_told_that_it_has_none(office):
    address = {"Straße": "Weg 1", "Postleitzahl": "12345", "Ort": "Musterstadt"}
    both = {f"{h} {kind}": v for h, v in address.items() for kind in ("privat", "geschäftlich")}
    [row] = office.run([customer(1, Straße=None, PLZ=None, Ort=None, **both)], print_files=True)
    assert errors(row) == ["anschrift-mehrdeutig"]
