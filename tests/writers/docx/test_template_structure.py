"""What tags do to paragraphs, tables and notes."""

from io import BytesIO

import docx
import pytest

from tests.writers.docx.reading import (
    BODY,
    changed,
    converted,
    needs_libreoffice,
    pages_of,
    paragraphs,
    refusal,
    select,
    squeezed,
    text_of,
    validation_errors,
)
from tests.writers.docx.test_template import VALUES, fill, findings
from tests.writers.docx.word_files import line, saved, table, with_body, with_notes, word_file
from vertragsgen.writers.docx.templating.template import WordTemplate

FIELD_MARK = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format


def filled(source):
    return WordTemplate(source, "brief.docx").fill(VALUES)


def is_valid(data):
    return validation_errors(data) <= validation_errors(word_file())


def test_rows_and_cells_repeat_and_merge():
    rows = [
        ["{%tr for p in preise %}", ""],
        ["{% vm %}Preise", "{{ p.netto }}"],
        ["{%tr endfor %}", ""],
    ]
    cells = [["{%tc for p in preise %}", "{% cellbg 'EEEEEE' %}{{ p.name }}", "{%tc endfor %}"]]
    data = fill(rows, "", cells)
    assert [text_of(row) for row in select(data, "//w:tr")] == [
        "Preise555,00 €",
        "9,00 €",
        "GrundpreisMessung",
    ]
    assert select(data, "//w:vMerge/@w:val") == ["restart", "continue"]
    assert select(data, "//w:shd/@w:fill") == ["EEEEEE"] * 2
    assert len(select(data, "(//w:tbl)[2]//w:gridCol")) == 2
    assert is_valid(data)


def test_what_a_loop_repeats_or_empties_stays_valid():
    bookmark = '<w:bookmarkStart w:id="1" w:name="a"/><w:bookmarkEnd w:id="1"/>'
    source = with_body(
        line("{%p for p in preise %}")
        + line("x", bookmark)
        + line("{%p endfor %}")
        + table(line("{%p if kunde.firma %}") + line("x") + line("{%p endif %}"))
        + table(line("{%tr if kunde.firma %}"), line("x"), line("{%tr endif %}"))
    )
    data = filled(source)
    assert is_valid(data)
    assert [
        len(select(data, f"//{path}")) for path in ("w:bookmarkStart", "w:tbl", "w:tc/w:p")
    ] == [1] * 3


def test_a_condition_that_ends_inside_a_table_is_refused():
    [finding] = findings("{% if kunde.firma %}", [["{% endif %}"]])
    assert "Absatz „{% endif %}“: {% if kunde.firma %} und" in finding.text
    assert "zerreißen" in finding.text


@pytest.mark.parametrize(
    "body",
    [
        line("{%p if 1 %}") + line("{% endif %}"),
        line("{% if 1 %}") + line("{% endif %}", FIELD_MARK("begin") + FIELD_MARK("separate")),
    ],
)
def test_a_statement_that_would_tear_the_document_for_some_order_is_refused_at_once(body):
    [finding] = refusal(WordTemplate, with_body(body), "brief.docx")
    assert "und {% endif %} zerreißen" in finding.text


@pytest.mark.parametrize(
    ("beside", "said"),
    [
        ("<w:r><w:drawing/></w:r>", "Bild"),
        ("<w:pPr><w:sectPr/></w:pPr>", "Umbruch"),
        ('<w:r><w:br w:type="page"/></w:r>', "Umbruch"),
        (FIELD_MARK("end"), "Feld"),
    ],
)
def test_a_vanishing_paragraph_takes_nothing_with_it(beside, said):
    [finding] = refusal(filled, with_body(line("{%p set a = 1 %}", beside)))
    assert f"{said} " in finding.text
    assert "ginge verloren" in finding.text


