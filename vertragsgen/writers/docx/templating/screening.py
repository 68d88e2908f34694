"""Opens a Word file, and refuses one that would make Word or LibreOffice fetch or run anything."""

import re
import zlib
from collections.abc import Iterable, Iterator
from zipfile import BadZipFile

from lxml import etree

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, refuse_on_errors
from vertragsgen.inputs.files import open_zip, too_large
from vertragsgen.writers.docx.archive import CONTENT_TYPES, Members, relationships_of, unpack
from vertragsgen.writers.docx.markup import R, qualified
from vertragsgen.writers.docx.xmltree import Element, as_member, find, parse, remove

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_TEXT_PARTS = ("document.main", "header", "footer", "footnotes", "endnotes")
# Word notes these by itself, and the document is whole without them.
_DISPENSABLE = ("attachedTemplate", "mailMergeSource", "mailMergeHeaderSource", "recipientData")
_EMBEDDED = ("aFChunk", "oleObject", "control", "vbaProject", "subDocument", "frame")
_FETCHING_FIELD = re.compile(
    r"\s*\"?(INCLUDE(?:TEXT|PICTURE)?|IMPORT|LINK|DDE(?:AUTO)?|DATABASE|RD)\b", re.IGNORECASE
)
_ADDRESSES = ("src", "href", "althref")
_CLICKABLE = ("hyperlink", "hlinkClick", "hlinkHover")
_HYPERLINK = re.compile(r"https?:|mailto:|tel:|#", re.IGNORECASE)


def open_word_file(data: bytes, name: str) -> Members:
    """The members of a .docx or .dotx file, as those of a document."""
    try:
        with open_zip(data, name) as archive:
            if sum(each.file_size for each in archive.infolist()) > limits.WORD_UNPACKED_BYTES:
                raise too_large(name, limits.WORD_UNPACKED_BYTES, "Der Inhalt der Word-Datei")
            members = unpack(archive)
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise damaged(name) from error
    types = _content_types(members, name)
    xml = [part for part, content in members.items() if _is_xml(part, types[part], content)]
    if sum(len(members[part]) for part in xml) > limits.WORD_XML_BYTES:
        raise too_large(name, limits.WORD_XML_BYTES, "Der entpackte Text der Word-Datei")
    if any("macroEnabled" in kind for kind in types.values()):
        raise VertragsgenError(_foreign(name, "Makros", "Speichern Sie die Datei als .docx."))

    findings: list[Finding] = []
    trees = {part: _parsed(members[part], name) for part in xml}
    for part, tree in trees.items():
        if part.lower().endswith(".rels"):
            findings += _screen_relationships(tree, name)
            members[part] = as_member(tree)
        elif tree.tag == qualified("w:settings"):
            for setting in find(tree, "w:attachedTemplate | w:mailMerge"):
                remove(setting)
            members[part] = as_member(tree)
        else:
            findings += fetching_fields(tree, name)
            findings += _linked_pictures(tree, trees.get(relationships_of(part), ()), name)
    refuse_on_errors(findings)
    members[CONTENT_TYPES] = members[CONTENT_TYPES].replace(b".template.main+", b".document.main+")
    if not _is_document(members, name):
        raise damaged(name)
    return members


def main_part(members: Members) -> str:
    start = parse(members.get(relationships_of(""), b"<none/>"))
    found = (each for each in start if each.get("Type", "").endswith("/officeDocument"))
    return next((each.get("Target", "").lstrip("/") for each in found), "")


def text_parts(members: Members) -> list[str]:
    """The members in which tags are filled."""
    kinds = [f"{_WORD}.{kind}+xml" for kind in _TEXT_PARTS]
    types = _content_types(members, "")
    return [part for kind in kinds for part in sorted(members) if types[part] == kind]


def damaged(name: str) -> VertragsgenError:
    text = "Die Datei ist keine Word-Datei oder ist beschädigt."
    mend = "Speichern Sie sie in Word als „Word-Dokument (.docx)“, ohne Kennwort."
    return VertragsgenError(Finding("word-datei", text, mend, file=name))


def fetching_fields(tree: Element, name: str) -> Iterator[Finding]:
    for instruction in _field_instructions(tree):
        if field := _FETCHING_FIELD.match(instruction):
            mend = "Markieren Sie das Feld in Word und lösen Sie es mit Strg+Umschalt+F9 auf."
            yield _foreign(name, f"ein Feld {field[1].upper()}, das andere Dateien lädt", mend)


