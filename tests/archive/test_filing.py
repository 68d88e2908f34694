"""Filing and erasing, by the command and from Python."""

import json
import shutil

import pytest

from tests.archive.supplier import Supplier, order, rules
from tests.mailing.office import contents, statuses
from tests.projects import write

SCAN = b"\xff\xd8\xff\xe0 ein Foto"


@pytest.fixture
def supplier(tmp_path):
    return Supplier(tmp_path)


@pytest.fixture
def built(supplier):
    """T-1 lies in the output folder, as PDF and record."""
    supplier.project.build(order(1), supplier.out, formats="pdf")
    supplier.record, supplier.pdf = supplier.out / "T-1.json", supplier.out / "T-1.pdf"
    return supplier


def filed(supplier):
    files = contents(supplier.root / "archiv/T-1/001-vertrag")
    return {name: data for name, data in files.items() if not name.endswith(".sha256")}


@pytest.mark.parametrize("given", ["record", "pdf", "folder", "bytes"])
def test_a_contract_is_filed_once_with_its_pdf(built, given):
    sources = {"record": built.record, "pdf": built.pdf, "folder": built.out}
    source = sources.get(given) or built.pdf.read_bytes()
    assert [(r.number, r.status, r.findings) for r in built.archive.add(source)] == [
        ("T-1", "abgelegt", ())
    ]
    assert statuses(built.archive.add(built.record, built.pdf)) == ["unveraendert"] * 2
    expected = {"akte.json": built.record.read_bytes(), "dokument.pdf": built.pdf.read_bytes()}
    assert (filed(built), built.archive.verify()) == (expected, [])


def test_a_folders_foreign_files_are_named_and_its_scans_filed(built):
    built.project.build({}, built.out, mode="blanko", formats="docx")
    (built.out / "T-1-scan.JPG").write_bytes(SCAN)
    write(built.out / "Scan0001.pdf", "%PDF-1.4 abgeschnitten")
    write(built.out / "einstellungen.json", "{kein: json")
    results = built.archive.add(built.out)
    [note] = results.findings
    assert (statuses(results), filed(built)["scan.jpg"]) == (["abgelegt"], SCAN)
    assert all(name in note.text for name in ("Scan0001.pdf", "einstellungen.json", "blanko"))


def test_a_scan_can_follow_later_but_must_be_one(built, cli):
    built.archive.add(built.pdf)
    (built.root / "foto.jpeg").write_bytes(SCAN)
    assert cli("archive", "add", built.pdf, "--scan", "tarif.yaml").code == 1
    assert cli("archive", "add", built.pdf, "--scan", "foto.jpeg").code == 0
    assert filed(built)["scan.jpg"] == SCAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("is_filed", [True, False])
def test_a_record_that_an_editor_saved_again_is_the_same_document(built, encoding, is_filed):
    if is_filed:
        built.archive.add(built.record)
    text = built.record.read_text(encoding="utf-8")
    built.record.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert statuses(built.archive.add(built.record)) == ["unveraendert" if is_filed else "abgelegt"]
    assert statuses(built.archive.add(built.pdf)) == ["unveraendert"]
    assert built.project.assemble(order(1)).record() == text.encode()
    built.file_later("nachtrag", "T-1", "2025-07-01", optionen__endschaft="verbleib")


def test_a_record_that_differs_from_its_pdf_is_refused(built):
    built.record.write_bytes(built.record.read_bytes().replace(b'"10.00"', b'"9.00"'))
    [result] = built.archive.add(built.out)
    assert (result.number, rules(result.findings)) == ("T-1", ["datei-veraltet"])


def test_another_contract_under_a_taken_number_is_refused(supplier):
    other = supplier.project.assemble(order(1, nachname="Birke")).record()
    [first] = supplier.sign(order(1))
    assert rules(supplier.archive.add(other)[0].findings) == ["archiv-nummer-vergeben"]
    assert filed(supplier) == {"akte.json": first}


def test_a_later_document_needs_its_own_contract(supplier):
    project = supplier.project
    own, other = (project.assemble(order(1, nachname=n)).record() for n in ("Ahorn", "Birke"))
    notice, foreign = (project.document("kuendigung", r, on="2026-01-05") for r in (own, other))
    assert rules(project.archive.add(notice.record())[0].findings) == ["archiv-unbekannt"]
    assert statuses(project.archive.add([notice.record(), own])) == ["abgelegt"] * 2
    assert rules(project.archive.add(foreign.record())[0].findings) == ["akte-passt-nicht"]


