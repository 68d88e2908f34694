"""Helpers for untrusted XML. No entity is resolved and nothing is fetched."""

from collections.abc import Iterable
from typing import cast

from lxml import etree

from vertragsgen.writers.docx.markup import DECLARATION, NAMESPACES, qualify

Element = etree._Element


def parse(xml: bytes) -> Element:
    # A parser must not be shared between threads.
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    return etree.fromstring(xml, parser)


def find(element: Element, path: str) -> list[Element]:
    # The classes of python-docx override `xpath` with fewer prefixes.
    return cast(list[Element], etree.XPath(path, namespaces=NAMESPACES)(element))


def local_name(name: object) -> str:
    """Return an element's or attribute's name without its namespace."""
    return str(name).rpartition("}")[2]


def serialise(element: Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)


def serialise_part(element: Element) -> bytes:
    return (DECLARATION + serialise(element)).encode()


def text_of(element: Element) -> str:
    return "".join(text.text or "" for text in element.iter(qualify("w:t")))


def number_drawings(parents: Iterable[Element], first: int) -> None:
    """Give each drawing a unique id, as Word requires, counting from `first`."""
    drawings = (each for parent in parents for each in parent.iter(qualify("wp:docPr")))
    for number, drawing in enumerate(drawings, first):
        drawing.set("id", str(number))


def remove(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)
