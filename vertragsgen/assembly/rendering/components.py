"""The building blocks that a clause calls with `{{ baustein.NAME }}`."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.prices import BLOCKS, CHANGE_BLOCKS
from vertragsgen.assembly.rendering.parties import Lookup, party_block, signature_block
from vertragsgen.assembly.selection.outline import Place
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
from vertragsgen.law.deviations import deviations

Arguments = Mapping[str, str]
Blocks = tuple[Block, ...]


class Listed(NamedTuple):
    """A section or an annex, as the lists show it."""

    is_annex: bool
    place: Place
    title: str
    note: str


class Setting(NamedTuple):
    scope: Scope
    lookup: Lookup
    listed: tuple[Listed, ...]


def draw_component(name: str, arguments: Arguments, setting: Setting) -> Blocks:
    if name in _OWN:
        return _OWN[name](setting, arguments)
    view = setting.scope.prices if name in BLOCKS else setting.scope.change
    if view is None and name not in BLOCKS:
        text = f"Den Baustein „{name}“ gibt es nur im Brief zur Preisanpassung."
        raise VertragsgenError(Finding("baustein-unbekannt", text, "Entfernen Sie ihn hier."))
    return view.block(name, arguments) if view else ()


def _title(setting: Setting, arguments: Arguments) -> Blocks:
    layout = setting.scope.contract.layout
    return (Title(layout.titel, layout.untertitel or "", arguments.get("deckblatt") == "ja"),)


def _contents(setting: Setting, _: Arguments) -> Blocks:
    entries = (
        ContentsEntry(place.number.text if place.number else "", title, place.anchor, is_annex)
        for is_annex, place, title, _ in setting.listed
        if place.anchor
    )
    return (Contents("Inhalt", tuple(entries)),)


def _annex_list(setting: Setting, _: Arguments) -> Blocks:
    def row(item: Listed) -> Row:
        number, anchor = item.place.number, str(item.place.anchor)
        note = (Text(f" ({item.note})", italic=True),) if item.note else ()
        return Row(((Reference(anchor, number.text),) if number else (), (Text(item.title), *note)))

    rows = tuple(row(item) for item in setting.listed if item.is_annex)
    return (Table((Column(1), Column(5)), rows),) if rows else ()


def _deviations(setting: Setting, _: Arguments) -> Blocks:
    found = () if setting.scope.is_form else deviations(setting.scope.order)
    items: list[Inlines] = [(Text(f"{d.statement} ({d.limit.norm})."),) for d in found]
    return tuple(Paragraph(item, BULLET) for item in items or [gap(width_mm=140)] * 2)


_OWN: dict[str, Callable[[Setting, Arguments], Blocks]] = {
    "titel": _title,
    "parteien": lambda s, arguments: (party_block(s.scope, s.lookup, arguments),),
    "unterschriften": lambda s, arguments: (signature_block(s.scope, s.lookup, arguments),),
    "inhalt": _contents,
    "anlagenverzeichnis": _annex_list,
    "seitenumbruch": lambda _, __: (PageBreak(),),
    "abweichungen": _deviations,
    "verordnung": lambda setting, _: setting.scope.project.statute,
}

ARGUMENTS: dict[str, Mapping[str, tuple[str, ...]]] = {
    **{name: {} for name in (*_OWN, "sondervereinbarungen")},
    **{name: dict.fromkeys(keys, ()) for name, keys in {**BLOCKS, **CHANGE_BLOCKS}.items()},
    "titel": {"deckblatt": ("ja", "nein")},
    "parteien": {"lieferant": ()},
    "unterschriften": {"wer": ("kunde", "lieferant", "einer"), "kunde": (), "lieferant": ()},
}
"""Each block's arguments, with the values they may take where those are few."""
