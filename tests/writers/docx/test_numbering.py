import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.writers.docx import samples
from tests.writers.docx.reading import select, shown_numbers
from vertragsgen.document.blocks import Heading, Number, Paragraph
from vertragsgen.document.tree import Letterhead
from vertragsgen.writers.docx import DocxWriter

WRITER = DocxWriter(Letterhead("Musterwärme"))
SCHEMES = ["dezimal", "paragraphen"]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_word_counts_as_the_tree_does(scheme):
    tree = samples.contract(scheme)
    blocks = [*tree.blocks, *(each for annex in tree.annexes for each in (annex, *annex.blocks))]
    expected = [each.number.text for each in blocks if getattr(each, "number", None)]
    assert shown_numbers(WRITER.write(tree)) == expected


@pytest.mark.parametrize(
    ("scheme", "patterns"),
    [("dezimal", ["%1", "%1.%2", "%3)"]), ("paragraphen", ["§\u00a0%1", "(%2)", "%3)"])],
)
def test_the_clauses_are_one_list_that_the_styles_continue(scheme, patterns):
    tree = samples.contract(scheme)
    data = WRITER.write(samples.document(*tree.blocks, numbering=scheme))
    styles = ["Heading1", "Absatz", "Buchstabe"]
    chosen = " or ".join(f"w:pStyle/@w:val = '{style}'" for style in styles)
    [list_id] = set(select(data, f"//w:p[. != 'Präambel']/w:pPr[{chosen}]//w:numId/@w:val"))
    levels = f"w:abstractNum[@w:abstractNumId = {list_id}]/w:lvl"
    assert select(data, f"{levels}/w:lvlText/@w:val", "word/numbering.xml") == patterns
    assert select(data, f"{levels}/w:pStyle/@w:val", "word/numbering.xml") == styles


def test_a_heading_without_a_number_is_not_counted():
    preamble = Heading(1, samples.text("Präambel"))
    tree = samples.document(samples.section(1), preamble, samples.section(2))
    assert shown_numbers(WRITER.write(tree)) == ["1", "2"]


def test_a_number_of_any_spelling_is_printed_as_given():
    texts = ["1.", "2.", "2a", "IV", "(5)"]
    numbers = [Number("paragraph", value, shown) for value, shown in enumerate(texts, 1)]
    tree = samples.document(*(Paragraph((), number) for number in numbers))
    assert shown_numbers(WRITER.write(tree)) == texts


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    st.sampled_from(SCHEMES),
    st.lists(
        st.tuples(
            st.sampled_from(["section", "part", "paragraph", "paragraph", "letter", "letter"]),
            st.sampled_from([None, None, None, 1, 3]),
        ),
        max_size=20,
    ),
)
def test_any_order_of_levels_and_restarts_is_printed_as_given(scheme, steps):
    blocks, counts, parent = [], {}, None
    for kind, restart in steps:
        value = counts[kind] = restart or counts.get(kind, 0) + 1
        if kind == "letter":
            blocks.append(samples.letter_item(value))
        elif kind == "paragraph":
            blocks.append(samples.paragraph(parent, value, scheme))
            counts["letter"] = 0
        else:
            blocks.append(Heading(1, (), samples.section(value, scheme, kind).number))
            parent, counts["paragraph"], counts["letter"] = value, 0, 0
    data = WRITER.write(samples.document(*blocks, numbering=scheme))
    assert shown_numbers(data) == [block.number.text for block in blocks]
