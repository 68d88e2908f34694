import errno
from pathlib import Path

import pytest
from PIL import Image

from tests.documents import docx_text, pdf_text
from tests.mailing.office import contents, customer, customers, errors, statuses
from tests.projects import refusal

SAME, NEW = "unveraendert", "erstellt"
SENT = {"print_files": True, "email": True}
LEDGER = ".vertragsgen/stand.jsonl"


def stamps(office):
    files = (path for path in office.out.rglob("*") if ".vertragsgen" not in path.parts)
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files if path.is_file()}


def edit_by_hand(path):
    path.write_bytes(edited := path.read_bytes() + b"von Hand")
    return edited


def test_a_rerun_touches_nothing(office):
    first = office.run(customers(2), **SENT)
    before, content = stamps(office), contents(office.out)
    second = office.run(**SENT)
    assert statuses(second) == [SAME, SAME]
    assert [r.findings for r in second] == [r.findings for r in first]
    assert (stamps(office), contents(office.out)) == (before, content)


def test_only_changed_and_missing_rows_are_built(office):
    office.run(customers(3))
    (office.out / "W-3.json").unlink()
    assert statuses(office.run([customer(1), customer(2, Ort="Neu"), customer(3)])) == [
        SAME,
        NEW,
        NEW,
    ]


def test_moved_rows_and_columns_are_unchanged_and_findings_move_with_them(office):
    doubtful = customer(1, objekt__leistung_kw="900")
    office.run([doubtful])
    _, moved = office.run([dict(reversed(customer(2).items())), doubtful])
    assert moved.status == SAME
    assert {finding.line for finding in moved.findings} == {3}


@pytest.mark.parametrize(
    ("file", "old", "new", "printed"),
    [
        ("tarif.yaml", "500.00", "600.00", "600,00"),
        ("clauses/kern.md", "Kessel", "Ofen", "Ofen"),
        ("vertragsgen.yaml", "  objekt:", "  optionen: {farbe: blau}\n  objekt:", "himmelblau"),
    ],
)
def test_a_change_in_the_project_builds_anew(office, file, old, new, printed):
    office.run(customers(1))
    office.edit(file, old, new)
    assert statuses(office.run()) == [NEW]
    assert printed in docx_text((office.out / "W-1.docx").read_bytes())


def test_a_changed_annex_builds_its_row_anew(office):
    rows = [customer(1, angaben__plan="plan.png"), customer(2)]
    for colour, expected in (("red", [NEW, NEW]), ("blue", [NEW, SAME])):
        Image.new("RGB", (9, 9), colour).save(office.root / "plan.png")
        assert statuses(office.run(rows)) == expected


def test_another_format_adds_to_a_row_and_a_change_takes_the_old_one_away(office):
    office.run(customers(1))
    office.run(formats="pdf")
    assert statuses(office.run(formats="docx,pdf")) == [SAME]
    office.run([customer(1, Ort="Neu")], formats="docx")
    assert not (office.out / "W-1.pdf").exists()
    assert "W-1.pdf" in office.remarks()


def test_an_edited_file_stays_until_it_is_forced(office):
    office.run(customers(1))
    file = office.out / "W-1.docx"
    edited, record = edit_by_hand(file), (office.out / "W-1.json").read_bytes()
    [kept] = office.run()
    assert kept.status == SAME and "datei-geaendert" in [f.rule for f in kept.findings]
    [refused] = office.run([customer(1, Ort="Neu")])
    assert errors(refused) == ["datei-geaendert"]
    assert (file.read_bytes(), (office.out / "W-1.json").read_bytes()) == (edited, record)
    assert statuses(office.run(force=True)) == [NEW]
    assert "Neu" in docx_text(file.read_bytes())


