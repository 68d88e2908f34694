"""Finds content that would make Word or LibreOffice fetch or run anything."""

import re
from collections.abc import Iterable, Iterator, Mapping

from vertragsgen.findings import Finding
from vertragsgen.writers.docx.markup import R, qualify
from vertragsgen.writers.docx.package import rels_name
from vertragsgen.writers.docx.xmltree import Element, local_name, remove

# Word notes these by itself, and the document is whole without them.
_DISPENSABLE = ("attachedTemplate", "mailMergeSource", "mailMergeHeaderSource", "recipientData")
_EMBEDDED = ("aFChunk", "oleObject", "control", "vbaProject", "subDocument", "frame")
_FETCHING_FIELD = re.compile(
    r"\s*\"?(INCLUDE(?:TEXT|PICTURE)?|IMPORT|LINK|DDE(?:AUTO)?|DATABASE|RD)\b", re.IGNORECASE
)
_ADDRESSES = ("src", "href", "althref")
_CLICKABLE = ("hyperlink", "hlinkClick", "hlinkHover")
_CLICKABLE_SHAPES = ("shape", "rect", "a")
_HYPERLINK = re.compile(r"https?:|mailto:|tel:|#", re.IGNORECASE)


def check_macros(content_types: Iterable[str], name: str) -> Iterator[Finding]:
    if any("macroEnabled" in kind for kind in content_types):
        yield _report(name, "Makros", "Speichern Sie die Datei als .docx.")


def check_parts(trees: Mapping[str, Element], name: str) -> Iterator[Finding]:
    """Check the parts' `trees`, and remove the links that a document can do without."""
    for part, tree in trees.items():
        if part.lower().endswith(".rels"):
            yield from _check_relationships(tree, name)
        elif tree.tag == qualify("w:settings"):
            for setting in list(tree.iter("{*}attachedTemplate", "{*}mailMerge")):
                remove(setting)
        else:
            yield from check_fields(tree, name)
            yield from _check_pictures(tree, trees.get(rels_name(part), ()), name)
            # A workbook has the same kind of relationship as an object and as a chart's data.
            yield from (_report_object(name) for _ in tree.iter("{*}OLEObject", "{*}objectEmbed"))


def check_fields(tree: Element, name: str) -> Iterator[Finding]:
    for instruction in _field_instructions(tree):
        if field := _FETCHING_FIELD.match(instruction):
            mend = "Markieren Sie das Feld in Word und lösen Sie es mit Strg+Umschalt+F9 auf."
            yield _report(name, f"ein Feld {field[1].upper()}, das andere Dateien lädt", mend)


def _check_pictures(tree: Element, related: Iterable[Element], name: str) -> Iterator[Finding]:
    """Find external pictures, by a direct address (old shapes, SVG) or a hyperlink's id."""
    outside = {each.get("Id"): each.get("Target", "") for each in related if _is_external(each)}
    for element in tree.iter("*"):
        for key, value in element.items():
            attribute, target = local_name(key), str(value)
            if str(key).startswith(f"{{{R}}}"):
                if target in outside and local_name(element.tag) not in _CLICKABLE:
                    yield _report_link(name, outside[target])
            elif attribute in _ADDRESSES and not target.startswith(("#", "data:image/")):
                clickable = attribute == "href" and local_name(element.tag) in _CLICKABLE_SHAPES
                if target and not clickable:
                    yield _report_link(name, target)


def _is_external(relationship: Element) -> bool:
    target = relationship.get("Target", "")
    declared = relationship.get("TargetMode", "Internal") != "Internal"
    return declared or ":" in target or target.startswith(("//", "\\\\"))


def _check_relationships(relationships: Element, name: str) -> Iterator[Finding]:
    for each in list(relationships):
        kind, target = each.get("Type", "").rpartition("/")[2], each.get("Target", "")
        if kind in _DISPENSABLE:
            remove(each)
        elif _is_external(each) and not (kind == "hyperlink" and _HYPERLINK.match(target)):
            yield _report_link(name, target)
        elif kind in _EMBEDDED:
            yield _report_object(name)


def _field_instructions(tree: Element) -> Iterator[str]:
    """Yield each field's instruction. Word splits them over runs, and fields can nest."""
    unfinished: list[str] = []
    for each in tree.iter("{*}fldSimple", "{*}fldChar", "{*}instrText", "{*}delInstrText", "{*}t"):
        attributes = {local_name(key): str(value) for key, value in each.items()}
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


def _report_object(name: str) -> Finding:
    mend = "Ersetzen Sie das Objekt durch ein Bild oder durch Text."
    return _report(name, "ein eingebettetes Objekt aus einem anderen Programm", mend)


def _report_link(name: str, target: str) -> Finding:
    mend = "Betten Sie den Inhalt ein oder entfernen Sie die Verknüpfung."
    return _report(name, f"eine Verknüpfung mit „{target[:100]}“", mend)


def _report(name: str, what: str, mend: str) -> Finding:
    return Finding("word-fremdinhalt", f"Die Word-Datei enthält {what}.", mend, file=name)
