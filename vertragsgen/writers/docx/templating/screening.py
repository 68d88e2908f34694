"""Finds what would make Word or LibreOffice fetch or run anything."""

import re
from collections.abc import Iterable, Iterator, Mapping

from vertragsgen.findings import Finding
from vertragsgen.writers.docx.archive import relationships_of
from vertragsgen.writers.docx.markup import R, qualified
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


def macros(content_types: Iterable[str], name: str) -> Iterator[Finding]:
    if any("macroEnabled" in kind for kind in content_types):
        yield _foreign(name, "Makros", "Speichern Sie die Datei als .docx.")


def screen(trees: Mapping[str, Element], name: str) -> Iterator[Finding]:
    """Removes from the parts' `trees` the links that a document can do without."""
    for part, tree in trees.items():
        if part.lower().endswith(".rels"):
            yield from _screen_relationships(tree, name)
        elif tree.tag == qualified("w:settings"):
            for setting in list(tree.iter("{*}attachedTemplate", "{*}mailMerge")):
                remove(setting)
        else:
            yield from fetching_fields(tree, name)
            yield from _linked_pictures(tree, trees.get(relationships_of(part), ()), name)
            # A workbook has the same kind of relationship as an object and as a chart's data.
            yield from (_embedded(name) for _ in tree.iter("{*}OLEObject", "{*}objectEmbed"))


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
            attribute, target = local_name(key), str(value)
            if str(key).startswith(f"{{{R}}}"):
                if target in outside and local_name(element.tag) not in _CLICKABLE:
                    yield _linked(name, outside[target])
            elif attribute in _ADDRESSES and not target.startswith(("#", "data:image/")):
                clickable = attribute == "href" and local_name(element.tag) in _CLICKABLE_SHAPES
                if target and not clickable:
                    yield _linked(name, target)


def _leads_outside(relationship: Element) -> bool:
    target = relationship.get("Target", "")
    declared = relationship.get("TargetMode", "Internal") != "Internal"
    return declared or ":" in target or target.startswith(("//", "\\\\"))


def _screen_relationships(relationships: Element, name: str) -> Iterator[Finding]:
    for each in list(relationships):
        kind, target = each.get("Type", "").rpartition("/")[2], each.get("Target", "")
        if kind in _DISPENSABLE:
            remove(each)
        elif _leads_outside(each) and not (kind == "hyperlink" and _HYPERLINK.match(target)):
            yield _linked(name, target)
        elif kind in _EMBEDDED:
            yield _embedded(name)


def _field_instructions(tree: Element) -> Iterator[str]:
    """Word splits an instruction over any number of runs, and fields nest."""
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


def _embedded(name: str) -> Finding:
    mend = "Ersetzen Sie das Objekt durch ein Bild oder durch Text."
    return _foreign(name, "ein eingebettetes Objekt aus einem anderen Programm", mend)


def _linked(name: str, target: str) -> Finding:
    mend = "Betten Sie den Inhalt ein oder entfernen Sie die Verknüpfung."
    return _foreign(name, f"eine Verknüpfung mit „{target[:100]}“", mend)


def _foreign(name: str, what: str, mend: str) -> Finding:
    return Finding("word-fremdinhalt", f"Die Word-Datei enthält {what}.", mend, file=name)
