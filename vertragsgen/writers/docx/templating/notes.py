"""Keeps footnotes and endnotes in step with their signs in the text."""

from copy import deepcopy
from itertools import count

from vertragsgen import limits
from vertragsgen.inputs.files import too_large
from vertragsgen.writers.docx.markup import qualified
from vertragsgen.writers.docx.xmltree import Element, find, local_name, remove, serialise

_ID = qualified("w:id")


def match_notes(document: Element, notes: Element, file: str) -> None:
    """Leaves in `notes` one for each reference in `document`, in the same order.

    LibreOffice pairs them by position. Once a tag has dropped or repeated a reference, it would
    print each later one with another's note.
    """
    written = {each.get(_ID): each for each in find(notes, "*[not(@w:type != 'normal')]")}
    sizes = {key: len(serialise(note)) for key, note in written.items()}
    kind = local_name(notes.tag).removesuffix("s")
    references = document.iter(qualified(f"w:{kind}Reference"))
    known = [each for each in references if each.get(_ID) in written]
    if sum(sizes[each.get(_ID)] for each in known) > limits.WORD_XML_BYTES:
        raise too_large(file, limits.WORD_XML_BYTES, "Der Text der Fuß- und Endnoten")
    for note in written.values():
        remove(note)
    separators = {each.get(_ID) for each in notes}
    unused = (key for key in map(str, count(1)) if key not in separators)
    for reference, key in zip(known, unused, strict=False):
        note = deepcopy(written[reference.get(_ID)])
        note.set(_ID, key)
        reference.set(_ID, key)
        notes.append(note)
