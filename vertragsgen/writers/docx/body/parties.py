"""The parties below a contract's title."""

from collections.abc import Iterator
from itertools import groupby

from vertragsgen.document.blocks import Party
from vertragsgen.document.inline import lines
from vertragsgen.writers.docx.body.paragraphs import Line
from vertragsgen.writers.docx.body.runs import runs
from vertragsgen.writers.docx.markup import TAB, run, twips
from vertragsgen.writers.forms import is_form_line

_LABEL, _INSET = twips(58), twips(8)


def party_lines(party: Party, room: int) -> Iterator[Line]:
    yield Line("Parteiwort", run(party.lead))
    for is_form, group in groupby(party.lines, is_form_line):
        if is_form:
            yield from (_to_fill_in(runs(line[:-1]), room) for line in group)
        else:
            yield Line("Partei", runs(lines(list(group))))
    yield Line("Parteirolle", runs(party.role))


def _to_fill_in(label: str, room: int) -> Line:
    """The line is a tab's leader, so it shrinks as one types on it."""
    tabs = (
        f'<w:tabs><w:tab w:val="left" w:pos="{min(_LABEL, room // 2)}"/>'
        f'<w:tab w:val="left" w:leader="underscore" w:pos="{room - _INSET}"/></w:tabs>'
    )
    return Line("Formularzeile", label + TAB + TAB, tabs=tabs)
