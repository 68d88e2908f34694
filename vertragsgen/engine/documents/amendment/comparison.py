"""The two tables of a Nachtrag: old and new terms, and old and new paragraphs."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.prices.style import PriceStyle
from vertragsgen.assembly.values.fields import field_description
from vertragsgen.assembly.values.value import Value
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines, plain
from vertragsgen.engine.documents.amendment.text_merge import mark_differences, similarity
from vertragsgen.engine.documents.amendment.wording_changes import ParagraphChange
from vertragsgen.engine.documents.record_builder import as_recorded, given_fields
from vertragsgen.engine.documents.wording import HEADING
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import SignedContract
from vertragsgen.engine.orders.record import TERMS
from vertragsgen.german.dates import format_date
from vertragsgen.pricing.explanation.wording import format_percentage
from vertragsgen.pricing.items import QuoteItem
from vertragsgen.pricing.money import MONTHS
from vertragsgen.pricing.quote import Quote

Comparison = tuple[str, str, str]
"""A label, the old value and the new one."""
_LABELS = {
    "lieferbeginn": "Lieferbeginn",
    "laufzeit_jahre": "Laufzeit ab Lieferbeginn",
    "verlaengerung_jahre": "Verlängerung um jeweils",
    "kuendigungsfrist_monate": "Kündigungsfrist",
    "objekt.leistung_kw": "Wärmeleistung",
    "objekt.waermebedarf_kwh": "Wärmebedarf im Jahr",
    "objekt.sommerbedarf_kwh": "Wärmebedarf im Sommer",
    "objekt.warmwasser_m3": "Warmwasser im Jahr",
    "sondervereinbarungen": "Sondervereinbarungen",
}
_DEADLINES = {
    "vertragsende": "Frühestes Vertragsende",
    "kuendigung_bis": "Letzter Tag für die Kündigung",
}
_LEAST_SIMILARITY_TO_MARK = 0.5
_NEW, _DROPPED = (Text("(neu)", italic=True),), (Text("(entfällt)", italic=True),)


def recorded_fields(context: OrderContext) -> dict[str, Any]:
    """Return every field of an order by its path, as a record holds it."""
    order = context.order
    groups = {
        "kunde": given_fields(order.kunde),
        "objekt": given_fields(order.objekt),
        "optionen": Scope(context.clause_data()).choices.in_force(),
        "angaben": context.parsed.blanks,
    }
    fields = {f"{g}.{name}": value for g, group in groups.items() for name, value in group.items()}
    fields |= {name: getattr(order, name) or None for name in (*TERMS, "sondervereinbarungen")}
    return {path: as_recorded(value) for path, value in fields.items() if value is not None}


def find_changed(
    asked: Iterable[str], before: Mapping[str, Any], after: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the new value of each field that was asked for and differs. None removes it."""
    return {
        p: after.get(p) for p in asked if _comparable(before.get(p)) != _comparable(after.get(p))
    }


def _comparable(value: Any) -> Any:
    """Make "18.0" equal to "18"."""
    is_decimal = isinstance(value, str) and re.fullmatch(r"\d+\.\d+", value)
    return value.rstrip("0").rstrip(".") if is_decimal else value


def compare_terms(
    old: Scope, new: Scope, before: Mapping[str, Any], changed: Mapping[str, Any], unknown: str
) -> Iterator[Comparison]:
    """Yield a row for each changed field. `unknown` stands for a value that the record lacks."""
    for path, value in changed.items():
        was = _format(old, path, before[path]) if path in before else unknown
        becomes = "entfällt" if value is None else _format(new, path, value)
        yield _label(new.contract, path), was, becomes


def _label(contract: ContractType, path: str) -> str:
    group, _, name = path.partition(".")
    if group == "angaben":
        return contract.blanks[name].frage
    if group == "optionen":
        option, title = contract.options[name], contract.options.owners[name].title
        # The labels of the choices speak for themselves, but "ja" and "nein" need the question.
        match title:
            case (Text(text=words),) if option.labels and not option.titel:
                return words
        return option.titel or option.frage
    if path in _LABELS:
        return _LABELS[path]
    return f"{group.capitalize()}: {field_description(path)}" if name else field_description(path)


def compare_deadlines(old: SignedContract, new: SignedContract, day: date) -> Iterator[Comparison]:
    for name, label in _DEADLINES.items():
        before, after = (contract.deadlines(day).get(name) for contract in (old, new))
        if after and before != after:
            yield label, format_date(before) if before else "–", format_date(after)


def compare_prices(
    old: Scope, new: Scope, before: Quote, after: Quote, agreed: Collection[str]
) -> Iterator[Comparison]:
    """Yield a row for each amount that changes, and for each position that is `agreed` anew."""

    def compare(label: str, path: str, owner: str | None = None) -> Iterator[Comparison]:
        was, becomes = (
            _format(scope, path, "–") if not owner or owner in quote.items else "–"
            for scope, quote in ((old, before), (new, after))
        )
        if was != becomes or owner in agreed:
            yield label, was, becomes

    style = PriceStyle(new.order.kunde.is_consumer)
    for name, item in {**before.items, **after.items}.items():
        position, versions = item.position, [q.items.get(name) for q in (before, after)]
        if item.kind == "einmalig" or position.sources:
            continue
        # Another quantity may reach other bands of a price list that stays as it is.
        is_repriced = list_figures(versions[0]) != list_figures(versions[1])
        if name in agreed and (bands := _compare_bands(versions[0], versions[1], style)):
            yield from bands
        elif position.prozent_von:
            was, becomes = (
                format_percentage(i.percentage) if i and i.percentage else "–" for i in versions
            )
            if was != becomes or name in agreed:
                yield position.price_name, was, becomes
        elif (is_repriced or item.kind == "verbrauch") and (
            position.unit.per or position.bei_bedarf
        ):
            yield from compare(position.price_name, f"preise.{name}.einzelpreis", name)
        if item.kind == "fest" and not position.bei_bedarf:
            is_yearly = position.name.startswith("Jahres")
            yield from compare(position.name + " im Jahr" * (not is_yearly), f"preise.{name}", name)
    yield from compare("Voraussichtliche Jahreskosten", "jahreskosten")
    count = after.tariff.file.abschlaege
    yield from compare("Abschlag" + f", {count}-mal im Jahr" * (count != MONTHS), "abschlag")


