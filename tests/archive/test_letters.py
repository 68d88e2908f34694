"""Letters and later documents for many contracts start from what was signed."""

import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from email import message_from_bytes

import pytest

from tests.archive.supplier import (
    DAY,
    LETTER,
    LETTER_FLAGS,
    TARIFF,
    Supplier,
    energy_price,
    file_of,
    order,
    read_record,
    row,
    rules,
    text_of,
)
from tests.documents import pdf_text
from tests.mailing.office import contents, read_csv, statuses
from tests.platforms.windows import needs_a_cluster
from tests.projects import refusal, write

OLD, NEW = Decimal("11.00"), Decimal("13.75")


@pytest.fixture
def supplier(tmp_path):
    return Supplier(tmp_path)


@pytest.fixture
def signed(supplier):
    """T-1 was signed under the first tariff, and the second is in force."""
    supplier.sign(order(1))
    supplier.change_tariff()
    return supplier


@pytest.fixture(scope="module")
def sixty(tmp_path_factory):
    """Forty customers of the first tariff and twenty of the second, in `akten/` and filed."""
    supplier = Supplier(tmp_path_factory.mktemp("sechzig"))
    folder, rows = supplier.root / "akten", [row(n) for n in range(1, 61)]
    supplier.run(supplier.save(rows[:40]), out=folder)
    supplier.change_tariff()
    supplier.run(supplier.save(rows[40:]), out=folder)
    assert statuses(supplier.archive.add(folder)) == ["abgelegt"] * 60
    supplier.save(rows)
    return supplier


def letter_for(supplier, **cells):
    """The result for one row, on which `check` must agree with the run."""
    table = supplier.save([{"Vertragsnummer": "T-1"} | cells])
    [result] = supplier.run(table, **LETTER)
    checked = [f for f in supplier.check(table, **LETTER) if f.line]
    assert rules(checked) == [rule for rule in rules(result.findings) if rule != "veraltet"]
    return result


@pytest.mark.parametrize("source", ["archive", "folder", "list", "records"])
def test_each_of_sixty_customers_gets_the_signed_price(sixty, source, tmp_path):
    given = {
        "archive": None,
        "folder": sixty.root / "akten",
        "list": sixty.root / "kunden.csv",
        "records": (path.read_bytes() for path in sixty.root.glob("akten/*.json")),
    }[source]
    results = sixty.run(given, out=tmp_path, **LETTER)
    prices = {result.number: energy_price(file_of(result, ".json")) for result in results}
    assert prices == {f"T-{n}": OLD if n <= 40 else NEW for n in range(1, 61)}
    assert not rules(f for each in (*results, sixty.batch) for f in each.findings)


def test_records_need_no_archive(supplier):
    project = supplier.project
    first, second = (project.assemble(order(n)).record() for n in (1, 2))
    change = project.document("nachtrag", first, on="2025-07-01", values={"objekt.leistung_kw": 8})
    supplier.change_tariff()
    contracts = [[change.record(), first], json.loads(second)]
    letters = [read_record(file_of(r, ".json")) for r in supplier.run(contracts, **LETTER)]
    # 8 or 10 kW at 50 €, and 12,000 kWh at 11 ct.
    assert [letter["preise"]["jahreskosten"]["netto"] for letter in letters] == [
        "1720.00",
        "1820.00",
    ]
    assert not rules(supplier.check(contracts, **LETTER))
    assert not (supplier.root / "archiv").exists()


def test_a_later_documents_record_does_not_stand_for_its_contract(supplier):
    project = supplier.project
    record = project.assemble(order(1)).record()
    change = project.document("nachtrag", record, on="2026-07-01", values={"objekt.leistung_kw": 8})
    assert rules(refusal(project.price_letter, change.record(), on=DAY)) == ["akte-fehlt"]
    assert statuses(supplier.run([change.record()], **LETTER)) == ["abgelehnt"]


