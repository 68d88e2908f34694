"""The building blocks that a clause calls with `{{ baustein.NAME }}`."""

from collections.abc import Callable, Mapping

from msgspec import Struct

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.prices import BLOCKS, CHANGE_BLOCKS
from vertragsgen.assembly.rendering.parties import Lookup, party_block, signature_block
from vertragsgen.assembly.values.value import gap
from vertragsgen.document.blocks import (
    BULLET,
    Block,
    Column,
    Contents,
    ContentsEntry,
    PageBreak,
    Paragraph,
    Row,
    Table,
    Title,
)
from vertragsgen.document.inline import Inlines, Reference, Text
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.law.deviations import find_deviations

Arguments = Mapping[str, str]
Blocks = tuple[Block, ...]


class PartListing(Struct, frozen=True):
    """A section or an annex, as the lists show it."""

    is_annex: bool
    number: str
    anchor: str
    title: str
    note: str


class ComponentInput(Struct, frozen=True):
    scope: Scope
    lookup: Lookup
    listed: tuple[PartListing, ...]


def render_component(name: str, arguments: Arguments, given: ComponentInput) -> Blocks:
    if name in _RENDERERS:
        return _RENDERERS[name](given, arguments)
    view = given.scope.data.prices if name in BLOCKS else given.scope.data.change
    if view is None and name not in BLOCKS:
        text = f"Den Baustein „{name}“ gibt es nur im Brief zur Preisanpassung."
        raise VertragsgenError(Finding("baustein-unbekannt", text, "Entfernen Sie ihn hier."))
    if view is None:
        return (Paragraph(marked),) if (marked := given.lookup("jahreskosten")) else ()
    return view.block(name, arguments)


def _title(given: ComponentInput, arguments: Arguments) -> Blocks:
    layout = given.scope.contract.layout
    return (Title(layout.titel, layout.untertitel or "", arguments.get("deckblatt") == "ja"),)


def _contents(given: ComponentInput, _: Arguments) -> Blocks:
    entries = (
        ContentsEntry(item.number, item.title, item.anchor, item.is_annex) for item in given.listed
    )
    return (Contents("Inhalt", tuple(entries)),)


def _annex_list(given: ComponentInput, _: Arguments) -> Blocks:
    def row(item: PartListing) -> Row:
        number = (Reference(item.anchor, item.number),) if item.number else ()
        note = (Text(f" ({item.note})", italic=True),) if item.note else ()
        return Row((number, (Text(item.title), *note)))

    rows = tuple(row(item) for item in given.listed if item.is_annex)
    return (Table((Column(1), Column(5)), rows),) if rows else ()


def _deviations(given: ComponentInput, _: Arguments) -> Blocks:
    found = () if given.scope.is_form else find_deviations(given.scope.order)
    items: list[Inlines] = [(Text(f"{d.statement} ({d.limit.norm})."),) for d in found]
    return tuple(Paragraph(item, BULLET) for item in items or [gap(width_mm=140)] * 2)


_RENDERERS: dict[str, Callable[[ComponentInput, Arguments], Blocks]] = {
    "titel": _title,
    "parteien": lambda s, arguments: (party_block(s.scope, s.lookup, arguments),),
    "unterschriften": lambda s, arguments: (signature_block(s.scope, s.lookup, arguments),),
    "inhalt": _contents,
    "anlagenverzeichnis": _annex_list,
    "seitenumbruch": lambda _, __: (PageBreak(),),
    "abweichungen": _deviations,
    "verordnung": lambda given, _: given.scope.project.statute,
}

ARGUMENTS: dict[str, Mapping[str, tuple[str, ...]]] = {
    **{name: {} for name in (*_RENDERERS, "sondervereinbarungen")},
    **{name: dict.fromkeys(keys, ()) for name, keys in {**BLOCKS, **CHANGE_BLOCKS}.items()},
    "titel": {"deckblatt": ("ja", "nein")},
    "parteien": {"lieferant": ()},
    "unterschriften": {"wer": ("kunde", "lieferant", "einer"), "kunde": (), "lieferant": ()},
}
"""The arguments of each building block, with the values they may take where those are few."""
