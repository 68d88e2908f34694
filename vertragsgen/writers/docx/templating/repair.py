"""Repairs what loops and conditions leave behind and a word processor would refuse or misread."""

from copy import deepcopy
from itertools import count

from lxml import etree

from vertragsgen import limits
from vertragsgen.inputs.files import too_large_error
from vertragsgen.writers.docx.markup import qualify
from vertragsgen.writers.docx.xmltree import Element, find, number_drawings, remove, serialise

_ID, _PARAGRAPH = qualify("w:id"), qualify("w:p")
_BLOCKS = (_PARAGRAPH, qualify("w:tbl"))
_ENDS_IN_A_PARAGRAPH = ("w:tc", "w:hdr", "w:ftr", "w:txbxContent", "w:footnote", "w:endnote")
_MARKS_OF_ONE_ID = (
    ("w:bookmarkStart", "w:bookmarkEnd"),
    ("w:permStart", "w:permEnd"),
    ("w:commentRangeStart", "w:commentRangeEnd"),
    ("w:commentReference",),
    ("w:moveFromRangeStart", "w:moveFromRangeEnd"),
    ("w:moveToRangeStart", "w:moveToRangeEnd"),
)


def repair(part: Element, first_id: int) -> None:
    """Make a filled part valid. Drawings and tracked changes get new ids from `first_id`."""
    for empty in ("//w:tr[not(.//w:tc)]", "//w:tbl[not(.//w:tr)]"):
        for element in find(part, empty):
            remove(element)
    for container in list(part.iter(*map(qualify, _ENDS_IN_A_PARAGRAPH))):
        if not _ends_in_a_paragraph(container):
            etree.SubElement(container, _PARAGRAPH)
    etree.strip_attributes(part, qualify("w14:paraId"), qualify("w14:textId"))
    for identity in find(part, "//w:sdtPr/w:id"):
        remove(identity)
    for names in _MARKS_OF_ONE_ID:
        _drop_duplicate_marks([list(part.iter(qualify(name))) for name in names])
    number_drawings([part], first_id)
    changes = find(part, "//*[@w:author and @w:id and not(contains(name(), 'RangeStart'))]")
    for number, change in enumerate(changes, first_id):
        change.set(_ID, str(number))


def match_notes(document: Element, notes: Element, file: str) -> None:
    """Rebuild `notes` with one footnote or endnote for each reference in `document`, in order.

    LibreOffice pairs them by position. Once a tag has dropped or repeated a reference, it would
    print each later one with another's note.
    """
    written = {each.get(_ID): each for each in find(notes, "*[not(@w:type != 'normal')]")}
    sizes = {key: len(serialise(note)) for key, note in written.items()}
    kind = etree.QName(notes).localname.removesuffix("s")
    references = document.iter(qualify(f"w:{kind}Reference"))
    known = [each for each in references if each.get(_ID) in written]
    if sum(sizes[each.get(_ID)] for each in known) > limits.WORD_XML_BYTES:
        raise too_large_error(file, limits.WORD_XML_BYTES, "Der Text der Fuß- und Endnoten")
    for note in written.values():
        remove(note)
    separators = {each.get(_ID) for each in notes}
    unused = (key for key in map(str, count(1)) if key not in separators)
    for reference, key in zip(known, unused, strict=False):
        note = deepcopy(written[reference.get(_ID)])
        note.set(_ID, key)
        reference.set(_ID, key)
        notes.append(note)


def _ends_in_a_paragraph(container: Element) -> bool | None:
    """Tell whether the last block, even in a content control, is a paragraph. None if empty."""
    for child in reversed(container):
        ends = child.tag == _PARAGRAPH if child.tag in _BLOCKS else _ends_in_a_paragraph(child)
        if ends is not None:
            return ends
    return None


def _drop_duplicate_marks(kinds: list[list[Element]]) -> None:
    """Keep an id's first mark of each kind, and none of them if a kind is missing."""
    complete = set.intersection(*({each.get(_ID) for each in marks} for marks in kinds))
    for marks in kinds:
        unseen = set(complete)
        for mark in marks:
            if mark.get(_ID) not in unseen:
                remove(mark)
            unseen.discard(mark.get(_ID))
