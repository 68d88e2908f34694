"""The page size, margins, headers and footers of a Word file."""

from msgspec import Struct

from vertragsgen.writers import geometry
from vertragsgen.writers.docx.markup import escape, twips

COLUMN_GAP = twips(6)
A4: dict[str, float] = {"w": geometry.PAGE_WIDTH, "h": geometry.PAGE_HEIGHT}


class Page(Struct, frozen=True):
    """The page setup of a frame. Lengths are in twips."""

    left: int
    top: int
    text_width: int
    text_height: int
    setup: str
    """The children of `w:sectPr` for size, margins, headers and footers."""
    has_title_page: bool

    def render_section(self, first: bool, columns: int = 1, continuous: bool = False) -> str:
        setup = self.setup
        if continuous:
            setup = setup.replace("<w:pgSz", '<w:type w:val="continuous"/><w:pgSz', 1)
        title = "<w:titlePg/>" if first and self.has_title_page else ""
        layout = f'<w:cols w:num="{columns}" w:space="{COLUMN_GAP}"/>'
        return f"<w:sectPr>{setup}{layout}{title}</w:sectPr>"


def build_page(
    size: dict[str, int],
    margins: dict[str, int],
    references: dict[tuple[str, str], str],
    has_title_page: bool,
    extras: str = "",
) -> Page:
    """Build a page setup. `references` maps (header or footer, page type) to a relationship id."""
    setup = "".join(
        f'<w:{kind}Reference w:type="{escape(pages)}" r:id="{escape(part)}"/>'
        for (kind, pages), part in references.items()
    )
    orientation = ' w:orient="landscape"' if size["w"] > size["h"] else ""
    setup += f"<w:pgSz {_attributes(size)}{orientation}/><w:pgMar {_attributes(margins)}/>{extras}"
    left, top = margins["left"] + margins["gutter"], abs(margins["top"])
    width, height = size["w"] - left - margins["right"], size["h"] - top - abs(margins["bottom"])
    return Page(left, top, width, height, setup, has_title_page)


def _attributes(lengths: dict[str, int]) -> str:
    return " ".join(f'w:{side}="{length}"' for side, length in lengths.items())


_MARGINS = {
    "top": geometry.MARGIN_TOP,
    "right": geometry.MARGIN_RIGHT,
    "bottom": geometry.MARGIN_BOTTOM,
    "left": geometry.MARGIN_LEFT,
    "header": geometry.LOGO.y,
    "footer": 7,
    "gutter": 0,
}
BUILT_IN_PAGE = build_page(
    {side: twips(length) for side, length in A4.items()},
    {side: twips(length) for side, length in _MARGINS.items()},
    {
        (kind, pages): f"{kind}{number}"
        for kind in ("header", "footer")
        for number, pages in ((1, "first"), (2, "default"))
    },
    has_title_page=True,
)
