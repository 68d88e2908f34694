"""A Python program written against release 0.1.0. It uses every public name and argument."""

import dataclasses
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import vertragsgen
from vertragsgen import Batch, Contract, Finding, Order, Project, RowResult, VertragsgenError

NUMBER = "GA-2027-0001"
FIELDS = {
    "vertragsnummer": "W-2",
    "datum": date(2027, 1, 15),
    "kunde": {"vorname": "Eva", "nachname": "Alt", "strasse": "Weg 1", "plz": "37999", "ort": "Au"},
    "objekt": {
        "leistung_kw": "6",
        "waermebedarf_kwh": 8000,
        "leitung_m": 28.5,
        "wohnflaeche_m2": Decimal(110),
    },
}
FINDING = {
    "rule": "laufzeit",
    "text": "Zu lang.",
    "mend": "Kürzen.",
    "level": "warnung",
    "field": "laufzeit_jahre",
    "file": "a.yaml",
    "line": 3,
    "norm": "§ 32",
}


@pytest.fixture
def project(projects):
    return Project.load(".")


def grundpreis(prices):
    return prices["positionen"]["grundpreis"]["netto"]


def refusal(call, *arguments, **keywords):
    with pytest.raises(VertragsgenError) as raised:
        call(*arguments, **keywords)
    return next(finding for finding in raised.value.findings if finding.level == "fehler")


def first_row(batch):
    return min(batch, key=lambda row: row.line)


def test_names():
    classes = {"Batch", "Contract", "Finding", "Order", "Project", "RowResult", "VertragsgenError"}
    assert classes | {"__version__"} <= set(vertragsgen.__all__) & set(dir(vertragsgen))
    assert isinstance(vertragsgen.__version__, str)
    assert Path(vertragsgen.__file__).with_name("py.typed").is_file()


def test_load_takes_index_files(project):
    assert isinstance(project, Project)
    assert grundpreis(project.prices(FIELDS, on="01.01.2029")) == Decimal("520.80")
    for indices in (["vpi.csv"], Path("vpi.csv")):
        other = Project.load(path=Path(), indices=indices)
        assert grundpreis(other.prices(order=FIELDS, on=date(2029, 1, 1))) == 1000


def test_an_order_is_a_dict_an_order_or_a_path(project):
    made = (Order(FIELDS), Order(**FIELDS), Order(FIELDS | {"datum": "nie"}, datum="2027-01-15"))
    loaded = (Order.load("auftrag.yaml"), Order.load(path=Path("auftrag.yaml")))
    paths = ("auftrag.yaml", Path("auftrag.yaml"), f"akten/{NUMBER}.json")
    assert all(isinstance(order, Order) for order in (*made, *loaded))
    for order in (FIELDS, *made, *loaded, *paths):
        assert project.prices(order)["jahreskosten"]["brutto"] == Decimal("1547.00")


def test_a_customer_may_be_a_bo4e_partner(project):
    address = {"strasse": "Weg", "hausnummer": "1", "postleitzahl": "37999", "ort": "Au"}
    partner = {"_typ": "GESCHAEFTSPARTNER", "vorname": "Eva", "nachname": "Alt", "adresse": address}
    record = json.loads(project.assemble(FIELDS | {"kunde": partner}).record())
    assert FIELDS["kunde"].items() <= record["auftrag"]["kunde"].items()


def test_prices_are_a_dict_of_decimals_and_dates(project):
    for prices in (project.prices(FIELDS), project.assemble(FIELDS).prices):
        assert isinstance(prices, dict)
        assert prices["stichtag"] == date(2027, 10, 1)
        assert prices["fristen"]["vertragsende"] == date(2037, 9, 30)
        assert prices["abschlag"]["brutto"] == Decimal("128.92")


def test_contract(project, text_of):
    contract = project.assemble(order="auftrag.yaml")
    assert isinstance(contract, Contract)
    assert isinstance(contract.findings, tuple)
    assert ("verordnung-fehlt", "hinweis") in {(f.rule, f.level) for f in contract.findings}
    docx, pdf, record = contract.docx(), contract.pdf(), contract.record()
    assert {type(docx), type(pdf), type(record)} == {bytes}
    assert "Kirchgasse 7" in text_of(docx)
    assert pdf.startswith(b"%PDF-")
    assert json.loads(record)["modus"] == "reinschrift"


@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt", "blanko"])
def test_modes(project, mode):
    order = Order() if mode == "blanko" else FIELDS
    assert json.loads(project.assemble(order, mode=mode).record())["modus"] == mode


