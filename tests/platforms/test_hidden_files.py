"""What macOS, Windows and office programs leave in the folders that they touch."""

from io import BytesIO
from zipfile import ZipFile

from tests.archive.storage_samples import add, entry, open_store
from tests.mailing.office import Office, contents, customers, statuses
from tests.projects import copy_example, example, order
from vertragsgen import Project

APPLE_DOUBLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X        \xff\xfe"


def litter(root):
    """Give each file the companions that macOS, Office and LibreOffice would give it."""
    for path in list(root.rglob("*")):
        for name in (f"._{path.name}", f"~${path.name}", f".~lock.{path.name}#"):
            path.with_name(name).write_bytes(APPLE_DOUBLE)
        for name in (".DS_Store", "Thumbs.db", "desktop.ini", "~WRL0001.tmp"):
            path.with_name(name).write_bytes(APPLE_DOUBLE)


def test_they_change_no_document_and_no_finding_of_a_project(tmp_path):
    root = copy_example(tmp_path)
    findings = Project.load(root).check()
    litter(root)
    for name in ("schriften/Font.ttf", "templates/main.typ", "tarife/alt.yaml", "indizes/a.csv"):
        (path := root / name).parent.mkdir(exist_ok=True)
        for prefix in ("._", "~$"):
            path.with_name(prefix + path.name).write_bytes(APPLE_DOUBLE)
    project = Project.load(root)
    assert project.check() == findings
    assert project.assemble(order()).pdf() == example().assemble(order()).pdf()


def test_a_mailing_neither_rebuilds_nor_moves_anything_for_them(tmp_path):
    office, sent = Office(tmp_path), {"formats": "pdf", "print_files": True, "email": True}
    office.run(customers(1), **sent)
    (tmp_path / "tarife").mkdir()
    (tmp_path / "tarife/._alt.yaml").write_bytes(APPLE_DOUBLE)
    litter(tmp_path)
    before = contents(office.out)
    assert statuses(office.run(**sent)) == ["unveraendert"]
    assert (office.remarks(), contents(office.out)) == ("", before)


def test_the_archive_takes_no_notice_of_them(tmp_path):
    store = open_store(tmp_path)
    add(store, entry("W-1", brief=b"text"))
    litter(tmp_path)
    assert (store.verify(), store.numbers()) == ([], ["W-1"])


def test_they_are_no_sheets_of_a_zipped_list(tmp_path):
    office, zipped = Office(tmp_path), BytesIO()
    with ZipFile(zipped, "w") as archive:
        archive.writestr("liste/._kunden.csv", APPLE_DOUBLE)
        archive.write(office.save(customers(1)), "liste/kunden.csv")
    office.table.write_bytes(zipped.getvalue())
    assert statuses(office.run()) == ["erstellt"]