def test_a_folder_of_records_is_printed_and_mailed_by_one_command(supplier, cli):
    supplier.project.build(order(1), "akten", formats="docx")
    supplier.change_tariff()
    call = cli("batch", "akten", *LETTER_FLAGS, "--print", "--email", "--jobs", 1, "--json")
    assert (call.code, call.json["erstellt"], call.err) == (0, 1, "")
    [volume] = supplier.out.glob("druck/*.pdf")
    assert "11,00" in (text := pdf_text(volume.read_bytes())) and "13,75" not in text
    [draft] = supplier.out.glob("email/*.eml")
    assert message_from_bytes(draft.read_bytes())["To"] == "k1@post.example"
    [line] = read_csv(supplier.out / "bericht.csv")
    assert (line["Vertragsnummer"], line["Kunde"]) == ("T-1", "Erika Ahorn")


def test_a_row_without_a_record_follows_todays_tariff_with_a_warning(signed):
    known, unknown = signed.run(signed.save([row(1), row(2)]), **LETTER)
    assert (energy_price(file_of(known, ".json")), rules(known.findings)) == (OLD, [])
    assert energy_price(file_of(unknown, ".json")) == NEW
    assert rules(unknown.findings) == ["preise-ohne-akte"]


def test_an_order_with_an_archived_number_gives_the_same_price_in_a_letter_and_on_its_day(signed):
    project = signed.project
    assert energy_price(json.loads(project.price_letter(order(1), on=DAY).record())) == OLD
    explained = project.explain_prices(order(1), on=DAY)
    assert explained.prices["positionen"]["arbeitspreis"]["netto"] == OLD
    assert "preise-aus-akte" in rules(explained.findings, "hinweis")


def test_a_rerun_builds_only_the_contract_whose_nachtrag_was_filed(supplier):
    supplier.sign(order(1), order(2))
    supplier.run(**LETTER)
    supplier.file_later("nachtrag", "T-2", "2025-07-01", objekt__leistung_kw=8)
    first, second = supplier.run(**LETTER)
    assert statuses([first, second]) == ["unveraendert", "erstellt"]
    assert read_record(file_of(second, ".json"))["preise"]["jahreskosten"]["netto"] == "1720.00"


def same_as_alone(supplier, executor):
    supplier.sign(order(2))
    supplier.run(out=supplier.root / "allein", **LETTER)
    assert statuses(supplier.run(executor=executor, jobs=2, **LETTER)) == ["erstellt"] * 2
    assert contents(supplier.out) == contents(supplier.root / "allein")


def test_spawned_processes_give_the_same_letters(signed):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        same_as_alone(signed, executor)


@needs_a_cluster
def test_a_dask_cluster_gives_the_same_letters(signed):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        same_as_alone(signed, client.get_executor())


def test_a_list_gives_address_and_consumption_and_nothing_else(signed):
    changed = {"Straße": "Neuweg 3", "PLZ": "34998", "Ort": "Neudorf", "Wärmebedarf": "24000"}
    ignored = {"Leistung": "99", "preise.arbeitspreis": "20", "Lieferbeginn": "01.06.2025"}
    result = letter_for(signed, **changed, **ignored)
    record = read_record(file_of(result, ".json"))
    # 10 kW at 50 €, and 24,000 kWh at 11 ct.
    assert (energy_price(record), record["preise"]["jahreskosten"]["netto"]) == (OLD, "3140.00")
    assert "Neuweg 3 34998 Neudorf" in text_of(result)
    assert record["auftrag"]["objekt"]["strasse"] == "Lindenweg 1"


def test_a_list_of_numbers_is_enough(signed):
    result = letter_for(signed)
    assert "Erika Ahorn Lindenweg 1 34999 Musterfurt" in text_of(result)


def test_a_faulty_cell_stops_a_letter_only_if_it_is_used(signed):
    unused = {"Leistung": "ca. zehn", "Lieferbeginn": "bald", "IBAN": "DE00", "Tarif": "Privat"}
    assert letter_for(signed, **unused).status == "erstellt"
    assert letter_for(signed, Wärmebedarf="viel").status == "abgelehnt"


