"""A frame that is filled and packed once, and lacks only what differs between documents."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from io import BytesIO
from itertools import count
from typing import Any
from zipfile import ZipFile

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part, PartFactory, XmlPart

from vertragsgen.document.tree import Letterhead, Picture
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.writers.docx import drawing
from vertragsgen.writers.docx.archive import CONTENT_TYPES, Members, pack, relationships_of, unpack
from vertragsgen.writers.docx.frame.additions import add_settings, add_styles, around_lists
from vertragsgen.writers.docx.frame.defaults import default_parts
from vertragsgen.writers.docx.frame.source import FRAME
from vertragsgen.writers.docx.frame.stationery import Stationery, take_stationery
from vertragsgen.writers.docx.markup import R, millimetres, root
from vertragsgen.writers.docx.templating.screening import damaged, main_part, open_word_file
from vertragsgen.writers.docx.templating.tags import excerpt
from vertragsgen.writers.docx.templating.template import TaggedParts
from vertragsgen.writers.docx.xmltree import Element, as_member, find, parse, remove
from vertragsgen.writers.geometry import LOGO

# Unicode's noncharacters stand in for what a tag cannot give as text.
RUNNING_TITLE, _LOGO_MARK = "\ufde0", "\ufde1"
_LEAST_TEXT_MM = 80
_STALE = (
    *("comments", "commentsExtended", "commentsIds", "commentsExtensible", "people"),
    *("extended-properties", "thumbnail", "stylesWithEffects"),
)
"""Parts that describe the letterhead's sample text, not the contract."""


class Frame:
    """Without `data`, the built-in frame."""

    def __init__(
        self, letterhead: Letterhead, data: bytes | None, name: str, values: Mapping[str, object]
    ) -> None:
        members = open_word_file(FRAME.read_bytes() if data is None else data, name)
        self.document_name = main_part(members)
        body = parse(members[self.document_name])
        self.stationery = take_stationery(body)
        self.findings = _remarks(self.stationery, name)
        members[self.document_name] = as_member(body)
        own = {
            "kopfzeile": RUNNING_TITLE,
            "logo": _LOGO_MARK if letterhead.logo else None,
            "fusszeile": letterhead.footer or ((),),
        }
        members |= TaggedParts(members, name).fill({**values, **own})
        try:
            members = self._prepare(members, letterhead, built_in=data is None)
        except (KeyError, ValueError, AttributeError) as error:
            raise damaged(name) from error

        self.relationships_name = relationships_of(self.document_name)
        self.relationships = members.pop(self.relationships_name).decode()
        for variable in (self.document_name, self.numbering_name, self.properties_name):
            del members[variable]
        titled = [n for n in members if n.endswith(".xml") and RUNNING_TITLE.encode() in members[n]]
        self.titled = {part: members.pop(part).decode() for part in titled}
        """The parts that show the running title."""
        self.packed = pack(members)

    def _prepare(self, members: Members, letterhead: Letterhead, built_in: bool) -> Members:
        document = docx.Document(BytesIO(pack(members, compress=False)))
        main: Any = document.part
        for owner in (main, main.package):
            for key, relationship in list(owner.rels.items()):
                if relationship.reltype.rpartition("/")[2] in _STALE:
                    del owner.rels[key]
        _add_missing_parts(main, letterhead.colour)
        numbering = main.numbering_part
        styles, settings = document.styles.element, document.settings.element
        parts = [part for part in main.package.iter_parts() if isinstance(part, XmlPart)]
        # Word's building blocks have styles of their own.
        parts = [part for part in parts if "/glossary/" not in part.partname]
        add_styles(styles, (part.element for part in parts), letterhead.colour, replace=built_in)
        add_settings(settings)
        if letterhead.logo:
            _place_logo(parts, letterhead.logo, f"Logo {letterhead.supplier}")
        self.around_lists = around_lists(numbering.element)
        self.numbering_name = numbering.partname.membername
        self.properties_name = main.package._core_properties_part.partname.membername

        saved = BytesIO()
        document.save(saved)
        members = unpack(ZipFile(saved))
        types = members[CONTENT_TYPES].decode()
        for kind in ("png", "jpeg"):
            if f'Extension="{kind}"' not in types:
                entry = f'<Default Extension="{kind}" ContentType="image/{kind}"/>'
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
    for kind, (content_type, xml) in default_parts(colour).items():
        if (relationship := f"{R}/{kind}") not in present:
            name = main.package.next_partname(f"/word/{kind}%d.xml")
            part = PartFactory(name, content_type, relationship, xml.encode(), main.package)
            main.relate_to(part, relationship)


def _place_logo(parts: Iterable[XmlPart], logo: Picture, description: str) -> None:
    data, box = drawing.fit_picture(logo.data, LOGO.width, LOGO.height, enlarge=True)
    numbers = count(8001)
    image = None
    for part in parts:
        while texts := find(part.element, f"//w:r/w:t[contains(., '{_LOGO_MARK}')]"):
            if image is None:
                name = part.package.next_partname(f"/word/media/logo%d.{logo.kind}")
                image = Part(name, f"image/{logo.kind}", data, part.package)
            relationship = part.relate_to(image, RELATIONSHIP_TYPE.IMAGE)
            run = drawing.picture(next(numbers), relationship, box, description)
            _put_into(texts[0], parse(root("w:p", run).encode())[0][0])


def _put_into(text: Element, picture: Element) -> None:
    rest = deepcopy(text)
    text.text, _, rest.text = (text.text or "").partition(_LOGO_MARK)
    text.addnext(picture)
    picture.addnext(rest)
    for piece in (text, rest):
        if not piece.text:
            remove(piece)
