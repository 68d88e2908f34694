"""The parts of a line: text, gaps, boxes, references and line breaks."""

from msgspec import Struct


class Text(Struct, frozen=True):
    """Literal characters, free of control characters and line breaks. Never markup."""

    text: str
    bold: bool = False
    italic: bool = False
    struck: bool = False
    subscript: bool = False
    field: str | None = None
    """The input field that the text came from. Such text is not hyphenated."""
    gap: bool = False
    """Whether the text stands in for a missing or faulty value in a preview."""


class Blank(Struct, frozen=True):
    """A ruled gap to fill in by hand."""

    width_mm: int = 30


class Checkbox(Struct, frozen=True):
    checked: bool


class Reference(Struct, frozen=True):
    """A live cross reference. `text` is exactly the printed number of the block at `anchor`.

    "Ziffer 7.2" is a Text and one Reference; "§ 3 (2)" is two References with a space between.
    """

    anchor: str
    text: str
    struck: bool = False


class LineBreak(Struct, frozen=True):
    pass


Inline = Text | Blank | Checkbox | Reference | LineBreak
Inlines = tuple[Inline, ...]


def plain(content: Inlines) -> str:
    """Return the characters of `content` without formatting."""
    return "".join([each.text if type(each) is Text else _plain(each) for each in content])


def _plain(inline: Inline) -> str:
    match inline:
        case Text() | Reference():
            return inline.text
        case Checkbox():
            return "☒" if inline.checked else "☐"
        case Blank():
            return "____"
        case LineBreak():
            return " "


def lines(texts: list[Inlines]) -> Inlines:
    """Join `texts` with line breaks."""
    return tuple(inline for text in texts for inline in (LineBreak(), *text))[1:]


def cells(*texts: str) -> tuple[Inlines, ...]:
    """Make the cells of a table row. An empty cell holds no Text."""
    return tuple((Text(text),) if text else () for text in texts)