def test_a_row_with_an_edited_file_is_not_sent_without_the_edit(office):
    office.run(customers(2), **SENT)
    edit_by_hand(office.out / "W-1.docx")
    assert list(map(errors, office.run(**SENT))) == [["datei-geaendert"], []]
    assert "Ahorn" not in pdf_text(office.batch.print_files[0].read_bytes())
    assert [path.name for path in (office.out / "email").iterdir()] == ["W-2.eml"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: data.index(b'"w-2"')],
        lambda data: bytes(reversed(data)),
        lambda data: data.replace(b'"W-2.docx"', b'"../tarif.yaml"'),
    ],
)
def test_a_damaged_ledger_costs_no_edited_file(office, damage):
    office.run(customers(2))
    edited = edit_by_hand(office.out / "W-2.docx")
    (office.out / LEDGER).write_bytes(damage((office.out / LEDGER).read_bytes()))
    assert list(map(errors, office.run())) == [[], ["datei-vorhanden"]]
    assert (office.out / "W-2.docx").read_bytes() == edited
    assert statuses(office.run())[0] == SAME


def test_a_ledger_of_a_later_release_is_left_alone(office):
    office.run(customers(1))
    (office.out / LEDGER).write_text('{"format": 2}\n')
    assert [f.rule for f in refusal(office.run)] == ["format"]
    assert (office.out / LEDGER).read_text() == '{"format": 2}\n'


def test_refused_and_removed_rows_leave_the_mailing(office):
    office.set({"serie.seiten_je_datei": 1})
    office.run(customers(3), **SENT)
    _, refused = office.run([customer(3), customer(2, PLZ="x")], **SENT)
    assert "veraltet" in [finding.rule for finding in refused.findings]
    assert "nicht in der Liste stehen: W-1." in office.remarks()
    assert [
        name for name in sorted(contents(office.out)) if name.startswith(("druck", "email"))
    ] == [
        "druck/0001-standardbrief.pdf",
        "druck/porto.csv",
        "email/W-3.eml",
    ]
    assert "Eiche" in pdf_text(office.batch.print_files[0].read_bytes())
    assert (office.out / "W-1.pdf").exists()


def test_print_files_outlast_a_run_without_print_only_if_they_are_still_right(office):
    office.run(customers(2), **SENT)
    office.run()
    assert len(list((office.out / "druck").iterdir())) == 2
    office.run(customers(1))
    assert not list((office.out / "druck").iterdir())
    assert "druck/0001" in office.remarks() and "email/W-2.eml" in office.remarks()


def test_adding_drafts_keeps_the_print_files_and_the_warnings_of_both(office):
    office.run([customer(1, Firma="Wohnungsbau " * 6), customer(2, Email="")], print_files=True)
    office.run(email=True)
    assert len(list((office.out / "druck").iterdir())) == 2
    results = office.run(**SENT)
    assert statuses(results) == [SAME, SAME]
    warnings = [[f.rule for f in r.findings if f.level == "warnung"] for r in results]
    assert warnings == [["anschrift-zu-lang"], ["email-fehlt"]]


def test_a_run_that_is_cut_off_leaves_no_outdated_print_file_or_report(office):
    office.run(customers(2), **SENT)
    with office.start(customers(2, Ort="Neu"), **SENT) as batch:
        next(batch)
    assert not [*(office.out / "druck").iterdir(), *office.out.glob("*.csv")]


def test_edited_and_unknown_files_of_the_mailing_are_set_aside(office):
    office.run(customers(2), **SENT)
    edited = {Path(n).name: edit_by_hand(office.out / n) for n in ("bericht.csv", "email/W-2.eml")}
    (office.out / "druck/alt.pdf").write_bytes(b"alt")
    office.run(customers(1), **SENT)
    assert contents(office.out / "veraltet") == edited | {"alt.pdf": b"alt"}
    assert all(name in office.remarks() for name in (*edited, "alt.pdf"))


def test_a_second_run_into_the_folder_is_refused_while_the_first_lasts(office):
    with office.start(customers(2)) as first:
        next(first)
        assert [f.rule for f in refusal(office.run)] == ["ordner-belegt"]
        other = office.process("--format", "docx")
        assert "ordner-belegt" in other.communicate()[1]
    assert statuses(office.run()) == [SAME, NEW]


