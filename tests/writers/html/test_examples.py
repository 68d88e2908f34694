"""The pages of the shipped examples, held against their Word files."""

import re
from functools import cache
from itertools import pairwise

import pytest

from tests.documents import M, W, automatic_numbers, docx_part, element_text
from tests.projects import EXAMPLE_NAMES, example, order
from tests.writers.docx.samples import LETTERHEAD
from tests.writers.html.reading import page_of, texts, words_of
from vertragsgen.outputs import MODES
from vertragsgen.writers.docx import DocxWriter

CASES = [(name, kind) for name in EXAMPLE_NAMES for kind in (*MODES, "preview")]
CASES += [("contracting", "letter"), ("waermelieferung", "letter")]
each_document = pytest.mark.parametrize(("name", "kind"), CASES)
AUTOMATIC_NUMBERS = ".//span[@class='number'][not(ancestor::nav)]"
FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"


@cache
def written(name, kind):
    project = example(name)
    if kind == "preview":
        tree = project.preview({}).tree
    elif kind == "letter":
        tree = project.price_letter(order(name), on="2029-01-01")._finished.document
    else:
        tree = project.assemble(order(name), mode=kind)._finished.document
    return page_of(tree), DocxWriter(LETTERHEAD).write(tree)


def formula_signs(elements):
    """Word draws brackets without characters."""
    return re.sub(r"[\s()]", "", "".join("".join(each.itertext()) for each in elements))


@each_document
def test_the_page_says_the_same_words_as_the_word_file(name, kind):
    page, docx = written(name, kind)
    body = docx_part(docx)
    for each in list(body.iter(f"{M}oMathPara", FALLBACK)):
        each.getparent().remove(each)
    spoken = ".//*[@class='visually-hidden'] | .//title | .//desc | .//g[@display='none']"
    words = words_of(page.find(".//main"), f"{AUTOMATIC_NUMBERS} | {spoken} | .//math")
    assert body.find(f".//{W}t") is not None
    assert words == re.sub("_{2,}", " ", element_text(body)).split()


@each_document
def test_numbers_and_formulas_are_those_of_the_word_file(name, kind):
    page, docx = written(name, kind)
    numbers = [" ".join(number.split()) for number in automatic_numbers(docx) if number]
    assert texts(page, AUTOMATIC_NUMBERS) == numbers
    assert formula_signs(page.iter("math")) == formula_signs(docx_part(docx).iter(f"{M}t"))


@each_document
def test_the_outline_has_one_top_and_skips_no_rank(name, kind):
    page, _ = written(name, kind)
    ranks = [int(each.tag[1]) for each in page.iter(*(f"h{n}" for n in range(1, 7)))]
    assert ranks[0] == 1 and ranks.count(1) == 1
    assert all(later <= earlier + 1 for earlier, later in pairwise(ranks))


@each_document
def test_each_link_has_one_target_and_nothing_comes_from_outside(name, kind):
    page, _ = written(name, kind)
    targets = [f"#{anchor}" for anchor in page.xpath("//@id")]
    assert len(targets) == len(set(targets))
    links = {link for *_, link, _ in page.iterlinks() if not link.startswith("data:")}
    assert links and links <= set(targets)
