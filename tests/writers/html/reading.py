"""Writes pages and reads them back with lxml."""

from copy import deepcopy

from lxml import html

from tests.writers.docx.samples import LETTERHEAD, document
from vertragsgen.writers.html import HtmlWriter

_INLINE_TAGS = {"a", "em", "mark", "s", "span", "strong", "sub"}


def page_of(tree, letterhead=LETTERHEAD, stylesheet=None):
    return html.document_fromstring(HtmlWriter(letterhead, stylesheet).write(tree))


def main_of(*blocks, **details):
    return page_of(document(*blocks, **details)).find(".//main")


def texts(root, path):
    return [" ".join(each.text_content().split()) for each in root.xpath(path)]


def words_of(root, without):
    """The words as a browser divides them, less the elements at the XPath `without`."""
    root = deepcopy(root)
    for each in root.xpath(without):
        each.drop_tree()
    for each in root.iter():
        if each.tag not in _INLINE_TAGS or each.get("class") == "blank":
            each.text, each.tail = f" {each.text or ''}", f" {each.tail or ''}"
    return root.text_content().split()
