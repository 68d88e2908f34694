"""Adds to a Word file what a contract needs, without a clash with what is there."""

from collections.abc import Iterable

from lxml import etree

from vertragsgen.writers.docx.body.numbering import MARK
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
CURRENT_MODE = (
    '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word"'
    ' w:val="15"/>'
)
_REPLACED_SETTINGS = (
    "w:autoHyphenation | w:consecutiveHyphenLimit | w:hyphenationZone | w:doNotHyphenateCaps"
    " | w:documentProtection | w:writeProtection | w:linkStyles | w:updateFields"
)
_HYPHENATION = '<w:autoHyphenation/><w:consecutiveHyphenLimit w:val="3"/><w:doNotHyphenateCaps/>'


def add_styles(styles: Element, parts: Iterable[Element], colour: str, replace: bool) -> None:
    """Gives each style the id that the body uses, in `styles` and in the `parts` that name it.

    Styles are the same if their names are: a German Word calls "heading 1" `berschrift1`.
    """
    ours = {_name(each): each for each in _elements(style_definitions(colour))}
    our_ids = {each.get(_ID) for each in ours.values()}
    renamed = {}
    for theirs in find(styles, "w:style"):
        old = theirs.get(_ID, "")
        if replace and _name(theirs) in ours:
            remove(theirs)
        elif _name(theirs) in ours:
            renamed[old] = ours.pop(_name(theirs)).get(_ID, "")
        elif old in our_ids:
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


def _name(style: Element) -> str:
    return "".join(name.get(_VALUE, "") for name in find(style, "w:name")).lower()


def add_settings(settings: Element) -> None:
    """Hyphenation on, and nothing that locks the contract or asks a question on opening."""
    for setting in find(settings, _REPLACED_SETTINGS):
        remove(setting)
    early = {qualified(f"w:{name}") for name in _EARLY_SETTINGS.split()}
    place = max((at for at, each in enumerate(settings, 1) if each.tag in early), default=0)
    for offset, setting in enumerate(_elements(_HYPHENATION)):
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