@pytest.mark.parametrize("cells", [{"Straße": "Neuweg 3"}, {"PLZ": "34998", "Ort": "Neudorf"}])
def test_half_of_a_new_address_is_refused(signed, cells):
    findings = letter_for(signed, **cells).findings
    assert set(rules(findings)) == {"feld-fehlt"}
    assert not any("akte.json" in finding.text for finding in findings)


def test_a_post_box_needs_no_street(signed):
    result = letter_for(signed, Postfach="11 22", PLZ="34990", Ort="Musterfurt")
    assert "Postfach 11 22 34990 Musterfurt" in text_of(result)


def test_a_customer_abroad_stays_there_in_a_list_without_countries(supplier):
    abroad = order(1, land="AT", plz="6020", ort="Innsbruck", strasse="Almweg 2")
    abroad["objekt"] |= {"strasse": "Lindenweg 1", "plz": "34999", "ort": "Musterfurt"}
    supplier.sign(abroad)
    result = letter_for(supplier, Straße="Almweg 4", PLZ="6020", Ort="Innsbruck")
    assert "Almweg 4 6020 INNSBRUCK ÖSTERREICH" in text_of(result)


FIRM = {"firma": "Bäckerei Ahorn GmbH", "vorname": "Jan", "nachname": "Probe", "anrede": None}
NOBLE = {"nachname": "von Ahorn"}


@pytest.mark.parametrize(
    ("recorded", "cells", "is_same"),
    [
        ({}, {"Nachname": "AHORN"}, True),
        ({}, {"Vorname": "E.", "Nachname": "Ahorn"}, True),
        ({}, {"Vorname": "Erika Maria", "Nachname": "Ahorn-Neumann"}, True),
        ({}, {"Vorname": "Hans und Erika", "Nachname": "Ahorn"}, True),
        ({}, {"Vorname": "Hans", "Nachname": "Ahorn"}, False),
        ({}, {"Vorname": "Erika", "Nachname": "Neumann"}, False),
        (NOBLE, {"Nachname": "von Stein"}, False),
        (FIRM, {"Firma": "Bäckerei Ahorn", "Vorname": "Ute", "Nachname": "Neu"}, True),
        (FIRM, {"Name": "Baeckerei Ahorn GmbH"}, True),
        (FIRM, {"Firma": "Bäckerei Stein GmbH", "Vorname": "Jan", "Nachname": "Probe"}, False),
        (FIRM | {"firma": "WEG Lindenweg 1"}, {"Firma": "WEG Lindenweg 11"}, False),
    ],
)
def test_a_row_must_name_the_customer_of_the_record(supplier, recorded, cells, is_same):
    supplier.sign(order(1, **recorded))
    assert rules(letter_for(supplier, **cells).findings) == ["kunde-abweichend"] * (not is_same)


def test_a_married_name_counts_once_its_nachtrag_is_filed(signed):
    signed.file_later("nachtrag", "T-1", "2025-07-01", kunde__nachname="Neumann")
    assert "Frau Neumann" in text_of(letter_for(signed, Vorname="Erika", Nachname="Neumann"))


@pytest.mark.parametrize("number", ["t-1", "T 1", "T - 1", "T1", "T-001", "T/1"])
def test_a_number_that_is_typed_another_way_is_refused(signed, number):
    [result] = signed.run(signed.save([row(1, Vertragsnummer=number)]), **LETTER)
    assert (result.status, rules(result.findings)) == ("abgelehnt", ["nummer-aehnlich"])
    single = refusal(signed.project.price_letter, order(1) | {"vertragsnummer": number}, on=DAY)
    assert "„T-1“" in single[0].text


