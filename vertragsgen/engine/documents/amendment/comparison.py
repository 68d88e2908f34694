"""The two tables of a Nachtrag: old and new terms, and old and new paragraphs."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.assembly.values.fields import field_description
from vertragsgen.assembly.values.value import Value
from vertragsgen.document.blocks import Column, Row, Table
from vertragsgen.document.inline import Inlines, Text, cells, lines, plain
from vertragsgen.engine.documents.amendment.wording_changes import ParagraphChange
from vertragsgen.engine.documents.record_builder import as_recorded, given_fields
from vertragsgen.engine.documents.wording import WordingEntry
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.orders.history import SignedContract
from vertragsgen.engine.orders.record import TERMS
from vertragsgen.german.dates import format_date
from vertragsgen.pricing.quote import Quote

Comparison = tuple[str, str, str]
"""A label, the old value and the new one."""
_LABELS = {
    "laufzeit_jahre": "Laufzeit ab Lieferbeginn",
    "verlaengerung_jahre": "Verlängerung um jeweils",
    "kuendigungsfrist_monate": "Kündigungsfrist",
    "objekt.leistung_kw": "Wärmeleistung",
    "objekt.waermebedarf_kwh": "Wärmebedarf im Jahr",
    "sondervereinbarungen": "Sondervereinbarungen",
}
_DEADLINES = {"vertragsende": "Frühestes Vertragsende", "kuendigung_bis": "Kündigung dazu bis"}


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


def compare_terms(
    old: Scope, new: Scope, before: Mapping[str, Any], changed: Mapping[str, Any]
) -> Iterator[Comparison]:
    for path, value in changed.items():
        group, _, name = path.partition(".")
        label = _LABELS.get(path) or field_description(path)
        if group in ("optionen", "angaben"):
            option = new.contract.options[name] if group == "optionen" else None
            label = (option.titel or option.frage) if option else new.contract.blanks[name].frage
        elif group in ("kunde", "objekt") and path not in _LABELS:
            label = f"{group.capitalize()}: {label}"
        was = _format(old, path, before[path]) if path in before else "–"
        yield label, was, "entfällt" if value is None else _format(new, path, value)


def compare_deadlines(old: SignedContract, new: SignedContract, day: date) -> Iterator[Comparison]:
    for name, label in _DEADLINES.items():
        before, after = (contract.deadlines(day).get(name) for contract in (old, new))
        if after and before != after:
            yield label, format_date(before) if before else "–", format_date(after)


def compare_prices(old: Scope, new: Scope, before: Quote, after: Quote) -> Iterator[Comparison]:
    rows: list[tuple[str, str]] = []
    for name, item in {**before.items, **after.items}.items():
        if item.kind != "einmalig" and not item.position.sources:
            lists = [
                [p.value for p in q.items[name].prices] for q in (before, after) if name in q.items
            ]
            # Another quantity may reach other bands of a price list that stays as it is.
            is_repriced = len(lists) < 2 or lists[0] != lists[1] or item.kind == "verbrauch"
            if is_repriced and (item.position.unit.per or item.position.bei_bedarf):
                rows.append((item.position.price_name, f"preise.{name}.einzelpreis"))
            if item.kind == "fest" and not item.position.bei_bedarf:
                rows.append((f"{item.position.name} im Jahr", f"preise.{name}"))
    rows += (("Voraussichtliche Jahreskosten", "jahreskosten"), ("Abschlag", "abschlag"))
    for label, path in rows:
        owner = path.split(".")[1] if "." in path else None
        was, becomes = (
            _format(scope, path, "–") if not owner or owner in quote.items else "–"
            for scope, quote in ((old, before), (new, after))
        )
        if was != becomes:
            yield label, was, becomes


def terms_table(rows: Iterable[Comparison], day: date) -> Table:
    body = (Row((_cell(label), _cell(old), _cell(new, bold=True))) for label, old, new in rows)
    head = cells("Gegenstand", "Bisher", f"Ab dem {format_date(day)}")
    return Table((Column(5), Column(6), Column(6)), tuple(body), head)


def paragraphs_table(changes: Iterable[ParagraphChange], is_signed_wording: bool) -> Table:
    rows = []
    for change in changes:
        old, new = change.old, change.new
        place = _cell(next(entry.place for entry in (new, old) if entry))
        if is_signed_wording:
            texts = (_entry_text(old) or "(neu)", _entry_text(new) or "(entfällt)")
            rows.append(Row((place, *map(_cell, texts))))
        else:
            rows.append(
                Row((place, _cell(_entry_text(new) or f"Es gilt nicht mehr: „{_entry_text(old)}“")))
            )
    if is_signed_wording:
        head = cells("Stelle", "Bisherige Fassung", "Neue Fassung")
        return Table((Column(2), Column(6), Column(6)), tuple(rows), head)
    return Table((Column(1), Column(3)), tuple(rows), cells("Gegenstand", "Neue Regelung"))


def _entry_text(entry: WordingEntry | None) -> str:
    return entry.text.replace(" | ", ": ", 1).replace(" | ", "; ") if entry else ""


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
