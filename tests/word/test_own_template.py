"""`--template` and `Project.fill`."""

import pytest

from tests.documents import docx_text, pdf_text, spaced
from tests.projects import EXAMPLE_NAMES, EXAMPLES, example, order, refusal
from tests.writers.docx.reading import BODY, changed, needs_libreoffice, paragraphs
from tests.writers.docx.samples import AWKWARD
from tests.writers.docx.word_files import with_body, with_link, word_file
from vertragsgen import limits
from vertragsgen.writers import libreoffice

ORDER = EXAMPLES / "contracting/auftrag.yaml"


@pytest.fixture
def form(tmp_path):
    def save(*content):
        path = tmp_path / "anmeldung.docx"
        path.write_bytes(content[0] if isinstance(content[0], bytes) else word_file(*content))
        return path

    return save


def filled(path, changes=None):
    return [spaced(each) for each in paragraphs(example().fill(path, order(changes=changes)))]


def test_tags_print_what_clauses_print(form):
    expected = {
        "{{ vertragsnummer }} vom {{ datum }}": "WLV-2027-0001 vom 15. Januar 2027",
        "{{ kunde.name }}, {{ objekt.leistung_kw }}": "Wohnbau Beispielhöhe GmbH, 120 kW",
        "{{ objekt.leistung_kw | zahl }} {{ fristen.vertragsende }}": "120 30. September 2037",
        "{{ laufzeit_jahre }}, nach {{ laufzeit_jahre | dativ }}": "zehn Jahre, nach zehn Jahren",
        "{{ preise.baukostenzuschuss }}": "30.000,00 € netto (35.700,00 € brutto)",
        "{{ preise.baukostenzuschuss.netto | worte }}": "dreißigtausend Euro",
        "{{ optionen.eigentumsart }} {{ optionen.dienstbarkeit }}": "Alleineigentum ja",
        "{{ lieferant.ort | upper }} {{ kunde.iban | default(„offen“) }}": "MUSTERSTADT offen",
        "{% for g in angaben.grundstuecke %}Blatt {{ g.blatt }}{% endfor %}": "Blatt 3456",
    }
    assert filled(form(*expected)) == list(expected.values())


def test_conditions_see_the_chosen_options(form):
    path = form(
        "{{ „A“ if optionen.eigentumsart == „alleineigentum“ else „-“ }}"
        "{{ „B“ if optionen.dienstbarkeit else „-“ }}"
        "{{ „C“ if optionen.dienstbarkeit == „ja“ else „-“ }}"
        "{{ „D“ if „trinkwasser“ in optionen.versorgung else „-“ }}"
        "{{ „E“ if verbraucher else „-“ }}"
    )
    assert filled(path) == ["ABCD-"]
    others = {"optionen.dienstbarkeit": "nein", "optionen.versorgung": ["raumheizung"]}
    assert filled(path, others) == ["A----"]


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_every_example_fills_a_form_with_the_amount_in_its_contract(form, name):
    project = example(name)
    amount = docx_text(project.fill(form("{{ jahreskosten.brutto }}"), order(name)))
    euros, cents = divmod(int(project.prices(order(name))["jahreskosten"]["brutto"] * 100), 100)
    assert amount == f"{euros:_},{cents:02} €".replace("_", ".")


@pytest.mark.parametrize("awkward", AWKWARD)
def test_a_customers_name_is_never_markup(form, awkward):
    path = form("{{ kunde.firma }}", [["{{ kunde.name }}"]])
    assert filled(path, {"kunde.firma": awkward})[:2] == [awkward, awkward]


def test_all_faulty_tags_are_reported_with_their_paragraphs(cli, form, tmp_path):
    faults = {
        "Guten Tag {{ kunde.nachnme }},": "„nachname“",
        "Konto {{ kunde.iban }}": "keinen Wert",
        "{% if optionen.endschaft == „ausbua“ %}Ausbau{% endif %}": "„ausbau“",
        "{% if objekt.leistung_kw == 120 %}groß{% endif %}": "keine Zahlen",
        "Am {{ datum | worte }}": "Filter",
    }
    call = cli("build", ORDER, "--template", form(*faults), "--json")
    errors = [each["text"] for each in call.json["befunde"] if each["stufe"] == "fehler"]
    assert call.code == 1
    for text, (paragraph, said) in zip(errors, faults.items(), strict=True):
        assert f"Absatz „{paragraph}“" in text
        assert said in text
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("{{ objekt.leistung_kw == „120 kW“ }} {{ „120 kW“ in objekt.leistung_kw }}", "ja ja"),
        ("{{ objekt.leistung_kw in [„18 kW“, „120\u00a0kW“] }}", "ja"),
        (
            "{{ optionen.dienstbarkeit in [„ja“] }} {{ optionen.dienstbarkeit in [„nein“] }}",
            "ja nein",
        ),
        ("{{ firma and optionen.eigentumsart }}", "Alleineigentum"),
        ("{{ [optionen.eigentumsart, kunde.ort] | join(„, “) }}", "Alleineigentum, Musterstadt"),
    ],
)
def test_values_compare_as_they_look_and_keep_their_wording(form, typed, printed):
    assert filled(form(typed)) == [printed]