def test_save_replaces_another_file_only_by_force(project):
    contract = project.assemble(FIELDS)
    assert contract.save("a", formats=["docx"]) == [Path("a/W-2.docx"), Path("a/W-2.json")]
    Path("a/W-2.docx").write_bytes(b"edited")
    assert refusal(contract.save, "a", formats="docx").rule == "datei-vorhanden"
    contract.save(folder=Path("a"), formats=("docx",), force=True)
    assert Path("a/W-2.docx").read_bytes() == contract.docx()


def test_price_letter(project, text_of):
    assert project.price_letter(FIELDS, on=date(2029, 2, 1)) is None
    letter = project.price_letter(order=FIELDS, on="2029-01-01", dated=date(2028, 12, 4))
    assert isinstance(letter, Contract)
    assert grundpreis(letter.prices) == Decimal("520.80")
    assert "4. Dezember 2028" in text_of(letter.docx())


def test_save_writes_both_formats_and_the_record(project):
    paths = project.price_letter(FIELDS, on="2029-01-01").save("a")
    stem = "a/W-2-preisanpassung-2029-01-01"
    assert paths == [Path(f"{stem}.{suffix}") for suffix in ("docx", "pdf", "json")]
    assert all(path.is_file() for path in paths)


def test_fill(project, text_of):
    filled = project.fill("brief.docx", FIELDS)
    assert text_of(filled) == "W-2: 500,00 €"
    assert project.fill(template=Path("brief.docx"), order=Order(FIELDS)) == filled


def test_a_refusal_names_its_place(project):
    order = Path("auftrag.yaml")
    order.write_bytes(order.read_bytes().replace(b'"37999"', b'"379"'))
    finding = refusal(project.assemble, Order.load(order))
    assert isinstance(finding, Finding)
    assert (finding.rule, finding.field, finding.line) == ("plz", "kunde.plz", 11)
    assert finding.file == "auftrag.yaml"


def test_wrong_arguments_raise_the_same_error(project):
    assert refusal(Project.load, None).field == "path"
    assert refusal(project.assemble, FIELDS, mode="bunt").field == "mode"
    assert refusal(project.prices, FIELDS, on="bald").field == "on"
    assert refusal(project.batch, "liste.csv", jobs=0).field == "jobs"
    assert refusal(project.batch, "fehlt.csv").rule == "datei"


def test_batch_with_its_defaults(project, files_in):
    batch = project.batch("liste.csv")
    assert isinstance(batch, Batch)
    assert len(batch) == 2
    assert not Path("output").exists()
    good, bad = sorted(batch, key=lambda row: row.line)
    out = Path("output").absolute()
    assert (good.line, good.number, good.status) == (2, "GA-1", "erstellt")
    assert good.files == (out / "GA-1.docx", out / "GA-1.pdf", out / "GA-1.json")
    assert json.loads(good.files[2].read_bytes())["modus"] == "reinschrift"
    assert (bad.line, bad.number, bad.status, bad.files) == (3, "GA-2", "abgelehnt", ())
    assert isinstance(bad.findings, tuple)
    assert "plz" in {finding.rule for finding in bad.findings}
    assert (batch.report, batch.print_files) == (out / "bericht.csv", ())
    assert "bericht.csv" in files_in(out)
    assert not any(name.startswith(("email/", "druck/")) for name in files_in(out))


def test_batch_with_values_and_mode_on_an_executor(project):
    class CountingPool(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments, **keywords):
            self.tasks += 1
            return super().submit(*arguments, **keywords)

    values = {"objekt": {"waermebedarf_kwh": 9000.5}, "laufzeit_jahre": 9, "kunde.email": None}
    keywords = {"formats": ["docx"], "mode": "angekreuzt", "values": values, "jobs": 1}
    with CountingPool(1) as pool:
        batch = project.batch(table=Path("liste.csv"), out=Path("a"), executor=pool, **keywords)
        assert [path.name for path in first_row(batch).files] == ["GA-1.docx", "GA-1.json"]
    assert pool.tasks
    record = json.loads(Path("a/GA-1.json").read_bytes())
    assert (record["modus"], record["auftrag"]["laufzeit_jahre"]) == ("angekreuzt", 9)
    assert record["auftrag"]["objekt"]["waermebedarf_kwh"] == "9000.5"
    assert "email" not in record["auftrag"]["kunde"]


