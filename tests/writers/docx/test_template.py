from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.writers.docx.reading import paragraphs, refusal, select
from tests.writers.docx.samples import AWKWARD
from tests.writers.docx.word_files import saved, word_file
from vertragsgen import limits
from vertragsgen.findings import VertragsgenError
from vertragsgen.writers.docx.templating import evaluation
from vertragsgen.writers.docx.templating.template import WordTemplate

VALUES = {
    "kunde": {"name": "Erika Muster", "firma": None, "verbraucher": True, "straße": "Weg 1"},
    "optionen": {"endschaft": "ausbau", "leistungen": ["wartung", "strom"]},
    "preise": [{"name": "Grundpreis", "netto": "555,00 €"}, {"name": "Messung", "netto": "9,00 €"}],
}


def fill(*content, values=VALUES):
    return WordTemplate(word_file(*content), "brief.docx").fill(values)


def findings(*content):
    return refusal(fill, *content)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Sehr geehrte {{ kunde.name }},", "Sehr geehrte Erika Muster,"),
        (("a {", "{ kun", "de.name }", "} b"), "a Erika Muster b"),
        ("{{kunde.straße}} {{\u00a0kunde['name']|upper\u00a0}}", "Weg 1 ERIKA MUSTER"),
        ("{{r kunde.name }}", "Erika Muster"),
        ("{% if optionen.endschaft == „ausbau“ %}ja{% else %}nein{% endif %}", "ja"),
        ("{% if ‚strom‘ in optionen.leistungen and 1 < 2 %}ja{% endif %}", "ja"),
        ("{{ »19 % & <mehr>« }}", "19 % & <mehr>"),
        ("{% if kunde.firma %}a{% elif not kunde.verbraucher %}b{% else %}c{% endif %}", "c"),
        ("{%r if kunde.firma.sitz %}a{%r endif %}b", "b"),
        ("{{ kunde.firma or kunde.name }} {{ kunde.firma|default('–') }}", "Erika Muster –"),
        ("{{ kunde.verbraucher }} {{ 'a' if fehlt is defined else 'b' }}", "ja b"),
        ("{{ optionen.leistungen|join(', ') }} {{ preise|length }}", "wartung, strom 2"),
        ("{% for p in preise %}{{ loop.index }}{{ ',' if not loop.last }}{% endfor %}", "1,2"),
        ("{% for k, v in kunde.items() if not v %}{{ k }}{% endfor %}", "firma"),
        ("{% for p in kunde.firma %}a{% else %}b{% endfor %}", "b"),
        (
            "{% set erster = preise|first %}{{ erster.name ~ ' ' ~ preise[1].netto }}",
            "Grundpreis 9,00 €",
        ),
        ("{% for n in range(3) %}{{ n * 2 + 1 }}{% endfor %}", "135"),
        ("{{ „Müller’s 19\u00a0%“ }} {{ '„ja“' }}", "Müller’s 19\u00a0% „ja“"),
        ("{{ „a\tb“ }}c\t{{ [1, 2]|join(„\n“) }}", "a\tbc\t1\n2"),
        ("{{ 1 }}_}", "1_}"),
        ("a{# Notiz #}b { c } {_{ d }_}", "ab { c } {{ d }}"),
    ],
)
def test_a_tag_prints_its_value(typed, printed):
    assert paragraphs(fill(typed)) == [printed]


@pytest.mark.parametrize("awkward", AWKWARD)
def test_a_value_is_never_read_as_markup(awkward):
    data = fill("{{ a }}", [["{{ a }}"]], values={"a": awkward})
    assert paragraphs(data) == [awkward, awkward]


def test_control_characters_break_the_line_or_do_no_harm():
    data = fill("{{ a }}", "{{ b }}", values={"a": "1\x0b2\r\n3\t4\x075", "b": "& <"})
    assert paragraphs(data) == ["1\n2\n3\t4 5", "& <"]


def test_a_value_takes_the_formatting_of_its_tag():
    data = fill(("Für ", "{{ kunde", ".name }} gilt"))
    assert select(data, "//w:r[w:rPr/w:b[not(@w:val)]]/w:t/text()") == ["Erika Muster"]


