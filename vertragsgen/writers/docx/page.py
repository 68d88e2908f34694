"""What the body needs to know of the frame's page."""

from dataclasses import dataclass

from vertragsgen.writers.docx.markup import twips

COLUMN_GAP = twips(6)


@dataclass(frozen=True, slots=True)
class Page:
    """Lengths are in twips. The strings are children of `w:sectPr`."""

    left: int
    top: int
    text_width: int
    text_height: int
    setup: str
    """Size, margins, and which headers and footers to use."""
    own_first_page: bool

    def section(self, first: bool, columns: int = 1, continuous: bool = False) -> str:
        setup = self.setup
        if continuous:
            setup = setup.replace("<w:pgSz", '<w:type w:val="continuous"/><w:pgSz', 1)
        title = "<w:titlePg/>" if first and self.own_first_page else ""
        layout = f'<w:cols w:num="{columns}" w:space="{COLUMN_GAP}"/>'
        return f"<w:sectPr>{setup}{layout}{title}</w:sectPr>"
