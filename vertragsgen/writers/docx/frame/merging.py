"""Merges the styles, settings and lists that a contract needs into a supplier's Word file."""

from lxml import etree

from vertragsgen.writers.docx.body.numbering import NSID_MARK
from vertragsgen.writers.docx.frame.defaults import CURRENT_MODE, HYPHENATION
from vertragsgen.writers.docx.markup import DECLARATION, W, qualify, render_part
from vertragsgen.writers.docx.styles import CLAUSE_LIST, render_styles
from vertragsgen.writers.docx.xmltree import Element, find, parse, remove, serialise

_ID, _VALUE = qualify("w:styleId"), qualify("w:val")
_STYLE_REFERENCES = tuple(
    qualify(f"w:{name}")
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
"""The range of body font sizes. In larger ones, paragraph numbers would not fit their gutter."""


def add_styles(
    styles: Element, parts: list[Element], colour: str, sample_styles: frozenset[str]
) -> None:
    """Add the contract's styles, and give existing ones its ids in `styles` and all `parts`.

    Styles are matched by name, as a German Word gives "heading 1" the id `berschrift1`.
    """
    definitions = _parse_elements(render_styles(colour, _body_size(styles)))
    ours = {_style_name(each): each for each in definitions}
    our_ids = {name: each.get(_ID, "") for name, each in ours.items()}
    used = {each.get(_VALUE) for part in parts for each in find(part, "//w:p/w:pPr/w:pStyle")}
    is_our_frame = "vertragstext" in map(_style_name, styles)
    renamed = {}
    for theirs in find(styles, "w:style"):
        old, name = theirs.get(_ID, ""), _style_name(theirs)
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
        del ours["normal"].attrib[qualify("w:default")]
    styles.extend(ours.values())
    for language in find(styles, "w:docDefaults//w:lang | w:style[@w:styleId = 'Normal']//w:lang"):
        language.set(_VALUE, "de-DE")


def _body_size(styles: Element) -> float:
    normal = [each for each in find(styles, "w:style") if _style_name(each) == "normal"]
    holders = (*normal, *find(styles, "w:docDefaults/w:rPrDefault"))
    sizes = (size.get(_VALUE, "") for each in holders for size in find(each, "w:rPr/w:sz"))
    half_points = next((int(size) for size in sizes if size.isdecimal() and len(size) < 4), 20)
    return min(max(half_points / 2, _BODY_POINTS[0]), _BODY_POINTS[1])


def _style_name(style: Element) -> str:
    return "".join(name.get(_VALUE, "") for name in find(style, "w:name")).lower()


def add_settings(settings: Element) -> None:
    """Turn hyphenation on, and remove settings that lock the file or prompt on opening."""
    for setting in find(settings, _REPLACED_SETTINGS):
        remove(setting)
    early = {qualify(f"w:{name}") for name in _EARLY_SETTINGS.split()}
    position = max((at for at, each in enumerate(settings, 1) if each.tag in early), default=0)
    for offset, setting in enumerate(_parse_elements(HYPHENATION)):
        settings.insert(position + offset, setting)
    _leave_compatibility_mode(settings)


def _leave_compatibility_mode(settings: Element) -> None:
    """Set the current mode. In older ones, Word shifts tables and converts shapes."""
    if not find(settings, "w:compat"):
        late = {qualify(f"w:{name}") for name in _LATE_SETTINGS.split()}
        ours = [at for at, each in enumerate(settings, 1) if each.tag not in late and W in each.tag]
        settings.insert(max(ours, default=0), *_parse_elements("<w:compat/>"))
    for mode in find(settings, "w:compat/w:compatSetting[@w:name = 'compatibilityMode']"):
        remove(mode)
    find(settings, "w:compat")[0].extend(_parse_elements(CURRENT_MODE))


def split_numbering(numbering: Element) -> list[str]:
    """Split the numbering part in three, where a document's `w:abstractNum` and `w:num` go."""
    taken = f"w:abstractNum[@w:abstractNumId >= {CLAUSE_LIST}] | w:num[@w:numId >= {CLAUSE_LIST}]"
    for clash in find(numbering, f"{taken} | */w:nsid[starts-with(@w:val, '{NSID_MARK}')]"):
        remove(clash)
    abstract = len(find(numbering, "w:numPicBullet | w:abstractNum"))
    numbering.insert(abstract + len(find(numbering, "w:num")), etree.Comment("here"))
    numbering.insert(abstract, etree.Comment("here"))
    return (DECLARATION + serialise(numbering)).split("<!--here-->")


def _parse_elements(xml: str) -> list[Element]:
    return list(parse(render_part("w:all", xml).encode()))