def _linked_pictures(tree: Element, related: Iterable[Element], name: str) -> Iterator[Finding]:
    """Old shapes and SVG name an address directly, and any picture could use a hyperlink's."""
    outside = {each.get("Id"): each.get("Target", "") for each in related if _leads_outside(each)}
    for element in tree.iter("*"):
        for key, value in element.items():
            attribute, target = _local(key), str(value)
            if str(key).startswith(f"{{{R}}}"):
                if target in outside and _local(element.tag) not in _CLICKABLE:
                    yield _linked(name, outside[target])
            elif attribute in _ADDRESSES and not target.startswith(("#", "data:image/")):
                clickable = attribute == "href" and _local(element.tag) in ("shape", "rect", "a")
                if target and not clickable:
                    yield _linked(name, target)


def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def _is_xml(part: str, content_type: str, content: bytes) -> bool:
    begins_like_it = content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    return begins_like_it or part.endswith((".xml", ".rels")) or content_type.endswith("xml")


def _leads_outside(relationship: Element) -> bool:
    target = relationship.get("Target", "")
    declared = relationship.get("TargetMode", "Internal") != "Internal"
    return declared or ":" in target or target.startswith(("//", "\\\\"))


def _is_document(members: Members, name: str) -> bool:
    main = main_part(members)
    return main in text_parts(members) and bool(
        find(_parsed(members[main], name), "/w:document/w:body")
    )


def _parsed(xml: bytes, name: str) -> Element:
    try:
        tree = parse(xml)
    except etree.XMLSyntaxError as error:
        raise damaged(name) from error
    # Word never writes a document type, and only a document type can declare entities.
    if tree.getroottree().docinfo.internalDTD is not None:
        raise damaged(name)
    return tree


def _content_types(members: Members, name: str) -> dict[str, str]:
    if len(members.get(CONTENT_TYPES, b"")) > limits.TEXT_FILE_BYTES:
        raise damaged(name)
    declared = {
        (each.get("PartName") or each.get("Extension") or "").lower(): each.get("ContentType", "")
        for each in _parsed(members.get(CONTENT_TYPES, b""), name)
    }
    return {
        part: declared.get(f"/{part.lower()}") or declared.get(part.rpartition(".")[2].lower(), "")
        for part in members
    }


def _screen_relationships(relationships: Element, name: str) -> Iterator[Finding]:
    for each in list(relationships):
        kind, target = each.get("Type", "").rpartition("/")[2], each.get("Target", "")
        if kind in _DISPENSABLE:
            remove(each)
        elif _leads_outside(each) and not (kind == "hyperlink" and _HYPERLINK.match(target)):
            yield _linked(name, target)
        elif kind in _EMBEDDED:
            mend = "Ersetzen Sie das Objekt durch ein Bild oder durch Text."
            yield _foreign(name, "ein eingebettetes Objekt aus einem anderen Programm", mend)


def _field_instructions(tree: Element) -> Iterator[str]:
    """Word splits an instruction over any number of runs, and fields nest."""
    unfinished: list[str] = []
    for each in tree.iter("{*}fldSimple", "{*}fldChar", "{*}instrText", "{*}delInstrText", "{*}t"):
        attributes = {_local(key): str(value) for key, value in each.items()}
        mark = attributes.get("fldCharType")
        if "instr" in attributes:
            yield attributes["instr"]
        elif mark == "begin":
            unfinished.append("")
        elif mark in ("separate", "end") and unfinished:
            yield unfinished[-1]
            # The field's result is no instruction.
            unfinished[-1:] = ["-"] if mark == "separate" else []
        elif unfinished:
            unfinished[-1] = (unfinished[-1] + (each.text or "")).lstrip()[:100]
    yield from unfinished


def _linked(name: str, target: str) -> Finding:
    mend = "Betten Sie den Inhalt ein oder entfernen Sie die Verknüpfung."
    return _foreign(name, f"eine Verknüpfung mit „{target[:100]}“", mend)


def _foreign(name: str, what: str, mend: str) -> Finding:
    return Finding("word-fremdinhalt", f"Die Word-Datei enthält {what}.", mend, file=name)