def test_an_option_that_the_order_leaves_open_is_not_taken_for_a_no(form):
    path = form("{% if optionen.eigentumsart == „alleineigentum“ %}allein{% endif %}")
    [finding] = refusal(filled, path, {"optionen.eigentumsart": None})
    assert finding.field == "optionen.eigentumsart"


_LOOPS = "{% for a in range(9999) %}{% for b in range(9999) %}x{% endfor %}{% endfor %}"
_ENTITY = '<!DOCTYPE a [<!ENTITY e SYSTEM "tarif.yaml">]><w:document'
REFUSED = {
    "Python": (word_file("{{ kunde.__class__ }}"), "nicht erlaubt"),
    "call": (word_file("{{ kunde.name.upper() }}"), "nicht erlaubt"),
    "inside of a value": (word_file("{{ datum.form }}"), "unbekannt"),
    "include": (word_file("{% include 'tarif.yaml' %}"), "gibt es nicht"),
    "field": (with_body('<w:p><w:fldSimple w:instr="INCLUDETEXT tarif.yaml"/></w:p>'), "Dateien"),
    "link": (with_link(word_file("Text"), "image", "../logo.png"), "Verknüpfung"),
    "entity": (changed(word_file("Text"), BODY, "<w:document", _ENTITY), "beschädigt"),
    "loop": (word_file(_LOOPS), "wiederholt zu viel"),
    "size": (changed(word_file("Text"), BODY, "Text", " " * limits.WORD_XML_BYTES), "größer als"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_template_reaches_nothing_but_its_values(form, case):
    data, said = REFUSED[case]
    [finding] = refusal(filled, form(data))
    assert said in finding.text


@pytest.mark.parametrize(
    ("limit", "said"), [("UNPACKED_BYTES", "größer als"), ("PARTS", "mehr als 3 Teilen")]
)
def test_an_archive_beyond_the_limits_is_not_unpacked(form, monkeypatch, limit, said):
    monkeypatch.setattr(limits, f"WORD_{limit}", 3)
    [finding] = refusal(filled, form(f"Zu viel: {limit}"))
    assert said in finding.text


def test_batch_fills_the_form_for_each_row(cli, form, tmp_path):
    path = form("Vertrag {{ vertragsnummer }}")
    call = cli("batch", EXAMPLES / "contracting/kunden.csv", "--template", path, "--jobs", 1)
    made = sorted((tmp_path / "output").glob("*.docx"))
    assert call.code == 0
    assert len(made) > 1
    for file in made:
        assert docx_text(file.read_bytes()) == f"Vertrag {file.stem.removesuffix('-anmeldung')}"


def test_build_names_the_file_after_contract_and_template(cli, form, tmp_path):
    assert cli("build", ORDER, "--template", form("{{ kunde.ort }}")).code == 0
    [made] = (tmp_path / "output").iterdir()
    assert made.name == "WLV-2027-0001-anmeldung.docx"
    assert docx_text(made.read_bytes()) == "Musterstadt"


@needs_libreoffice
def test_libreoffice_makes_a_pdf_of_the_filled_form(cli, form, tmp_path):
    path = form("Für {{ kunde.name }}")
    assert cli("build", ORDER, "--template", path, "--pdf-engine", "libreoffice").code == 0
    made = tmp_path / "output/WLV-2027-0001-anmeldung.pdf"
    assert pdf_text(made.read_bytes()) == "Für Wohnbau Beispielhöhe GmbH"


def test_without_libreoffice_nothing_is_written(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)
    call = cli("build", ORDER, "--pdf-engine", "libreoffice")
    assert call.code == 1
    assert "LibreOffice ist nicht installiert" in call.err
    assert not (tmp_path / "output").exists()