def test_another_projects_record_is_filed_here_with_a_warning(supplier, cli):
    other = Supplier(supplier.root / "nachbar")
    other.set({"lieferant.firma": "Nachbarwärme eG"})
    other.project.build(order(1), other.out, formats="pdf")
    call = cli("archive", "add", "nachbar/output/T-1.pdf", "--json")
    assert [finding["regel"] for finding in call.json["befunde"]] == ["lieferant-abweichend"]
    assert (supplier.archive.count(), other.archive.count()) == (1, 0)


def test_filing_a_record_that_replaced_another_is_warned_of(built):
    built.change_tariff()
    built.project.build(order(1), built.out, formats="pdf", force=True)
    assert rules(built.archive.add(built.out)[0].findings) == ["akte-ersetzt"]


@pytest.mark.parametrize("part", ["format", "auftrag", "tarif", "dokument", "lieferant", "preise"])
@pytest.mark.parametrize("value", [None, 7, ["x"], {"vertragsnummer": "T-1", "kunde": 3}])
def test_a_mangled_record_is_refused_or_can_be_listed(supplier, part, value):
    record = json.loads(supplier.project.assemble(order(1)).record()) | {part: value}
    [result] = supplier.archive.add(record)
    assert len(list(supplier.archive.overview("2026-01-01"))) == (result.status == "abgelegt")


@pytest.mark.parametrize("name", ["fehlt.json", "tarif.yaml", "leer", "leer.json"])
def test_what_is_no_record_is_refused_by_name(supplier, cli, name):
    (supplier.root / "leer").mkdir()
    write(supplier.root / "leer.json", "")
    call = cli("archive", "add", name, "--json")
    assert (call.code, call.json["abgelehnt"], call.json["befunde"][0]["datei"]) == (1, 1, name)


def test_erasure_leaves_no_trace_and_warns_within_the_retention_period(supplier, cli):
    supplier.sign(order(1) | {"vertragsnummer": "GEHEIM-77"}, order(2))
    supplier.file_later("nachtrag", "GEHEIM-77", "2025-07-01", objekt__leistung_kw=8)
    assert supplier.archive.count("ahorn") == 1
    call = cli("archive", "remove", "GEHEIM-77", "--json")
    assert [finding["regel"] for finding in call.json["befunde"]] == ["aufbewahrung"]
    left = b"".join(n.encode() + data for n, data in contents(supplier.root / "archiv").items())
    assert b"ahorn" not in left.lower() and b"geheim" not in left.lower()
    assert (supplier.archive.count(), supplier.archive.verify()) == (1, [])
    assert cli("archive", "remove", "GEHEIM-77").code == 1


def test_a_contract_that_ended_long_ago_is_erased_without_a_warning(supplier):
    dates = {"datum": "2012-01-01", "lieferbeginn": "2012-01-01", "laufzeit_jahre": 2}
    supplier.sign(order(1) | dates)
    supplier.file_later("kuendigung", "T-1", "2012-06-01")
    assert supplier.archive.remove("T-1") == []


def test_an_erased_contract_returns_with_its_folder(supplier):
    supplier.sign(order(1))
    backup = shutil.copytree(supplier.root / "archiv/T-1", supplier.root / "sicherung")
    supplier.archive.remove("T-1")
    shutil.copytree(backup, supplier.root / "archiv/T-1")
    assert supplier.archive.show("T-1")["kunde"] == "Erika Ahorn"
    assert not rules(supplier.archive.verify(), "fehler")


@pytest.mark.parametrize("damage", ["changed", "lost"])
def test_a_damaged_contract_is_reported_everywhere_and_can_be_erased(supplier, cli, damage):
    supplier.sign(order(1), order(2))
    record = supplier.root / "archiv/T-1/001-vertrag/akte.json"
    record.unlink()
    if damage == "changed":
        record.write_text("{}")
    listed = cli("archive", "list", "--on", "2026-01-01", "--json")
    assert [each["vertragsnummer"] for each in listed.json["vertraege"]] == ["T-2"]
    for call in (listed, *(cli("archive", *c, "--json") for c in (["show", "T-1"], ["verify"]))):
        assert call.code == 1 and call.json["befunde"][0]["datei"].endswith("akte.json")
    assert rules(supplier.archive.remove("T-1")) == ["aufbewahrung"]
    assert supplier.archive.verify() == []


def test_a_final_contract_takes_the_place_of_its_precontract(supplier):
    project = supplier.project
    promise, final = (json.loads(project.assemble(order(n)).record()) for n in (1, 2))
    final["vorvertrag"] = {"vertragsnummer": "T-1"}
    project.archive.add(promise | {"ist_vorvertrag": True})
    assert project.archive.show("T-1")["status"] == "vorvertrag"
    project.archive.add(final)
    shown = project.archive.show("T-1")
    assert (shown["status"], shown["abgeloest_durch"]) == ("abgeloest", "T-2")
