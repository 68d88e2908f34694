"""Opens a Word file, and refuses one that would make Word or LibreOffice fetch or run anything."""

import re
import zlib
from collections.abc import Iterator
from zipfile import BadZipFile

from lxml import etree

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, refuse_on_errors
from vertragsgen.inputs.files import open_zip, too_large
from vertragsgen.writers.docx.archive import CONTENT_TYPES, Members, relationships_of, unpack
from vertragsgen.writers.docx.markup import qualified
from vertragsgen.writers.docx.xmltree import Element, as_member, find, parse, remove

_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_TEXT_PARTS = ("document.main", "header", "footer", "footnotes", "endnotes")
# Word notes these by itself, and the document is whole without them.
_DISPENSABLE = ("attachedTemplate", "mailMergeSource", "mailMergeHeaderSource", "recipientData")
_EMBEDDED = ("aFChunk", "oleObject", "control", "vbaProject", "subDocument", "frame")
_FETCHING_FIELD = re.compile(
    r"\s*\"?(INCLUDE(?:TEXT|PICTURE)?|IMPORT|LINK|DDE(?:AUTO)?|DATABASE|RD)\b", re.IGNORECASE
)
_LINKS = "//@*[local-name() = 'src' or local-name() = 'href' or local-name() = 'althref']"
_LINKING_SHAPE = "urn:schemas-microsoft-com:"
_HYPERLINK = re.compile(r"https?:|mailto:|tel:|#", re.IGNORECASE)


def open_word_file(data: bytes, name: str) -> Members:
    """The members of a .docx or .dotx file, as those of a document."""
    try:
        with open_zip(data, name) as archive:
            members = unpack(archive)
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise damaged(name) from error
    types = _content_types(members, name)
    xml = [
        part for part in members if part.endswith((".xml", ".rels")) or "xml" in types[part][-4:]
    ]
    if sum(len(members[part]) for part in xml) > limits.WORD_XML_BYTES:
        raise too_large(name, limits.WORD_XML_BYTES, "Der entpackte Text der Word-Datei")
    if any("macroEnabled" in kind for kind in types.values()):
        raise VertragsgenError(_foreign(name, "Makros", "Speichern Sie die Datei als .docx."))

    findings: list[Finding] = []
    for part in xml:
        tree = _parsed(members[part], name)
        if part.endswith(".rels"):
            findings += _screen_relationships(tree, name)
            members[part] = as_member(tree)
        elif tree.tag == qualified("w:settings"):
            for setting in find(tree, "w:attachedTemplate | w:mailMerge"):
                remove(setting)
            members[part] = as_member(tree)
        else:
            findings += fetching_content(tree, name)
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


def fetching_content(tree: Element, name: str) -> Iterator[Finding]:
    for instruction in _field_instructions(tree):
        if field := _FETCHING_FIELD.match(instruction):
            mend = "Markieren Sie das Feld in Word und lösen Sie es mit Strg+Umschalt+F9 auf."
            yield _foreign(name, f"ein Feld {field[1].upper()}, das andere Dateien lädt", mend)
    is_svg = str(tree.tag).endswith("}svg")
    for owner in find(tree, f"{_LINKS}/.."):
        if is_svg or _LINKING_SHAPE in str(owner.tag):
            for key, target in owner.items():
                linking = re.search(r"(^|\})(src|href|althref)$", str(key))
                if linking and target and not str(target).startswith(("#", "data:image/")):
                    yield _linked(name, str(target))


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
        outside = each.get("TargetMode", "Internal") != "Internal" or ":" in target
        if kind in _DISPENSABLE:
            remove(each)
        elif outside and not (kind == "hyperlink" and _HYPERLINK.match(target)):
            yield _linked(name, target)
        elif kind in _EMBEDDED:
            mend = "Ersetzen Sie das Objekt durch ein Bild oder durch Text."
            yield _foreign(name, "ein eingebettetes Objekt aus einem anderen Programm", mend)


def _field_instructions(tree: Element) -> Iterator[str]:
    """Word splits an instruction over any number of runs, and fields nest."""
    unfinished: list[str] = []
    for each in find(tree, "//w:fldSimple | //w:fldChar | //w:instrText | //w:delInstrText"):
        mark = each.get(qualified("w:fldCharType"))
        if each.tag == qualified("w:fldSimple"):
            yield each.get(qualified("w:instr"), "")
        elif mark == "begin":
            unfinished.append("")
        elif mark == "end" and unfinished:
            yield unfinished.pop()
        elif unfinished:
            unfinished[-1] = (unfinished[-1] + (each.text or "")).lstrip()[:100]
    yield from unfinished


def _linked(name: str, target: str) -> Finding:
    mend = "Betten Sie den Inhalt ein oder entfernen Sie die Verknüpfung."
    return _foreign(name, f"eine Verknüpfung mit „{target[:100]}“", mend)


def _foreign(name: str, what: str, mend: str) -> Finding:
    return Finding("word-fremdinhalt", f"Die Word-Datei enthält {what}.", mend, file=name)
