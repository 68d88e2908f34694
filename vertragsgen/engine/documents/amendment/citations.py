"""Turns the references of today's text into words that cite the signed numbers."""

from collections.abc import Mapping

from msgspec.structs import replace

from vertragsgen.document.blocks import Block, Heading, Paragraph, Table
from vertragsgen.document.inline import Inline, Inlines, Reference, Text
from vertragsgen.engine.documents.amendment.matching import Key, Keyed
from vertragsgen.engine.documents.wording import HEADING, WordingEntry
from vertragsgen.german.text import NBSP

_INNER_JOINTS = (NBSP, f" Nr.{NBSP}")
_RANGE_JOINTS = (" und ", " bis ")
_ZIFFER = f"Ziffer{NBSP}"


class Citations:
    """The places by which the entries of one of today's texts are cited in the contract."""

    def __init__(self, today: Keyed, placed: Mapping[Key, WordingEntry]) -> None:
        self._today, self._placed = today, placed
        self._targets = {each.anchor: key for key, each in today.items() if each.anchor}
        self._headings = {e.part: e.entry for e in today.values() if e.entry.level == HEADING}

    def title(self, key: Key) -> str:
        """Cite an entry without any number, by the title of its section or annex."""
        if (heading := self._headings.get(self._today[key].part)) is None:
            return "Vertrag"
        return f"{'Anlage' if heading.kind == 'anlage' else 'Abschnitt'} „{heading.text}“"

    def find_missing(self, content: Inlines) -> list[str]:
        """Return the titles that `rewrite` prints for targets which the contract lacks."""
        keys = (self._targets[each.anchor] for each in content if type(each) is Reference)
        return [self.title(key) for key in keys if key not in self._placed]

    def rewrite(self, content: Inlines) -> Inlines:
        out: list[Inline] = []
        for inline in content:
            if type(inline) is Reference:
                self._append(self._targets[inline.anchor], out)
            else:
                out.append(inline)
        return tuple(inline for inline in out if type(inline) is not Text or inline.text)

    def rewrite_block(self, block: Block) -> Block:
        if isinstance(block, Paragraph | Heading):
            return replace(block, content=self.rewrite(block.content), anchor=None)
        if isinstance(block, Table):
            rows = (replace(row, cells=(*map(self.rewrite, row.cells),)) for row in block.rows)
            head = block.head and (*map(self.rewrite, block.head),)
            return replace(block, rows=tuple(rows), head=head)
        return block

    def _append(self, key: Key, out: list[Inline]) -> None:
        target = self._placed.get(key)
        cited, earlier, joint = target.place if target else self.title(key), "", ""
        match out[-2:]:
            case [Text(field="ref") as citation, Text() as between]:
                earlier, joint = citation.text, between.text
        if joint in _INNER_JOINTS and self._today[key].entry.level != HEADING:
            # "§ 3 (2)" is two references, and the second cites the whole place.
            del out[-2:]
        elif joint in _RANGE_JOINTS and cited == earlier:
            del out[-2:]
        elif joint in _RANGE_JOINTS and target and target.number and target.level != HEADING:
            is_sibling = earlier.startswith(cited.removesuffix(target.number))
            cited = target.number if is_sibling else cited
        elif out and type(last := out[-1]) is Text:
            out[-1] = replace(last, text=last.text.removesuffix(_ZIFFER))
        out.append(Text(cited, field="ref"))