def _compare_bands(
    old: QuoteItem | None, new: QuoteItem | None, style: PriceStyle
) -> list[Comparison]:
    """List each band or season whose price changes, if the position stays divided as it was."""
    if not (old and new and new.position.bands):
        return []
    before, after = (
        {
            price.label: style.unit_value(price.amount, price.unit).text
            if price.amount
            else "auf Anfrage"
            for price in item.prices
        }
        for item in (old, new)
    )
    if before.keys() != after.keys():
        return []
    changed = (label for label in after if before[label] != after[label])
    name = new.position.price_name
    return [
        (", ".join(filter(None, (name, label))), before[label], after[label]) for label in changed
    ]


def list_figures(item: QuoteItem | None) -> list[Decimal | None]:
    """List a position's unit prices or percentages, in all of its bands."""
    return [each.value for each in item.percentages or item.prices] if item else []


def list_price_texts(scope: Scope, names: Iterable[str]) -> list[str]:
    """List the unit prices of some positions in each way in which a clause can print them."""
    paths = (f"preise.{n}.einzelpreis{side}" for n in names for side in ("", ".netto", ".brutto"))
    return [found.text for found in map(scope.lookup, paths) if isinstance(found, Value)]


def terms_table(rows: Iterable[Comparison], day: date) -> Table:
    body = (Row((_cell(label), _cell(old), _cell(new, bold=True))) for label, old, new in rows)
    head = cells("Gegenstand", "Bisher", f"Ab dem {format_date(day)}")
    return Table((Column(5), Column(6), Column(6)), tuple(body), head)


def paragraphs_table(changes: Iterable[ParagraphChange], is_signed_wording: bool) -> Table:
    if is_signed_wording:
        head = cells("Stelle", "Bisherige Fassung", "Neue Fassung")
        return Table((Column(2), Column(6), Column(6)), tuple(map(_side_by_side, changes)), head)
    head = cells("Gegenstand", "Neue Regelung")
    groups = groupby(changes, key=lambda change: (change.edit.new.place, change.edit.new.is_void))
    rows = (Row((_cell(place), _cell(_describe_rules([*group])))) for (place, _), group in groups)
    return Table((Column(1), Column(3)), tuple(rows), head)


def _side_by_side(change: ParagraphChange) -> Row:
    """Show both versions of a paragraph. Unless it is rewritten, what differs is bold."""
    entry = change.edit.new
    old, new = change.old.readable_text if change.old else "", entry.readable_text
    texts: tuple[Inlines, Inlines]
    if entry.is_void or not old:
        texts = (_cell(old), _DROPPED) if entry.is_void else (_NEW, _cell(new))
    elif change.edit.based_on is None and similarity(old, new) < _LEAST_SIMILARITY_TO_MARK:
        texts = _cell(old), _cell(new)
    else:
        texts = _mark(old, new), _mark(new, old)
    return Row((_cell(entry.place), *texts))


def _mark(text: str, other: str) -> Inlines:
    return tuple(Text(piece, bold=differs) for piece, differs in mark_differences(text, other))


def _describe_rules(changes: list[ParagraphChange]) -> str:
    """Word the changes on one subject for a contract whose own wording is not known."""
    first = changes[0].edit.new
    if first.is_void and first.level == HEADING:
        return "Was der Vertrag hierzu bestimmt, entfällt."
    if first.is_void:
        texts = (change.old.readable_text for change in changes if change.old)
        return "\n".join(("Regelungen dieses Inhalts gelten nicht mehr:", *texts))
    if first.kind == "anlage":
        return "Diese Anlage kommt hinzu und liegt bei."
    entries = (change.edit.new for change in changes)
    return "\n".join(entry.readable_text for entry in entries if entry.level != HEADING)


def _format(scope: Scope, path: str, recorded: Any) -> str:
    """Print a value as the contract does, or else as the record holds it."""
    found = (
        scope.lookup(path) if path in scope.project.vocabulary.paths or "preise." in path else None
    )
    if isinstance(found, Value) and found.text:
        return found.text
    if isinstance(found, Value) and found.blocks and isinstance(table := found.blocks[0], Table):
        return "\n".join(", ".join(map(plain, row.cells)) for row in table.rows)
    return _as_words(recorded)


def _as_words(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(map(_as_words, value))
    if isinstance(value, dict):
        return " ".join(map(_as_words, value.values()))
    if isinstance(value, bool):
        return "ja" if value else "nein"
    return format_date(value) if isinstance(value, date) else str(value)


def _cell(text: str, bold: bool = False) -> Inlines:
    return lines([(Text(row, bold),) for row in text.split("\n") if row])