def test_only_contracts_in_force_get_a_letter(supplier):
    supplier.sign(order(1), order(2), order(3) | {"lieferbeginn": "2026-06-01"})
    renewable = {"optionen__kuendigung_grund": "erneuerbare"}
    supplier.file_later("kuendigung", "T-1", "2025-06-15", **renewable)
    supplier.file_later("kuendigung", "T-2", "2025-06-15")
    promise = json.loads(supplier.project.assemble(order(4)).record()) | {"ist_vorvertrag": True}
    supplier.archive.add(promise)
    results = supplier.run(**LETTER)
    assert [(r.number, r.status) for r in results] == [("T-2", "erstellt"), ("T-3", "entfallen")]
    assert "T-1 und T-4" in supplier.batch.findings[0].text
    listed = supplier.run(supplier.save([row(n) for n in (1, 2, 3, 4)]), **LETTER)
    assert statuses(listed) == ["entfallen", "erstellt", "entfallen", "entfallen"]


def test_a_price_for_all_is_agreed_by_a_batch_of_nachtraege(supplier):
    supplier.sign(order(1), order(2))
    supplier.change_tariff(
        {"positionen.grundpreis.netto": {"2025-01-01": "50", "2026-07-01": "60"}}
    )
    july = {"document": "preisanpassung", "on": "2026-07-01", "out": supplier.root / "briefe"}
    unagreed = supplier.run(**july)
    assert [(r.status, rules(r.findings)) for r in unagreed] == [
        ("entfallen", ["preis-nicht-vereinbart"])
    ] * 2
    supplier.run(document="nachtrag", on="2026-07-01", values={"preise.grundpreis": 60})
    assert statuses(supplier.archive.add(supplier.out)) == ["abgelegt"] * 2
    assert not rules(f for result in supplier.run(**july) for f in result.findings)
    # 10 kW at 60 €, and 12,000 kWh at 11 ct.
    costs = [each["jahreskosten"]["netto"] for each in supplier.archive.overview("2026-07-01")]
    assert costs == [Decimal(1920)] * 2


def test_a_nachtrag_takes_no_change_from_a_column_and_says_so(signed):
    values, table = {"optionen.endschaft": "verbleib"}, signed.save([row(1, Leistung="8")])
    [result] = signed.run(table, document="nachtrag", on="2025-07-01", values=values)
    assert "objekt.leistung_kw" not in read_record(file_of(result, ".json"))["aenderung"]["auftrag"]
    assert rules(signed.batch.findings, "hinweis") == ["spalte-ignoriert"]


def test_a_new_price_in_a_contracts_own_tariff_is_pointed_out(supplier):
    own = write(supplier.root / "tarife/alt.yaml", TARIFF)
    supplier.sign(order(1) | {"tarif": "alt"})
    write(own, TARIFF.replace("netto: 50}", "netto: {2025-01-01: 50, 2026-01-01: 60}}"))
    assert rules(letter_for(supplier).findings) == ["preis-nicht-vereinbart"]


def test_a_new_tariff_with_the_same_fixed_price_needs_no_agreement(signed):
    signed.change_tariff({"stand": DAY})
    assert rules(letter_for(signed).findings) == []
    signed.change_tariff({"positionen.grundpreis.netto": "60"})
    assert rules(letter_for(signed).findings) == ["preis-nicht-vereinbart"]


def test_a_waiver_lowers_the_letters_price_and_leaves_the_formula(signed):
    waiver = {"position": "arbeitspreis", "von": DAY, "bis": "2026-06-30", "netto": "10.40"}
    signed.set({"verzicht": [waiver | {"einheit": "ct/kWh"}]})
    result = letter_for(signed)
    assert energy_price(file_of(result, ".json")) == Decimal("10.40")
    assert "11,00" in text_of(result) and "verzichten" in text_of(result)
    later = signed.project.prices(signed.archive.contract("T-1"), on="2026-07-01")
    assert later["positionen"]["arbeitspreis"]["netto"] == OLD


def test_a_waivers_unknown_number_is_warned_of(signed):
    waiver = {"position": "arbeitspreis", "von": DAY, "bis": "2026-06-30", "nachlass": "5 %"}
    signed.set({"verzicht": [waiver | {"ausser": ["t-1", "T 1"]}]})
    signed.run(**LETTER)
    for findings in (signed.project.check(), signed.check(**LETTER), signed.batch.findings):
        [warning] = (f for f in findings if f.rule == "verzicht-vertrag")
        assert (warning.field, warning.mend) == ("verzicht.1.ausser", "Meinten Sie „T-1“?")


