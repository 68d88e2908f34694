"""Streams the XML of a workbook. Names come without their prefix, and entities are refused."""

from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from vertragsgen.tables.workbooks.measuring import XML_ENDINGS

Attributes = dict[str, str]
# A workbook has at most 65,000 styles, each of a few elements.
_MOST_ELEMENTS = 500_000


def walk(
    archive: ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    if not member.lower().endswith(XML_ENDINGS):
        raise ValueError("The member has not been measured.")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = lambda name, attributes: start(_local(name), attributes)
    if end:
        parser.EndElementHandler = lambda name: end(_local(name))
    parser.CharacterDataHandler = text
    with archive.open(member) as stream:
        while chunk := stream.read(1 << 20):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)


def elements(archive: ZipFile, member: str) -> list[tuple[str, Attributes]]:
    """All elements of a small member, in order."""
    found: list[tuple[str, Attributes]] = []

    def start(name: str, given: Attributes) -> None:
        if len(found) == _MOST_ELEMENTS:
            raise ValueError("The member is not small.")
        found.append((name, _without_prefixes(given)))

    walk(archive, member, start)
    return found


def _without_prefixes(attributes: Attributes) -> Attributes:
    return {_local(name): value for name, value in attributes.items()}


@lru_cache(maxsize=512)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("A workbook declares no document type.")