def test_cell_tags_heed_conditions_and_need_no_properties_to_be_there():
    shaded = "{% if loop.last %}{% cellbg '#EEEEEE' %}{% endif %}{% colspan 1 %}{% vm %}a"
    data = filled(
        with_body(table(*map(line, ("{%tr for p in preise %}", shaded, "{%tr endfor %}"))))
    )
    assert [select(cell, "w:tcPr/*/@w:*") for cell in select(data, "//w:tc")] == [
        ["1", "restart"],
        ["1", "continue", "clear", "auto", "EEEEEE"],
    ]
    assert is_valid(data)


def test_cells_merge_sideways():
    data = fill([["a", "{%tc for n in range(3) %}", "{% hm %}b", "{%tc endfor %}"]])
    assert paragraphs(data) == ["a", "b"]
    assert select(data, "//w:tc[2]/w:tcPr/w:gridSpan/@w:val") == ["3"]
    assert is_valid(data)


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (["{% cellbg 'rot' %}"], "Hex-Ziffern"),
        (["{% colspan 0 %}"], "1 bis 63"),
        (["{% colspan kunde.firma %}"], "1 bis 63"),
        (["{% vm %}"], "keiner Schleife {%tr"),
        (["{% for p in preise %}{% hm %}{% endfor %}"], "keiner Schleife {%tc"),
        (["{%tc for n in range(64) %}", "a", "{%tc endfor %}"], "63 Spalten"),
    ],
)
def test_a_cell_that_word_could_not_read_is_refused(cells, said):
    [finding] = findings([cells])
    assert said in finding.message
    assert cells[0] in finding.text


def test_a_cell_keeps_a_paragraph_when_its_content_control_is_emptied():
    content = line("{%p if kunde.firma %}") + line("a") + line("{%p endif %}")
    data = filled(with_body(table(f"<w:sdt><w:sdtContent>{content}</w:sdtContent></w:sdt>")))
    assert len(select(data, "//w:tc//w:p")) == 1


def test_a_loop_repeats_no_id_of_a_comment_or_tracked_change():
    document = docx.Document(BytesIO(word_file("{%p for p in preise %}", "a", "{%p endfor %}")))
    document.add_comment(document.paragraphs[1].runs, "Prüfen", "Erika")
    inserted = '<w:ins w:id="7" w:author="Erika"><w:r><w:t>b</w:t></w:r></w:ins><w:commentRangeEnd'
    source = changed(saved(document), BODY, "<w:commentRangeEnd", inserted)
    data = filled(source)
    assert paragraphs(data) == ["ab", "ab"]
    assert validation_errors(data) <= validation_errors(source)


def annotated(kind):
    def sign(number):
        return line("", f'<w:r><w:{kind}Reference w:id="{number}"/></w:r>')

    dropped = line("{%p if kunde.firma %}") + sign(1) + line("{%p endif %}")
    repeated = line("{%p for p in preise %}") + sign(2) + line("{%p endfor %}")
    return filled(with_notes(with_body(dropped + repeated + sign(3)), kind, "A", "B", "C"))


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_notes_are_dropped_and_repeated_with_their_signs(kind):
    data = annotated(kind)
    notes = select(data, "*[not(@w:type)]", f"word/{kind}s.xml")
    assert list(map(text_of, notes)) == ["B", "B", "C"]
    assert [select(note, "string(@w:id)") for note in notes] == ["1", "2", "3"]
    assert select(data, f"//w:{kind}Reference/@w:id") == ["1", "2", "3"]


@needs_libreoffice
def test_libreoffice_prints_each_footnote_at_its_sign():
    separator = '<w:footnote w:type="continuationSeparator" w:id="-1"><w:p/></w:footnote>'
    # Word writes two separators, and LibreOffice counts on that.
    data = changed(
        annotated("footnote"), "word/footnotes.xml", "<w:footnote ", separator + "<w:footnote "
    )
    [page] = pages_of(converted({"brief": data})["brief"])
    assert squeezed(page.extract_text()).endswith("1B2B3C")
