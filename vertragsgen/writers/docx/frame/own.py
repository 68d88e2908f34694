"""Makes a supplier's Word letterhead ready to take a contract."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any
from zipfile import ZipFile

import docx
from docx.opc.part import PartFactory, XmlPart

from vertragsgen import limits
from vertragsgen.document.tree import Letterhead
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.docx.archive import CONTENT_TYPES, Members, entries, pack, unpack
from vertragsgen.writers.docx.frame.additions import add_settings, add_styles, around_lists
from vertragsgen.writers.docx.frame.defaults import PICTURE_TYPES, content_type, default_parts
from vertragsgen.writers.docx.frame.places import LOGO_MARK, RUNNING_TITLE
from vertragsgen.writers.docx.frame.shell import Shell
from vertragsgen.writers.docx.frame.stationery import Stationery, take_stationery
from vertragsgen.writers.docx.markup import R, millimetres
from vertragsgen.writers.docx.templating import opening
from vertragsgen.writers.docx.templating.repair import match_notes
from vertragsgen.writers.docx.templating.tag import excerpt
from vertragsgen.writers.docx.templating.template import TaggedParts
from vertragsgen.writers.docx.xmltree import as_member, find, number_drawings, parse, remove

_LEAST_TEXT_MM = 80
_STALE = (
    *("comments", "commentsExtended", "commentsIds", "commentsExtensible", "people"),
    *("core-properties", "extended-properties", "thumbnail", "stylesWithEffects"),
)
"""Parts that describe the letterhead's sample text, not the contract."""


def own_shell(
    letterhead: Letterhead, data: bytes, name: str, values: Mapping[str, object]
) -> Shell:
    members = opening.open_word_file(data, name)
    document_name = opening.main_part(members)
    emptied = parse(members[document_name])
    stationery = take_stationery(emptied)
    findings = _remarks(stationery, name)
    members[document_name] = as_member(emptied)
    for part in opening.parts_of(members, *opening.NOTES):
        notes = parse(members[part])
        match_notes(emptied, notes, name)
        members[part] = as_member(notes)
    own = {
        "kopfzeile": RUNNING_TITLE,
        "logo": LOGO_MARK if letterhead.logo else None,
        "fusszeile": letterhead.footer or ((),),
    }
    filled = TaggedParts(members, name).fill({**values, **own})
    _limit_marks(filled, name)
    members |= filled
    try:
        document = docx.Document(BytesIO(pack(entries(members, compress=False))))
        main: Any = document.part
        _complete(main, letterhead.colour, stationery)
        lists = around_lists(main.numbering_part.element)
        names = (main.numbering_part.partname, main.package._core_properties_part.partname)
        members = _saved(document)
    except (KeyError, ValueError, AttributeError) as error:
        raise opening.damaged(name) from error
    numbering, properties = (each.membername for each in names)
    page, start = stationery.page, stationery.document_start
    return Shell(members, page, lists, document_name, numbering, properties, start, findings)


def _limit_marks(filled: Members, name: str) -> None:
    """A mark grows a thousandfold after the limit of size was checked."""
    marks = (LOGO_MARK.encode(), RUNNING_TITLE.encode())
    if sum(xml.count(mark) for xml in filled.values() for mark in marks) > limits.WORD_TAGS:
        text = f"Der Briefkopf druckt Logo und Kopfzeile mehr als {limits.WORD_TAGS}-mal."
        raise VertragsgenError(Finding("grenze", text, "Verkürzen Sie die Schleifen.", file=name))


def _complete(main: Any, colour: str, stationery: Stationery) -> None:
    for owner in (main, main.package):
        for key, relationship in list(owner.rels.items()):
            if relationship.reltype.rpartition("/")[2] in _STALE:
                del owner.rels[key]
    for key in stationery.sample_links:
        main.rels.pop(key, None)
    _add_missing_parts(main, colour)
    styles, settings = main.styles.element, main.settings.element
    parts = [part for part in main.package.iter_parts() if isinstance(part, XmlPart)]
    # Word's building blocks have styles of their own.
    trees = [part.element for part in parts if "/glossary/" not in part.partname]
    add_styles(styles, trees, colour, stationery.sample_styles)
    number_drawings(trees, 1)
    # A bound content control would show the contract's title or author in place of its own text.
    for binding in (each for tree in trees for each in find(tree, "//w:dataBinding")):
        remove(binding)
    add_settings(settings)


def _saved(document: Any) -> Members:
    saved = BytesIO()
    document.save(saved)
    members = unpack(ZipFile(saved))
    types = members[CONTENT_TYPES].decode()
    for kind, entry in PICTURE_TYPES.items():
        if f'Extension="{kind}"' not in types:
            types = types.replace("<Default ", f"{entry}<Default ", 1)
    return members | {CONTENT_TYPES: types.encode()}


def _remarks(stationery: Stationery, name: str) -> tuple[Finding, ...]:
    page = stationery.page
    if millimetres(min(page.text_width, page.text_height)) < _LEAST_TEXT_MM:
        text = f"Zwischen den Seitenrändern bleiben weniger als {_LEAST_TEXT_MM} mm für den Text."
        mend = "Wählen Sie in Word unter „Layout“ das Format A4 und schmalere Ränder."
        raise VertragsgenError(Finding("briefkopf", text, mend, file=name))
    left_out = [f"Der Text „{excerpt(stationery.dropped)}“"] if stationery.dropped else []
    left_out += ["Ein Bild in der Zeile"] if stationery.dropped_pictures else []
    mend = "Was auf den Seiten erscheinen soll, gehört in die Kopf- oder Fußzeile."
    text = "{} steht im Textbereich des Briefkopfs und wird nicht übernommen."
    return tuple(
        Finding("briefkopf", text.format(what), mend, "hinweis", file=name) for what in left_out
    )


def _add_missing_parts(main: Any, colour: str) -> None:
    present = {relationship.reltype for relationship in main.rels.values()}
    for kind, xml in default_parts(colour).items():
        if (relationship := f"{R}/{kind}") not in present:
            name = main.package.next_partname(f"/word/{kind}%d.xml")
            part = PartFactory(name, content_type(kind), relationship, xml.encode(), main.package)
            main.relate_to(part, relationship)