def test_a_contract_that_was_numbered_by_the_pattern_can_change_hands(supplier):
    supplier.set({"serie.nummernmuster": "T-{nr}"})
    supplier.run(supplier.save([row(1, Vertragsnummer=None)]))
    supplier.archive.add(supplier.out)
    buyer = supplier.save([row(1, Anrede="Herr", Vorname="Jan", Nachname="Käufer")])
    [takeover] = supplier.run(buyer, document="uebernahme", on="2025-07-01")
    assert not rules(takeover.findings)
    assert "Erika Ahorn" in text_of(takeover) and "Jan Käufer" in text_of(takeover)
    assert rules(supplier.run(buyer, **LETTER)[0].findings) == ["kunde-abweichend"]
    supplier.archive.add(file_of(takeover, ".json"))
    assert "Sehr geehrter Herr Käufer" in text_of(supplier.run(buyer, **LETTER)[0])


def test_notices_come_as_a_batch_with_a_ground_for_each_row(supplier):
    supplier.sign(order(1), order(2))
    rows = [{"Vertragsnummer": f"T-{n}"} for n in (1, 2, 3)]
    rows[1]["optionen.kuendigung_grund"] = "erneuerbare"
    *made, unknown = supplier.run(supplier.save(rows), document="kuendigung", on="2026-03-10")
    ends = [read_record(file_of(r, ".json"))["aenderung"]["vertragsende"] for r in made]
    assert (ends, rules(unknown.findings)) == (["2034-12-31", "2026-05-10"], ["akte-fehlt"])


def test_a_damaged_contract_gets_no_letter_and_is_named(signed, cli):
    signed.sign(order(2))
    record = signed.root / "archiv/T-1/001-vertrag/akte.json"
    record.chmod(0o644)
    record.write_bytes(record.read_bytes().replace(b'"10.00"', b'"19.00"'))
    for source in (None, signed.save([row(1), row(2)])):
        assert statuses(signed.run(source, force=True, **LETTER))[0] == "abgelehnt"
    call = cli("check", "--archive", *LETTER_FLAGS)
    assert call.code == 1 and "Vertrag T-1" in call.out and "T-2" not in call.out


def test_a_folder_may_hold_foreign_files_but_no_damaged_record(supplier):
    folder = supplier.root / "akten"
    supplier.project.build(order(1), folder, formats="docx")
    write(folder / "notiz.json", "// nur eine Notiz")
    write(folder / "scan.pdf", "%PDF-1.4 abgeschnitten")
    (folder / "ordner.json").mkdir()
    assert statuses(supplier.run(folder, **LETTER)) == ["erstellt"]
    (folder / "T-2.json").write_bytes((folder / "T-1.json").read_bytes()[:500])
    assert refusal(supplier.run, folder, **LETTER)[0].file.endswith("T-2.json")


def test_a_letter_from_a_record_that_replaced_another_is_warned_of(supplier):
    folder = supplier.root / "akten"
    supplier.project.build(order(1), folder, formats="docx")
    supplier.change_tariff()
    supplier.project.build(order(1), folder, formats="docx", force=True)
    assert rules(supplier.run(folder, **LETTER)[0].findings) == ["akte-ersetzt"]
    supplier.archive.add(folder / "veraltet")
    assert rules(supplier.run(folder, **LETTER)[0].findings, "fehler") == ["akte-passt-nicht"]


def test_an_unrelated_column_tarif_is_ignored_with_a_warning(supplier):
    table = supplier.save([row(1, Tarif="Privat"), row(2, Tarif="#NV")])
    assert statuses(supplier.run(table)) == ["erstellt"] * 2
    assert rules(supplier.batch.findings) == ["tarif-fehlt"]


def test_a_letter_can_be_a_web_page(signed):
    [result] = signed.run(formats="html", **LETTER)
    assert "11,00" in file_of(result, ".html").read_text(encoding="utf-8")