def test_batch_of_price_letters_for_print_and_email(project, text_of):
    batch = project.batch(
        "liste.csv", "a", on="2029-01-01", dated="2028-12-04", print_files=True, email=True
    )
    stem = "GA-1-preisanpassung-2029-01-01"
    assert first_row(batch).status == "erstellt"
    assert "4. Dezember 2028" in text_of(f"a/{stem}.docx")
    assert Path(f"a/email/{stem}.eml").is_file()
    volume, postage = batch.print_files
    assert volume.match("a/druck/0001-*brief.pdf")
    assert postage == Path("a/druck/porto.csv").absolute()
    assert first_row(project.batch("liste.csv", "b", on=date(2029, 2, 1))).status == "entfallen"


def test_batch_of_a_template_replaces_an_edited_file_only_by_force(project, text_of):
    def status(**keywords):
        return first_row(project.batch("liste.csv", "a", template="brief.docx", **keywords)).status

    assert [status(), status()] == ["erstellt", "unveraendert"]
    Path("a/GA-1-brief.docx").write_bytes(b"edited")
    assert [status(on="2029-01-01"), status(on="2029-01-01", force=True)] == [
        "abgelehnt",
        "erstellt",
    ]
    assert text_of("a/GA-1-brief.docx") == "GA-1: 520,80 €"


def test_only_libreoffice_makes_a_pdf_of_a_template(project):
    keywords = {"template": "brief.docx", "formats": ["pdf"]}
    assert refusal(project.batch, "liste.csv", **keywords).field == "pdf_engine"
    assert refusal(project.batch, "liste.csv", pdf_engine="typst", **keywords).field == "pdf_engine"
    assert len(project.batch("liste.csv", pdf_engine="libreoffice", **keywords)) == 2


def test_batch_holds_its_folder_until_it_ends(project):
    def start():
        return project.batch("liste.csv", template="brief.docx")

    with start() as batch:
        assert isinstance(next(batch), RowResult)
        assert refusal(list, start()).rule == "ordner-belegt"
    closed = start()
    next(closed)
    closed.close()
    assert next(closed, None) is None
    left = start()
    for _ in left:
        break
    assert len(list(start())) == 2


def test_batch_has_findings_of_its_own(project):
    list(project.batch("liste.csv", template="brief.docx"))
    table = Path("liste.csv")
    table.write_bytes(table.read_bytes().replace(b"GA-1", b"GA-3"))
    batch = project.batch(table, template="brief.docx")
    list(batch)
    assert isinstance(batch.findings, tuple)
    assert "veraltet" in {finding.rule for finding in batch.findings}


def assert_is_frozen_dataclass(value, names):
    fields = dataclasses.fields(value)
    assert [field.name for field in fields][: len(names)] == names
    assert value.__match_args__[: len(names)] == tuple(names)
    assert dataclasses.asdict(value)["line"] == value.line
    assert dataclasses.replace(value, line=99) != value
    assert {pickle.loads(pickle.dumps(value)), dataclasses.replace(value)} == {value}
    with pytest.raises(dataclasses.FrozenInstanceError):
        value.line = 99


def test_row_result_is_a_frozen_dataclass(project):
    for row in project.batch("liste.csv", template="brief.docx"):
        assert_is_frozen_dataclass(row, ["line", "number", "status", "files", "findings"])


def test_finding():
    finding = Finding(**FINDING)
    assert finding == Finding(*FINDING.values())
    assert {name: getattr(finding, name) for name in FINDING} == FINDING
    assert_is_frozen_dataclass(finding, list(FINDING))
    assert all(part in finding.message for part in ("Zu lang.", "Kürzen."))
    assert all(part in str(finding) for part in ("laufzeit", "a.yaml", finding.message))
    expected = {"regel": "laufzeit", "stufe": "warnung", "feld": "laufzeit_jahre", "zeile": 3}
    expected |= {"text": finding.message, "datei": "a.yaml", "norm": "§ 32"}
    assert expected.items() <= finding.to_json().items()


def test_finding_defaults():
    finding = Finding("plz", "Falsch.")
    assert finding == Finding("plz", "Falsch.", "", "fehler", None, None, None, None)
    assert dict.fromkeys(("feld", "datei", "zeile", "norm")).items() <= finding.to_json().items()


def test_error():
    first, second = Finding(**FINDING), Finding("plz", "Falsch.")
    assert VertragsgenError(first).findings == (first,)
    error = VertragsgenError(findings=iter([first, second]))
    assert isinstance(error, Exception)
    assert all(finding.message in str(error) for finding in (first, second))
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), copy.findings) == (VertragsgenError, (first, second))
