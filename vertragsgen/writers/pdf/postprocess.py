"""Replaces the placeholders in a PDF from Typst with pictures, pages and link targets.

Typst would unpack and pack each picture again, takes no PDF into PDF/A, and sets a paragraph anew
whenever the target of one of its links changes page. So pictures and pages are appended here as
an update that replaces their placeholders, and links get their targets. `stand-in.typ` draws
the placeholders. The patterns depend on how this version of Typst writes its objects.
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
"""The bytes of an object. A number refers to another object of its bundle, or to `PAGE_TREE`."""


class ObjectBundle(Struct, frozen=True):
    """PDF objects to insert into another file. The first `roots` each replace a placeholder."""

    objects: tuple[PdfObject, ...]
    roots: int = 1


def build_stream(entries: PdfObject, data: bytes) -> PdfObject:
    return (b"<<", *entries, b"/Length %d>>\nstream\n" % len(data), data, b"\nendstream")


def resolve_links(data: bytes, anchors: Collection[str]) -> bytes:
    """Point links to "#anchor" at that destination. Lengths are kept, so no object moves."""

    def resolve(link: re.Match[bytes]) -> bytes:
        target = b"/Dest(%b)" % link[2] if link[2].decode() in anchors else b""
        return (link[1] + target + link[3] + b"(Querverweis)").ljust(len(link[0]))

    return _LINK.sub(resolve, data)


def insert_bundles(
    data: bytes, pictures: Sequence[ObjectBundle], pages: Sequence[ObjectBundle]
) -> bytes:
    """Append pictures and pages. Each kind's placeholders count from 1, in order of the roots."""
    if not (pictures or pages):
        return data
    trailer = _TRAILER.match(data, data.rindex(b"trailer\n"))
    assert trailer
    size, end = int(trailer[1]), len(data) + 1
    parts, offsets = [data, b"\n"], {}
    found = (*_find_placeholders(data, _PICTURE, pictures), *_find_placeholders(data, _PAGE, pages))
    for bundle, numbers, parent in found:
        added = len(bundle.objects) - bundle.roots
        numbers += [*range(size, size + added), parent]
        size += added
        for number, content in zip(numbers, bundle.objects, strict=False):
            parts.append(_format_object(number, content, numbers))
            offsets[number] = end
            end += len(parts[-1])
    parts.append(b"xref\n0 1\n0000000000 65535 f\r\n")
    parts += (b"%d 1\n%010d 00000 n\r\n" % entry for entry in sorted(offsets.items()))
    parts.append(b"trailer\n<</Size %d%b/Prev %b>>\n" % (size, trailer[2], trailer[3]))
    return b"".join((*parts, b"startxref\n%d\n%%%%EOF\n" % end))


def build_pdf(pages: ObjectBundle) -> bytes:
    """Build a file that holds only `pages`."""
    numbers = list(range(1, len(pages.objects) + 3))  # The catalogue, then the page tree, is last.
    catalogue = (b"<</Type/Catalog/Pages", PAGE_TREE, b">>")
    tree = (b"<</Type/Pages/Count %d/Kids[" % pages.roots, *range(pages.roots), b"]>>")
    data, table = bytearray(b"%PDF-1.7\n"), [b"0000000000 65535 f\r\n"]
    for number, content in zip(numbers, (*pages.objects, catalogue, tree), strict=True):
        table.append(b"%010d 00000 n\r\n" % len(data))
        data += _format_object(number, content, numbers)
    trailer = b"trailer\n<</Size %d/Root %d 0 R>>\n" % (len(table), numbers[-2])
    end = b"startxref\n%d\n%%%%EOF\n" % len(data)
    return b"".join((data, b"xref\n0 %d\n" % len(table), *table, trailer, end))


def _format_object(number: int, content: PdfObject, numbers: Sequence[int]) -> bytes:
    tokens = (b" %d 0 R" % numbers[p] if isinstance(p, int) else p for p in content)
    return b"".join((b"%d 0 obj\n" % number, *tokens, b"\nendobj\n"))


def _find_placeholders(
    data: bytes, pattern: re.Pattern[bytes], bundles: Sequence[ObjectBundle]
) -> Iterator[tuple[ObjectBundle, list[int], int]]:
    """Yield each bundle in use, with the object numbers of its placeholders and their parent."""
    numbers, parent, first = {}, 0, 1
    for found in pattern.finditer(data) if bundles else ():
        line = data.rindex(b"\n", 0, found.start())
        numbers[int(found["count"])] = int(data[line : found.start()])
        parent = int(found.groupdict().get("parent", 0))
    for bundle in bundles:
        counts = range(first, first + bundle.roots)
        first += bundle.roots
        if all(count in numbers for count in counts):
            yield bundle, [numbers[count] for count in counts], parent
