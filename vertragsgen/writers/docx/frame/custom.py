"""Turns a supplier's Word letterhead into a frame."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any
from zipfile import ZipFile

import docx
from docx.opc.part import PartFactory, XmlPart

from vertragsgen import limits
from vertragsgen.document.tree import Letterhead
from vertragsgen.findings import Finding
from vertragsgen.inputs.files import file_error
from vertragsgen.writers.docx.frame.defaults import PICTURE_TYPES, build_default_parts, content_type
from vertragsgen.writers.docx.frame.extraction import BodyExtract, extract_body
from vertragsgen.writers.docx.frame.merging import add_settings, add_styles, split_numbering
from vertragsgen.writers.docx.frame.placeholders import LOGO_MARKER, TITLE_MARKER
from vertragsgen.writers.docx.frame.prepared import Frame
from vertragsgen.writers.docx.markup import R, millimetres
from vertragsgen.writers.docx.package import CONTENT_TYPES, Members, build_entries, pack, unpack
from vertragsgen.writers.docx.templating import loading
from vertragsgen.writers.docx.templating.repair import match_notes
from vertragsgen.writers.docx.templating.tag import excerpt
from vertragsgen.writers.docx.templating.template import TaggedParts
from vertragsgen.writers.docx.xmltree import find, number_drawings, parse, remove, serialise_part

_MIN_TEXT_MM = 80
_STALE_PARTS = (
    *("comments", "commentsExtended", "commentsIds", "commentsExtensible", "people"),
    *("core-properties", "extended-properties", "thumbnail", "stylesWithEffects"),
)
"""Parts that describe the letterhead's sample text, not the contract."""


def load_custom_frame(
    letterhead: Letterhead, data: bytes, name: str, values: Mapping[str, object]
) -> Frame:
    """Empty the letterhead's body, fill its tags, and add the parts that a contract needs."""
    members = loading.open_word_file(data, name)
    document_name = loading.find_main_part(members)
    emptied = parse(members[document_name])
    extract = extract_body(emptied)
    findings = _check_body(extract, name)
    members[document_name] = serialise_part(emptied)
    for part in loading.find_parts(members, *loading.NOTES):
        notes = parse(members[part])
        match_notes(emptied, notes, name)
        members[part] = serialise_part(notes)
    built_in = {
        "kopfzeile": TITLE_MARKER,
        "logo": LOGO_MARKER if letterhead.logo else None,
        "fusszeile": letterhead.footer or ((),),
    }
    filled = TaggedParts(members, name).fill({**values, **built_in})
    _check_marker_count(filled, name)
    members |= filled
    try:
        document = docx.Document(BytesIO(pack(build_entries(members, compress=False))))
        main: Any = document.part
        _complete_package(main, letterhead.colour, extract)
        lists = split_numbering(main.numbering_part.element)
        names = (main.numbering_part.partname, main.package._core_properties_part.partname)
        members = _save_members(document)
    except (KeyError, ValueError, AttributeError) as error:
        raise loading.damaged_error(name) from error
    numbering, properties = (each.membername for each in names)
    page, start = extract.page, extract.document_start
    return Frame(members, page, lists, document_name, numbering, properties, start, findings)


def _check_marker_count(filled: Members, name: str) -> None:
    """Refuse too many markers, as each grows a thousandfold after the size limit is checked."""
    marks = (LOGO_MARKER.encode(), TITLE_MARKER.encode())
    if sum(xml.count(mark) for xml in filled.values() for mark in marks) > limits.WORD_TAGS:
        text = f"Der Briefkopf druckt Logo und Kopfzeile mehr als {limits.WORD_TAGS}-mal."
        raise file_error(name, text, "Verkürzen Sie die Schleifen.", "grenze")


def _complete_package(main: Any, colour: str, extract: BodyExtract) -> None:
    for owner in (main, main.package):
        for key, relationship in list(owner.rels.items()):
            if relationship.reltype.rpartition("/")[2] in _STALE_PARTS:
                del owner.rels[key]
    for key in extract.sample_links:
        main.rels.pop(key, None)
    _add_missing_parts(main, colour)
    styles, settings = main.styles.element, main.settings.element
    parts = [part for part in main.package.iter_parts() if isinstance(part, XmlPart)]
    # Word's building blocks have styles of their own.
    trees = [part.element for part in parts if "/glossary/" not in part.partname]
    add_styles(styles, trees, colour, extract.sample_styles)
    number_drawings(trees, 1)
    # A bound content control would show the contract's title or author in place of its own text.
    for binding in (each for tree in trees for each in find(tree, "//w:dataBinding")):
        remove(binding)
    add_settings(settings)


def _save_members(document: Any) -> Members:
    saved = BytesIO()
    document.save(saved)
    members = unpack(ZipFile(saved))
    types = members[CONTENT_TYPES].decode()
    for kind, entry in PICTURE_TYPES.items():
        if f'Extension="{kind}"' not in types:
            types = types.replace("<Default ", f"{entry}<Default ", 1)
    return members | {CONTENT_TYPES: types.encode()}


def _check_body(extract: BodyExtract, name: str) -> tuple[Finding, ...]:
    page = extract.page
    if millimetres(min(page.text_width, page.text_height)) < _MIN_TEXT_MM:
        text = f"Zwischen den Seitenrändern bleiben weniger als {_MIN_TEXT_MM} mm für den Text."
        mend = "Wählen Sie in Word unter „Layout“ das Format A4 und schmalere Ränder."
        raise file_error(name, text, mend, "briefkopf")
    left_out = [f"Der Text „{excerpt(extract.dropped_text)}“"] if extract.dropped_text else []
    left_out += ["Ein Bild in der Zeile"] if extract.dropped_pictures else []
    mend = "Was auf den Seiten erscheinen soll, gehört in die Kopf- oder Fußzeile."
    text = "{} steht im Textbereich des Briefkopfs und wird nicht übernommen."
    return tuple(
        Finding("briefkopf", text.format(what), mend, "hinweis", file=name) for what in left_out
    )


def _add_missing_parts(main: Any, colour: str) -> None:
    present = {relationship.reltype for relationship in main.rels.values()}
    for kind, xml in build_default_parts(colour).items():
        if (relationship := f"{R}/{kind}") not in present:
            name = main.package.next_partname(f"/word/{kind}%d.xml")
            part = PartFactory(name, content_type(kind), relationship, xml.encode(), main.package)
            main.relate_to(part, relationship)