def failing_on(monkeypatch, name, code):
    real = Path.open

    def failing(path, mode="r", *arguments, **options):
        file = real(path, mode, *arguments, **options)
        if name in path.name and mode == "xb":
            file.write(b"halb")
            file.close()
            raise OSError(code, "", str(path))
        return file

    monkeypatch.setattr(Path, "open", failing)


def test_a_full_disk_ends_the_run_and_leaves_no_half_file(office, monkeypatch):
    office.run(customers(3), out=office.root / "ungestoert")
    with monkeypatch.context() as patch:
        failing_on(patch, "W-2.json", errno.ENOSPC)
        [finding] = refusal(office.run)
    assert "voll" in finding.text
    assert {path.name for path in office.out.iterdir()} == {".vertragsgen", "W-1.docx", "W-1.json"}
    assert statuses(office.run()) == [SAME, NEW, NEW]
    assert contents(office.out) == contents(office.root / "ungestoert")


def test_a_file_that_cannot_be_written_fails_only_its_row(office, monkeypatch):
    office.run(customers(2))
    with monkeypatch.context() as patch:
        failing_on(patch, "W-1.docx", errno.EACCES)
        assert list(map(errors, office.run(customers(2, Ort="Neu")))) == [["schreiben"], []]
    assert statuses(office.run()) == [NEW, SAME]


def test_an_edit_keeps_a_row_out_of_a_mailing_in_another_format(office):
    office.run(customers(1))
    edited = edit_by_hand(office.out / "W-1.docx")
    assert list(map(errors, office.run(formats="pdf", **SENT))) == [["datei-geaendert"]]
    assert not [name for name in contents(office.out) if name.startswith(("druck", "email"))]
    assert statuses(office.run(formats="pdf", force=True, **SENT)) == [NEW]
    assert contents(office.out / "veraltet") == {"W-1.docx": edited}
    assert statuses(office.run(formats="pdf", **SENT)) == [SAME]


def test_a_row_that_was_cut_off_keeps_no_old_file_of_another_format(office, monkeypatch):
    office.run(customers(1), formats="docx,pdf")
    with monkeypatch.context() as patch:
        failing_on(patch, "W-1.pdf", errno.ENOSPC)
        refusal(office.run, customers(1, Ort="Neu"), formats="docx,pdf")
    [result] = office.run()
    assert [path.name for path in result.files] == ["W-1.docx", "W-1.json"]
    assert not (office.out / "W-1.pdf").exists()


def test_a_lost_ledger_leaves_nothing_outdated_in_the_mailing(office):
    office.run(customers(2), **SENT)
    (office.out / LEDGER).unlink()
    own = {"druck/flyer.pdf", "email/anfrage.eml"}
    for name in own:
        (office.out / name).write_bytes(b"eigen")
    office.run(customers(1))
    assert {name for name in contents(office.out) if name.startswith(("druck", "email"))} == own
    assert {"0001-standardbrief.pdf", "W-2.eml"} < {*contents(office.out / "veraltet")}


def test_another_customer_under_the_same_number_costs_no_contract(office):
    office.run([customer(1, Firma="Ahorn GmbH")], **SENT)
    before = {
        name: (office.out / name).read_bytes() for name in ("W-1.docx", "W-1.pdf", "W-1.json")
    }
    assert statuses(office.run([customer(1, Firma="Birke GmbH")], **SENT)) == [NEW]
    assert contents(office.out / "veraltet") == before
    assert "anderen Kunden: W-1 (Ahorn GmbH)" in office.remarks()
    assert "Birke GmbH" in docx_text((office.out / "W-1.docx").read_bytes())


@pytest.mark.parametrize("change", [{"Nachname": "Birke"}, {"Vorname": "", "Nachname": "Ahorm"}])
def test_a_corrected_name_just_replaces_the_files(office, change):
    office.run(customers(1))
    assert statuses(office.run(customers(1, **change))) == [NEW]
    assert not (office.out / "veraltet").exists()
