"""Opens a Word file that a user supplies, within the limits and only if its content is safe."""

import re
import zlib
from zipfile import BadZipFile

from lxml import etree

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import open_zip, too_large_error
from vertragsgen.writers.docx.markup import WORD_TYPE, W
from vertragsgen.writers.docx.package import CONTENT_TYPES, Members, rels_name, unpack
from vertragsgen.writers.docx.templating.safety import check_macros, check_parts
from vertragsgen.writers.docx.xmltree import Element, find, parse, serialise_part

NOTES = ("footnotes", "endnotes")
TEXT_PARTS = ("document.main", "header", "footer", *NOTES)

_BODY = "/w:document/w:body"
# In UTF-8 or UTF-16. An embedded font is scrambled, and can begin with "<" by chance.
_LOOKS_LIKE_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*<(\0|[^\0-\x08]*\Z)")


def open_word_file(data: bytes, name: str) -> Members:
    """Unpack and check a .docx or .dotx file. Return its members as those of a document.

    Word's own parts are returned in UTF-8 and without comments, so they can be edited as text.
    """
    members = _unpack(data, name)
    types = _read_content_types(members, name)
    xml = [part for part, content in members.items() if _is_xml(part, types[part], content)]
    if sum(len(members[part]) for part in xml) > limits.WORD_XML_BYTES:
        raise too_large_error(name, limits.WORD_XML_BYTES, "Der entpackte Text der Word-Datei")
    raise_on_errors(check_macros(types.values(), name))
    trees = {part: _parse_part(members[part], name) for part in xml}
    raise_on_errors(check_parts(trees, name))
    for part, tree in trees.items():
        if _is_word_part(tree) or part == CONTENT_TYPES or part.lower().endswith(".rels"):
            members[part] = serialise_part(tree)
    members[CONTENT_TYPES] = members[CONTENT_TYPES].replace(b".template.main+", b".document.main+")
    main = find_main_part(members)
    if main not in find_parts(members, "document.main") or not find(trees[main], _BODY):
        raise damaged_error(name)
    return members


def find_main_part(members: Members) -> str:
    start = parse(members.get(rels_name(""), b"<none/>"))
    found = (each for each in start if each.get("Type", "").endswith("/officeDocument"))
    return next((each.get("Target", "").lstrip("/") for each in found), "")


def find_parts(members: Members, *kinds: str) -> list[str]:
    """Return the names of an opened file's members of these kinds."""
    types = _read_content_types(members, "")
    wanted = [f"{WORD_TYPE}.{kind}+xml" for kind in kinds]
    return [part for kind in wanted for part in sorted(members) if types[part] == kind]


def damaged_error(name: str) -> VertragsgenError:
    text = "Die Datei ist keine Word-Datei oder ist beschädigt."
    mend = "Speichern Sie sie in Word als „Word-Dokument (.docx)“, ohne Kennwort."
    return VertragsgenError(Finding("word-datei", text, mend, file=name))


def _unpack(data: bytes, name: str) -> Members:
    try:
        with open_zip(data, name) as archive:
            if len(archive.infolist()) > limits.WORD_PARTS:
                text = f"Die Word-Datei besteht aus mehr als {limits.WORD_PARTS} Teilen."
                mend = "Entfernen Sie Bilder oder Abschnitte."
                raise VertragsgenError(Finding("grenze", text, mend, file=name))
            if sum(each.file_size for each in archive.infolist()) > limits.WORD_UNPACKED_BYTES:
                raise too_large_error(name, limits.WORD_UNPACKED_BYTES, "Der Inhalt der Word-Datei")
            return unpack(archive)
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise damaged_error(name) from error


def _is_xml(part: str, content_type: str, content: bytes) -> bool:
    is_declared = part.endswith((".xml", ".rels")) or content_type.endswith("xml")
    return is_declared or bool(_LOOKS_LIKE_XML.match(content[:200]))


def _is_word_part(tree: Element) -> bool:
    return str(tree.tag).startswith(f"{{{W}}}")


def _parse_part(xml: bytes, name: str) -> Element:
    try:
        tree = parse(xml)
    except etree.XMLSyntaxError as error:
        raise damaged_error(name) from error
    # Word never writes a document type, and only a document type can declare entities.
    if tree.getroottree().docinfo.internalDTD is not None:
        raise damaged_error(name)
    # What is added as text has the prefix that every word processor uses.
    if _is_word_part(tree) and tree.prefix != "w":
        raise damaged_error(name)
    return tree


def _read_content_types(members: Members, name: str) -> dict[str, str]:
    if len(members.get(CONTENT_TYPES, b"")) > limits.TEXT_FILE_BYTES:
        raise damaged_error(name)
    declared = {
        (each.get("PartName") or each.get("Extension") or "").lower(): each.get("ContentType", "")
        for each in _parse_part(members.get(CONTENT_TYPES, b""), name)
    }
    return {
        part: declared.get(f"/{part.lower()}") or declared.get(part.rpartition(".")[2].lower(), "")
        for part in members
    }