def test_paragraph_tags_leave_no_empty_line_and_may_hold_a_percent_sign():
    loop = ("{%p for p in preise %}", "{%p if loop.index % 2 %}", "{{ p.name }}", "{%p endif %}")
    assert paragraphs(fill("a", *loop, "{%p endfor %}", "{#p Notiz #}")) == ["a", "Grundpreis"]


def test_headers_and_footers_are_filled():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "{{ kunde.name }}"
    document.sections[0].footer.paragraphs[0].text = "{{ kunde.straße }}"
    data = WordTemplate(saved(document), "brief.docx").fill(VALUES)
    page = docx.Document(BytesIO(data)).sections[0]
    assert [part.paragraphs[0].text for part in (page.header, page.footer)] == [
        "Erika Muster",
        "Weg 1",
    ]


def test_all_unknown_and_absent_values_come_at_once_with_their_paragraphs():
    misspelt, absent, condition = findings(
        "Hallo {{ kunde.nmae }}!", "Firma: {{ kunde.firma }}", "{% if optoinen.a %}x{% endif %}"
    )
    assert (misspelt.file, misspelt.field) == ("brief.docx", "kunde.nmae")
    assert "Absatz „Hallo {{ kunde.nmae }}!“" in misspelt.text
    assert "Meinten Sie „name“?" in misspelt.mend
    assert "Absatz „Firma: {{ kunde.firma }}“" in absent.text
    assert "{% if kunde.firma %}" in absent.mend
    assert "Meinten Sie „optionen“?" in condition.mend


def test_all_broken_tags_come_at_once_when_the_file_is_read():
    texts = ("Eins {{ kunde name }}", "Zwei {{ a }", "Drei {% iff a %}", "Vier {% for a in b %}")
    found = refusal(WordTemplate, word_file("Heil {{ a }}", *texts), "brief.docx")
    assert sorted(each.text.split("“: ")[0] for each in found) == sorted(
        f"Absatz „{t}" for t in texts
    )


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("{ a }}", "fehlt der Anfang"),
        ("{{ }}", "nicht lesbar"),
        ("{% endif %}", "offenes „if“"),
        ("{% if a %}{% else %}{% else %}{% endif %}", "nach „else“"),
        ("Text {%p set a = 1 %}", "ginge verloren"),
        ("{%tr set a = 1 %}", "keiner Tabelle"),
        ("{% cellbg 'EEEEEE' %}", "keiner Tabelle"),
        ("Zwei {%- if 1 %}drei{% endif %}", "löschen"),
        ("{% if 1 -%} Eins{% endif %}", "löschen"),
        ("{{ kunde.name in [120] }}", "Art der Werte"),
        ("{{ kunde.verbraucher == 'Ja' }}", "Art der Werte"),
        ("{{ kunde }}", "Möglich sind: name, firma"),
        ("{{ preise.name }}", "{% for"),
        ("{{ kunde.name|uper }}", "Meinten Sie „upper“?"),
        ("{{ kunde.nmae|default('') }}", "Meinten Sie „name“?"),
        ("{{ 'a' ~ kunde.firma }}", "keinen Wert"),
        ("{% for a in kunde.name %}{% endfor %}", "keine Liste"),
        ("{% if preise[0].netto > '9' %}{% endif %}", "keine Zahlen"),
        ("{{ 1 // 0 }}", "Art der Werte"),
    ],
)
def test_a_mistake_is_named(typed, said):
    [finding] = findings(typed)
    assert said in finding.message
    assert typed in finding.text


@pytest.mark.parametrize(
    "typed",
    [
        "{{ kunde.__class__ }}",
        "{{ kunde['__class__'] }}",
        "{{ kunde.name.upper() }}",
        "{{ kunde.name.format }}",
        "{{ kunde|attr('keys') }}",
        "{{ '<w:br/>'|safe }}",
        "{{ lipsum() }}",
        "{{ self }}",
        "{% include 'anderes.docx' %}",
        "{% import 'os' as os %}",
        "{% macro a() %}",
        "{% autoescape false %}",
        "{% for a in preise recursive %}{% endfor %}",
    ],
)
def test_a_tag_reaches_nothing_but_the_values(typed):
    assert typed in findings(typed)[0].text


