"""Finishes a file from Typst, whose layout draws only stand-ins for what is dear or foreign.

Typst would unpack and pack each picture again, takes no PDF into PDF/A, and sets a paragraph anew
whenever the target of one of its links changes page. So pictures and pages are appended here as
an update that replaces their stand-ins, and links get their targets. `stand-in.typ` is the other
half. The patterns rest on how this version of Typst spells its objects.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from msgspec import Struct

# No text in a document can match these: a line break within a string is always escaped.
_PICTURE = re.compile(
    rb" 0 obj\n<</Length \d+/Type/XObject/Subtype/Image/Filter/\w+/Width (?P<count>\d+)/Height 1/"
)
_PAGE = re.compile(
    rb" 0 obj\n<</Type/Page/[^\n]*?MediaBox\[0 0 10 1(?P<count>\d{4})\]"
    rb"[^\n]*?/Parent (?P<parent>\d+)"
)
_LINK = re.compile(
    rb"(\n<</Type/Annot/Subtype/Link/[^\n(]*)/A<</Type/Action/S/URI/URI\(#([\w.-]+)\)>>"
    rb"([^\n(]*)\(#\2\)"
)
_TRAILER = re.compile(rb"trailer\n<</Size (\d+)(.*)>>\nstartxref\n(\d+)", re.DOTALL)

PAGE_TREE = -1
PdfObject = tuple[bytes | int, ...]
"""The bytes of an object. A number refers to another object of its `Graft`, or to `PAGE_TREE`."""


class Graft(Struct, frozen=True):
    """Objects for another file. The first `roots` of them each replace a stand-in."""

    objects: tuple[PdfObject, ...]
    roots: int = 1


def stream(entries: PdfObject, data: bytes) -> PdfObject:
    return (b"<<", *entries, b"/Length %d>>\nstream\n" % len(data), data, b"\nendstream")


def with_links(data: bytes, anchors: Collection[str]) -> bytes:
    """Links to "#anchor" lead to that destination. No object moves, as none changes its length."""

    def inward(link: re.Match[bytes]) -> bytes:
        target = b"/Dest(%b)" % link[2] if link[2].decode() in anchors else b""
        return (link[1] + target + link[3] + b"(Querverweis)").ljust(len(link[0]))

    return _LINK.sub(inward, data)


def with_grafts(data: bytes, pictures: Sequence[Graft], pages: Sequence[Graft]) -> bytes:
    """The stand-ins of either kind are counted from 1, in the order of the roots."""
    if not (pictures or pages):
        return data
    trailer = _TRAILER.match(data, data.rindex(b"trailer\n"))
    assert trailer
    size, end = int(trailer[1]), len(data) + 1
    parts, places = [data, b"\n"], {}
    found = (*_paired(data, _PICTURE, pictures), *_paired(data, _PAGE, pages))
    for graft, numbers, parent in found:
        added = len(graft.objects) - graft.roots
        numbers += [*range(size, size + added), parent]
        size += added
        for number, content in zip(numbers, graft.objects, strict=False):
            spelled = (b" %d 0 R" % numbers[p] if isinstance(p, int) else p for p in content)
            parts.append(b"".join((b"%d 0 obj\n" % number, *spelled, b"\nendobj\n")))
            places[number] = end
            end += len(parts[-1])
    parts.append(b"xref\n0 1\n0000000000 65535 f\r\n")
    parts += (b"%d 1\n%010d 00000 n\r\n" % entry for entry in sorted(places.items()))
    parts.append(b"trailer\n<</Size %d%b/Prev %b>>\n" % (size, trailer[2], trailer[3]))
    return b"".join((*parts, b"startxref\n%d\n%%%%EOF\n" % end))


def _paired(
    data: bytes, stand_in: re.Pattern[bytes], grafts: Sequence[Graft]
) -> Iterator[tuple[Graft, list[int], int]]:
    """Each graft that the layout has drawn, the numbers of its stand-ins, and of their parent."""
    numbers, parent, first = {}, 0, 1
    for found in stand_in.finditer(data) if grafts else ():
        line = data.rindex(b"\n", 0, found.start())
        numbers[int(found["count"])] = int(data[line : found.start()])
        parent = int(found.groupdict().get("parent", 0))
    for graft in grafts:
        counts = range(first, first + graft.roots)
        first += graft.roots
        if all(count in numbers for count in counts):
            yield graft, [numbers[count] for count in counts], parent
