"""A preview shows an unfinished order with marked gaps, and cannot pass for a contract."""

import pytest

from tests.clause_library.scratch import clause, lines, project
from tests.clause_library.scratch import order as small_order
from tests.documents import docx_text, pdf_pages
from tests.projects import EXAMPLE_NAMES, example, order
from vertragsgen import Project
from vertragsgen.document.blocks import Paragraph, Signatures

DRAFT = "Entwurf, nicht zur Unterschrift"
OPTION = "optionen: {kessel: {frage: 'Bleibt der Kessel?'}}"
BLANK = "angaben: {tiefe: {typ: zahl, frage: Tiefe des Grabens, optional: true}}"


def preview_lines(tmp_path, text, changes, front="", **settings):
    folder = project(tmp_path, {"a": clause(text, front)}, **settings)
    return lines(Project.load(folder).preview(small_order(changes)).tree)[2:]


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt"])
def test_an_empty_order_gives_a_draft_with_the_findings_of_check(name, mode):
    preview = example(name).preview({}, mode=mode)
    assert list(preview.findings) == example(name).check({}, mode=mode)
    assert "[offen: Nachname]" in docx_text(preview.docx())
    assert preview.prices == {}


def test_a_whole_order_reads_as_its_contract_but_cannot_be_signed_or_saved():
    preview, contract = example().preview(order()), example().assemble(order())
    assert (preview.findings, preview.prices) == (contract.findings, contract.prices)
    assert "[offen" not in docx_text(preview.docx())
    assert "2.739,38" in docx_text(preview.docx())
    assert not hasattr(preview, "save") and not hasattr(preview, "record")
    assert Signatures not in map(type, preview.tree.all_blocks())
    assert b"vertragsakte" not in preview.pdf()
    assert all(DRAFT in page for page in pdf_pages(preview.pdf()))


@pytest.mark.parametrize(
    ("path", "changes", "gap"),
    [
        ("objekt.leitung_m", {}, "Länge der Anschlussleitung in m"),
        ("objekt.leistung_kw", {"objekt.leistung_kw": "viel"}, "Wärmeleistung in kW"),
        ("laufzeit_jahre", {"laufzeit_jahre": "20"}, "Erste Laufzeit in Jahren"),
        ("fristen.vertragsende", {"laufzeit_jahre": "20"}, "Erste Laufzeit in Jahren"),
        # Neither may fall back to the nine months that hold unless another period is given.
        ("kuendigungsfrist_monate", {"kuendigungsfrist_monate": "x"}, "Kündigungsfrist in Monaten"),
        ("fristen.kuendigung_bis", {"kuendigungsfrist_monate": "x"}, "Kündigungsfrist in Monaten"),
        ("kunde.anschrift", {"kunde.land": "Atlantis"}, "Land"),
        ("angaben.tiefe", {"angaben.tiefe": "tief"}, "Tiefe des Grabens"),
        ("abschlag.brutto", {"objekt.waermebedarf_kwh": None}, "Preis"),
        ("abschlag", {"preise.grundpreis": "teuer"}, "Preis"),
    ],
)
def test_a_missing_or_faulty_value_is_a_gap_that_names_it(tmp_path, path, changes, gap):
    printed = preview_lines(tmp_path, f"Es gilt {{{{ {path} }}}}.", changes, BLANK)
    assert printed == [f"Es gilt [offen: {gap}]."]


def test_what_is_filled_in_at_signing_stays_a_ruled_line(tmp_path):
    text = "{{ angaben.tiefe }} {{ kunde.telefon }} {{ objekt.leitung_m }}"
    printed = preview_lines(tmp_path, text, {}, BLANK)
    assert printed == ["____ ____ [offen: Länge der Anschlussleitung in m]"]


def test_text_that_waits_for_an_option_is_one_gap_that_leads_to_it(tmp_path):
    text = "::: wahl kessel\nJa.\n::: sonst\nNein.\n:::\n\nEr {wenn kessel}bleibt{sonst}geht{ende}."
    tree = Project.load(project(tmp_path, {"a": clause(text, OPTION)})).preview(small_order()).tree
    assert lines(tree)[2:] == ["[offen: Bleibt der Kessel?]", "Er [offen: Bleibt der Kessel?]."]
    texts = [text for block in tree.blocks if type(block) is Paragraph for text in block.content]
    assert [text.field for text in texts if text.gap] == ["optionen.kessel"] * 2


def test_a_price_that_waits_for_an_option_is_not_shown_as_if_it_were_declined(tmp_path):
    tariff = """format: 1
positionen:
  grundpreis: {name: Grundpreis, einheit: €/Jahr, netto: 600}
  wartung: {name: Wartung, einheit: €/Jahr, netto: 120, wenn: kessel, gilt_fuer: Kessel}
"""
    text = "{{ jahreskosten.netto }}"
    assert preview_lines(tmp_path, text, {}, OPTION, tariff=tariff) == ["[offen: Preis]"]
    chosen = {"optionen.kessel": "ja"}
    assert preview_lines(tmp_path, text, chosen, OPTION, tariff=tariff) == ["720,00 €"]


def test_a_precontract_that_cannot_be_read_is_a_finding_and_leaves_the_prices_open():
    fields = order("waermelieferung", {"vorvertrag": "fehlt.json"})
    preview = example("waermelieferung").preview(fields)
    assert [finding.field for finding in preview.findings] == ["vorvertrag"]
    assert preview.prices == {}
