"""Warns of values in a document that neither the supplier nor the customer has given."""

from collections.abc import Iterator
from pathlib import Path

from vertragsgen.assembly.lookup.context import Usage
from vertragsgen.assembly.values.value import Value
from vertragsgen.document.blocks import Enclosure
from vertragsgen.engine.orders.context import OrderContext
from vertragsgen.engine.project.example_data import (
    ORDER_FILE,
    ExampleProject,
    flatten,
    is_example_file,
)
from vertragsgen.findings import Finding
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_words
from vertragsgen.pricing.indices.invented import EXAMPLE_RULE

_ORDER_FACTS = ("datum", "lieferbeginn", "kunde.", "objekt.", "preise.", "angaben.")


def check_borrowed_values(context: OrderContext, used: Usage) -> Iterator[Finding]:
    """Warn of an example's annexes and order values, and of legacy defaults, in a real project."""
    remains = context.project.example_remains
    if not remains.is_real:
        return
    blanks = {
        path: value
        for path, value in used.values.items()
        if path.startswith("angaben.") and isinstance(value, Value)
    }
    for field, value in blanks.items():
        if any(isinstance(b, Enclosure) and is_example_file(b.data) for b in value.blocks):
            text = f"{quoted(value.raw)} ist noch die Datei des Beispiels."
            mend = "Nennen Sie die Datei dieses Kunden, oder entfernen Sie die Angabe."
            yield Finding(EXAMPLE_RULE, text, mend, "warnung", field)
        yield from _check_legacy_default(context, field, value)
    if remains.origin and not context.signed and context.mode != "blanko":
        printed = {path for path, value in blanks.items() if not _is_file(value)}
        yield from _check_order(context, remains.origin, printed)


def _is_file(value: Value) -> bool:
    return any(isinstance(block, Enclosure) for block in value.blocks)


def _check_legacy_default(context: OrderContext, field: str, value: Value) -> Iterator[Finding]:
    project = context.project
    spec = project.contract.blanks.get(field.removeprefix("angaben."))
    if not spec or spec.altvorgabe is None:
        return
    own = () if context.mode == "blanko" else (*context.inherited, *context.layers)
    given = (project.source.part("vorgaben"), project.contract.source.part("vorgaben"), *own)
    if not any(layer.has(field) for layer in given):
        text = f"Das Projekt sagt dazu nichts; gedruckt wird ungeprüft: „{value.text}“"
        mend = f"– Tragen Sie unter „vorgaben“ ein, was für Sie gilt: {spec.frage}."
        yield project.source.part("vorgaben").locate(
            Finding("altvorgabe", text, mend, "warnung", field)
        )


def _check_order(
    context: OrderContext, example: ExampleProject, printed: set[str]
) -> Iterator[Finding]:
    """Warn once of all that an order has kept of the example's order or of its customers."""
    layer = context.layers[0]
    given = {
        path: value
        for path, value in flatten(layer.data).items()
        if path.startswith(_ORDER_FACTS)
        and not any(later.has(path) for later in context.layers[1:])
        and (not path.startswith("angaben.") or ".".join(path.split(".")[:2]) in printed)
    }
    left = [path for path, value in given.items() if example.names_place(value)]
    # In any other order, a capacity of 18 kW equals the example's by chance.
    if layer.file and example.has_heading_of(ORDER_FILE, Path(layer.file)):
        same = (p for p, value in given.items() if example.order.get(p) == value)
        left += (path for path in same if not path.endswith(".anrede"))
        mend = "Prüfen Sie die Werte, und löschen Sie dann den Kommentar in der ersten Zeile."
    else:
        mend = "Tragen Sie die Angaben dieses Kunden ein."
    if left:
        fields = dict.fromkeys(".".join(path.split(".")[:2]) for path in given if path in left)
        text = f"Noch wie im Beispiel: {join_words(fields)}."
        yield layer.locate(Finding(EXAMPLE_RULE, text, mend, "warnung", next(iter(fields))))