@pytest.mark.parametrize(
    "typed",
    [
        "{{ 9 ** 999999999 }}",
        "{{ 'a' * 999999999 }}",
        "{{ 999999999 * 999999999 }}",
        "{% for a in range(999999999) %}{% endfor %}",
        "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}",
        "{% for a in range(9999) %}" + "x" * 5000 + "{% endfor %}",
        "{% set a = 'xx' %}" + "{% set a = a ~ a %}" * 60,
        "{% set a = [1] %}" + "{% set a = [a, a] %}" * 60,
        "{{ " + "(" * 400 + "1" + ")" * 400 + " }}",
        "{{ 1" + " + 1" * 100 + " }}",
        "{% if 1 %}" * 500 + "{% endif %}" * 500,
        "{{ 1 }}" * 6000,
        "{ " * 60_000,
        "{# #}" * 6000,
        "{{ " + '\\"' * 45_000 + " }}",
        "{% for a in range(5000) %}" + "€" * 900 + "{% endfor %}",
    ],
    ids=lambda typed: typed[:40],
)
def test_work_and_size_are_bounded(typed):
    assert {each.file for each in findings(typed)} == {"brief.docx"}


def test_tags_are_counted_over_the_whole_file(monkeypatch):
    monkeypatch.setattr(limits, "WORD_TAGS", 3)
    document = docx.Document(BytesIO(word_file("{{ 1 }}{{ 2 }}")))
    document.sections[0].header.paragraphs[0].text = "{{ 3 }}{{ 4 }}"
    [finding] = refusal(WordTemplate, saved(document), "brief.docx")
    assert "mehr als 3 Platzhalter" in finding.text


def test_steps_and_size_each_have_their_whole_limit(monkeypatch):
    monkeypatch.setattr(limits, "WORD_STEPS", 1000)
    loop = "{{% for a in range({}) %}}{}{{% endfor %}}".format
    assert paragraphs(fill(loop(900, "x" * 9000))) == ["x" * 8_100_000]
    assert "mehr als 1000 Schritte" in findings(loop(1001, ""))[0].text
    assert "10 MB" in findings(loop(900, "x" * 12_000))[0].text


def test_a_name_is_suggested_once_for_a_tag_and_never_for_a_test(monkeypatch):
    asked = []
    monkeypatch.setattr(evaluation, "suggest", lambda word, known: asked.append((word, len(known))))
    names = "".join(f"{{% set name{number} = 1 %}}" for number in range(500))
    findings(names, "{% for a in range(99) %}{{ fehlt is defined }}{{ falsch }}{% endfor %}")
    assert asked == [("falsch", 50)]


def test_equal_values_give_equal_bytes_in_any_thread():
    source = word_file("{% for p in preise %}{{ a }}{% endfor %}")
    template = WordTemplate(source, "brief.docx")
    rows = [VALUES | {"a": str(number)} for number in range(16)]
    with ThreadPoolExecutor(8) as pool:
        filled = list(pool.map(template.fill, rows))
    assert filled == list(map(WordTemplate(source, "brief.docx").fill, rows))
    assert [paragraphs(data) for data in filled] == [[str(number) * 2] for number in range(16)]


OPERANDS = st.recursive(
    st.sampled_from(["kunde", "preise", "kunde.name", "kunde.firma", "0", "-1", "'a'", "[]", "x"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            [
                *(
                    "({}).name",
                    "({})[{}]",
                    "({})|join({})",
                    "({})|first",
                    "({})|length",
                    "[{}, {}]",
                ),
                *("({}).items()", "range({}, {})", "{} in {}", "{} % {}", "{} ~ {}", "{} is odd"),
                *("{} if {}", "({})|last({})", "{} }}}}", "({})[{}:]", "{} {}"),
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(OPERANDS, st.sampled_from(["{{ X }}", "{% for a, b in X %}{{ a }}{% endfor %}"]))
def test_any_expression_gives_a_document_or_findings(expression, tag):
    with suppress(VertragsgenError):
        assert len(paragraphs(fill(tag.replace("X", expression)))) == 1
