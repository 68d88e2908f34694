"""Adds to a Word file what a contract needs, without a clash with what is there."""

from lxml import etree

from vertragsgen.writers.docx.body.numbering import MARK
from vertragsgen.writers.docx.frame.defaults import CURRENT_MODE, HYPHENATION
from vertragsgen.writers.docx.markup import DECLARATION, W, qualified, root
from vertragsgen.writers.docx.styles import CLAUSE_LIST, style_definitions
from vertragsgen.writers.docx.xmltree import Element, find, parse, remove, serialise

_ID, _VALUE = qualified("w:styleId"), qualified("w:val")
_STYLE_REFERENCES = tuple(
    qualified(f"w:{name}")
    for name in (
        *("pStyle", "rStyle", "tblStyle", "basedOn", "next", "link", "styleLink", "numStyleLink"),
        *("clickAndTypeStyle", "defaultTableStyle"),
    )
)
# The schema fixes the order of settings. These may stand before the ones for hyphenation.
_EARLY_SETTINGS = """writeProtection view zoom removePersonalInformation removeDateAndTime
    doNotDisplayPageBoundaries displayBackgroundShape printPostScriptOverText
    printFractionalCharacterWidth printFormsData embedTrueTypeFonts embedSystemFonts saveSubsetFonts
    saveFormsData mirrorMargins alignBordersAndEdges bordersDoNotSurroundHeader
    bordersDoNotSurroundFooter gutterAtTop hideSpellingErrors hideGrammaticalErrors
    activeWritingStyle proofState formsDesign attachedTemplate linkStyles stylePaneFormatFilter
    stylePaneSortMethod documentType mailMerge revisionView trackRevisions doNotTrackMoves
    doNotTrackFormatting documentProtection autoFormatOverride styleLockTheme styleLockQFSet
    defaultTabStop"""
# And these stand after the ones for compatibility.
_LATE_SETTINGS = """docVars rsids attachedSchema themeFontLang clrSchemeMapping
    doNotIncludeSubdocsInStats doNotAutoCompressPictures forceUpgrade captions readModeInkLockDown
    smartTagType shapeDefaults doNotEmbedSmartTags decimalSymbol listSeparator"""
_REPLACED_SETTINGS = (
    "w:autoHyphenation | w:consecutiveHyphenLimit | w:hyphenationZone | w:doNotHyphenateCaps"
    " | w:documentProtection | w:writeProtection | w:linkStyles | w:updateFields"
)
_BODY_POINTS = (9, 11)
"""Larger numbers would not fit in the room beside their paragraphs."""


def add_styles(
    styles: Element, parts: list[Element], colour: str, sample_styles: frozenset[str]
) -> None:
    """Gives each style the id that the body uses, in `styles` and in the `parts` that name it.

    Styles are the same if their names are: a German Word calls "heading 1" `berschrift1`.
    """
    ours = {_name(each): each for each in _elements(style_definitions(colour, _body_size(styles)))}
    our_ids = {name: each.get(_ID, "") for name, each in ours.items()}
    used = {each.get(_VALUE) for part in parts for each in find(part, "//w:p/w:pPr/w:pStyle")}
    is_our_frame = "vertragstext" in map(_name, styles)
    renamed = {}
    for theirs in find(styles, "w:style"):
        old, name = theirs.get(_ID, ""), _name(theirs)
        if name in ours:
            renamed[old] = our_ids[name]
            # Word writes its own large headings into every file, whether it uses them or not.
            if is_our_frame or name == "normal" or old in used or old in sample_styles:
                del ours[name]
            else:
                remove(theirs)
        elif old in our_ids.values():
            renamed[old] = f"{old}Briefkopf"
        theirs.set(_ID, renamed.get(old, old))
    for part in parts:
        for reference in part.iter(*_STYLE_REFERENCES):
            old = reference.get(_VALUE, "")
            reference.set(_VALUE, renamed.get(old, old))
    if "normal" in ours and find(styles, "w:style[@w:type = 'paragraph'][@w:default = '1']"):
        del ours["normal"].attrib[qualified("w:default")]
    styles.extend(ours.values())
    for language in find(styles, "w:docDefaults//w:lang | w:style[@w:styleId = 'Normal']//w:lang"):
        language.set(_VALUE, "de-DE")


def _body_size(styles: Element) -> float:
    normal = [each for each in find(styles, "w:style") if _name(each) == "normal"]
    holders = (*normal, *find(styles, "w:docDefaults/w:rPrDefault"))
    sizes = (size.get(_VALUE, "") for each in holders for size in find(each, "w:rPr/w:sz"))
    half_points = next((int(size) for size in sizes if size.isdecimal() and len(size) < 4), 20)
    return min(max(half_points / 2, _BODY_POINTS[0]), _BODY_POINTS[1])


def _name(style: Element) -> str:
    return "".join(name.get(_VALUE, "") for name in find(style, "w:name")).lower()


def add_settings(settings: Element) -> None:
    """Hyphenation on, and nothing that locks the contract or asks a question on opening."""
    for setting in find(settings, _REPLACED_SETTINGS):
        remove(setting)
    early = {qualified(f"w:{name}") for name in _EARLY_SETTINGS.split()}
    place = max((at for at, each in enumerate(settings, 1) if each.tag in early), default=0)
    for offset, setting in enumerate(_elements(HYPHENATION)):
        settings.insert(place + offset, setting)
    _leave_compatibility_mode(settings)


def _leave_compatibility_mode(settings: Element) -> None:
    """In the modes for older versions, Word shifts tables into the margin and converts shapes."""
    if not find(settings, "w:compat"):
        late = {qualified(f"w:{name}") for name in _LATE_SETTINGS.split()}
        ours = [at for at, each in enumerate(settings, 1) if each.tag not in late and W in each.tag]
        settings.insert(max(ours, default=0), *_elements("<w:compat/>"))
    for mode in find(settings, "w:compat/w:compatSetting[@w:name = 'compatibilityMode']"):
        remove(mode)
    find(settings, "w:compat")[0].extend(_elements(CURRENT_MODE))


def around_lists(numbering: Element) -> list[str]:
    """The part's text in three pieces, between which a document's two kinds of definitions go."""
    taken = f"w:abstractNum[@w:abstractNumId >= {CLAUSE_LIST}] | w:num[@w:numId >= {CLAUSE_LIST}]"
    for clash in find(numbering, f"{taken} | */w:nsid[starts-with(@w:val, '{MARK}')]"):
        remove(clash)
    abstract = len(find(numbering, "w:numPicBullet | w:abstractNum"))
    numbering.insert(abstract + len(find(numbering, "w:num")), etree.Comment("here"))
    numbering.insert(abstract, etree.Comment("here"))
    return (DECLARATION + serialise(numbering)).split("<!--here-->")


def _elements(xml: str) -> list[Element]:
    return list(parse(root("w:all", xml).encode()))
