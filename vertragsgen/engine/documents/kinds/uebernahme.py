"""The change of customer: a buyer steps into the contract, or an heir succeeds to it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import takewhile
from typing import Any

from msgspec import structs

from vertragsgen.assembly import people
from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.lookup.context import Usage
from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.checks.rules import consumer, plausibility
from vertragsgen.checks.rules.customer import (
    first_names_are_given,
    names_are_in_their_fields,
    party_is_clear,
)
from vertragsgen.checks.rules.rule import RuleInput
from vertragsgen.document.blocks import Block, Heading, Paragraph, Signatures, Signer
from vertragsgen.document.inline import Text, lines
from vertragsgen.engine.documents.after_signing import (
    DATE,
    RECORD_VALUES,
    TABLE,
    TEXT,
    YES,
    AfterSigningKind,
    current_wording,
    is_waived,
    record_values,
    warn_of_pending,
)
from vertragsgen.engine.documents.record_builder import given_fields
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.documents.wording import LETTER, Wording, WordingEdit
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_signed
from vertragsgen.engine.orders.history import Change, SignedContract, apply_change
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_in_force, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.expressions.conditions import iter_atoms
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_date, format_short_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source
from vertragsgen.pricing.grouping import group_by

_RULES_FOR_A_BUYER = (
    *(consumer.withdrawal_notice, consumer.withdrawal_address, consumer.model_is_filled_in),
    *(consumer.official_model, plausibility.signers_are_named),
    *(party_is_clear, first_names_are_given, names_are_in_their_fields),
)
_PERSONAL: dict[str, Any] = {"kunde": {}, "angaben.mandatsreferenz": None}
"""What does not pass to the new customer. The mandate's reference belongs to an account."""
_PAYMENT = "optionen.zahlung"
_PRIVATE_FIELDS = ("iban", "email", "telefon", "kundennummer")
_SHORTEST_PRIVATE_VALUE = 4
"""A shorter Kundennummer cannot be told from the contract's other figures."""


class TakeoverKind(AfterSigningKind):
    name, settable = "uebernahme", ("kunde", _PAYMENT)
    value_types = {
        **RECORD_VALUES,
        "uebernahme.ab": DATE,
        **{
            f"uebernahme.{name}": TEXT
            for name in ("bisher", "bisher_anschrift", "lastschrift", "zahlung")
        },
        **{f"uebernahme.{name}": TABLE for name in ("unterschriften", "wortlaut")},
    }

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        """Read the contract with the new customer, who takes over nothing personal."""
        signed = self.contract(project, layers)
        row = signed.history.order or Source({})
        payment = {name: v for name, v in row.part("optionen").data.items() if name == "zahlung"}
        buyer = replace(row, data={"kunde": row.part("kunde").data, "optionen": payment})
        history = replace(signed.history, order=replace(row, data={**row.data, "kunde": {}}))
        signed = structs.replace(signed, history=history)
        vacant = apply_change(signed, Change(auftrag=_PERSONAL), self.job.day)
        context = read_signed(project, vacant, (buyer, *layers[1:]))
        return structs.replace(context, signed=signed)

    def price(self, context: OrderContext) -> PriceResult:
        return price_in_force(context, self.job.day, for_signing=True)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        signed, new, day = context.signed, context.order.kunde, self.job.day
        assert signed
        before = read_signed(context.project, signed)
        old, name = before.order.kunde, people.customer_name(before.order.kunde) or ""
        if _is_same_customer(old, new):
            text = f"„{name}“ ist an diesem Tag schon Kunde dieses Vertrags."
            mend = (
                "Es entsteht kein Dokument. Vertreter und Anschrift ändert ein Nachtrag; "
                "einen Namensvetter unterscheidet kunde.geburtsdatum."
            )
            return DocumentFacts(
                (Finding("kunde-unveraendert", text, mend, "hinweis"),), is_due=False
            )
        parts = {
            "ab": date_value(day),
            "bisher": text_value(name, "kunde.name"),
            "bisher_anschrift": text_value(people.one_line_address(old), "kunde.anschrift"),
            "unterschriften": Value("", blocks=(Signatures(tuple(_signers(context, old))),)),
        }
        wording = current_wording(signed) or {}
        edits = list(_erase_private_values(wording, before))
        if sections := tuple(_render_sections(wording | {edit.key: edit.new for edit in edits})):
            parts["wortlaut"] = Value("", blocks=sections)
        change = _PERSONAL | {"kunde": given_fields(new) | {"verbraucher": new.is_consumer}}
        # The first layer is the record, and the others are what was said of the new customer.
        is_chosen = any(layer.has(_PAYMENT) for layer in context.layers[1:])
        if is_chosen and (payment := context.parsed.choices.get("zahlung")) is not None:
            change[_PAYMENT] = payment
            parts["zahlung"] = text_value(
                context.project.contract.options["zahlung"].describe(payment)
            )
        if _needs_mandate(context, signed, change.get(_PAYMENT)):
            parts["lastschrift"] = YES
        values = {
            "uebernahme": Value("", parts=parts),
            "akte": record_values(signed, day, is_waived(context, day)),
        }
        paid = signed.order.part("optionen").data.get("zahlung")
        is_new_payment = change.get(_PAYMENT, paid) != paid
        findings = (
            *_check_successor(context, old),
            *_check_conditional_prices(context, prices, is_new_payment),
            *warn_of_pending(signed.pending),
        )
        record = self.change_record(signed, auftrag=change, wortlaut=edits)
        return DocumentFacts(findings, values=values, record=record)

    def check(
        self, context: OrderContext, prices: PriceResult, text: AssembledText, used: Usage
    ) -> StageResult:
        if context.parsed.choices.get("uebernahme_grund") == "erbe":
            return StageResult()
        subject = RuleInput(with_prices(context, prices), text, used, context.tariff, prices.quote)
        return StageResult(tuple(r.finding(v) for r in _RULES_FOR_A_BUYER for v in r.test(subject)))


def _is_same_customer(old: Customer, new: Customer) -> bool:
    """Tell whether nothing sets two customers apart. A firm stays itself wherever it moves."""
    if people.customer_name(old) != people.customer_name(new):
        return False
    is_same_home = people.one_line_address(old) == people.one_line_address(new)
    return old.is_firm or (is_same_home and _birthdays(new) <= _birthdays(old))


def _birthdays(customer: Customer) -> set[date]:
    return {person.geburtsdatum for person in people.persons(customer) if person.geburtsdatum}


def _check_successor(context: OrderContext, old: Customer) -> Iterator[Finding]:
    new, is_heir = context.order.kunde, context.parsed.choices.get("uebernahme_grund") == "erbe"
    if people.customer_name(old) == people.customer_name(new):
        text = "Der neue Kunde heißt wie der bisherige."
        mend = "Ist er nur umgezogen, ändert ein Nachtrag die Anschrift."
        yield Finding("uebernahme-pruefen", text, mend, "warnung", "kunde")
    if old.is_firm and is_heir:
        text = "Der bisherige Kunde ist eine Firma, und beerbt wird nur eine Person."
        mend = "Prüfen Sie, ob er ein Einzelkaufmann war."
        yield Finding("uebernahme-pruefen", text, mend, "warnung", "optionen.uebernahme_grund")
    if new.is_consumer and not old.is_consumer and not is_heir:
        text = "Ein Verbraucher übernimmt einen Vertrag, der für ein Unternehmen geschrieben wurde."
        mend = "Lassen Sie seine Klauseln prüfen, oder schließen Sie einen neuen Vertrag."
        yield Finding("uebernahme-pruefen", text, mend, "warnung", "kunde")


def _check_conditional_prices(
    context: OrderContext, prices: PriceResult, has_new_payment: bool
) -> Iterator[Finding]:
    """Warn of a deduction with a condition, and of a price that depends on a changed way to pay.

    A record holds no conditions, so they are those of today's tariff.
    """
    assert context.signed
    today = context.project.tariff
    if name := context.signed.order.data.get("tarif"):
        with suppress(BadValueError):
            today = context.project.with_tariff(str(name)).tariff
    asked = group_by(
        (field.split(".")[1], atom.name)
        for condition, field, _ in today.conditions()
        for atom in iter_atoms(condition)
    )
    for item in prices.quote.counted_items("fest", "verbrauch") if prices.quote else ():
        options = asked.get(item.id, [])
        if (item.is_deduction and options) or (has_new_payment and "zahlung" in options):
            text = f"„{item.position.name}“ hängt im Tarif von einer Bedingung ab und gilt weiter."
            mend = "Erfüllt der neue Kunde sie nicht, ändern Sie das mit einem Nachtrag."
            yield Finding("uebernahme-pruefen", text, mend, "warnung", f"preise.{item.id}")


def _needs_mandate(context: OrderContext, signed: SignedContract, chosen: object) -> bool:
    """Tell whether to enclose a mandate. It is offered unless payment by transfer is agreed."""
    if chosen:
        return chosen == "lastschrift"
    is_transfer = signed.order.part("optionen").data.get("zahlung") == "ueberweisung"
    can_collect = bool(context.project.settings.lieferant.glaeubiger_id)
    return can_collect and (not is_transfer or bool(context.order.kunde.iban))


def _erase_private_values(wording: Wording, context: OrderContext) -> Iterator[WordingEdit]:
    """Blank out the earlier customer's account, birthday and the like, where a clause has them."""
    assert context.signed
    customer, first = context.order.kunde, context.signed.history.part("auftrag").part("kunde").data
    values = [
        *(
            value
            for name in _PRIVATE_FIELDS
            for value in (getattr(customer, name), first.get(name))
        ),
        *(show(day) for day in _birthdays(customer) for show in (format_date, format_short_date)),
        context.parsed.blanks.get("mandatsreferenz"),
    ]
    words = (v.split() for v in values if isinstance(v, str) and len(v) >= _SHORTEST_PRIVATE_VALUE)
    pattern = "|".join(sorted((r"\s".join(map(re.escape, each)) for each in words), reverse=True))
    for key, entry in wording.items() if pattern else ():
        text = re.sub(rf"(?<![\w-])(?:{pattern})(?![\w-])", "[…]", entry.text)
        if entry.place and text != entry.text:
            yield WordingEdit(key, structs.replace(entry, text=text))


def _signers(context: OrderContext, old: Customer) -> Iterator[Signer]:
    supplier = context.project.settings.lieferant
    for role, customer in (("Bisheriger Kunde", old), ("Neuer Kunde", context.order.kunde)):
        names = people.signer_names(customer)
        proxy = people.representative(customer) if len(names) == 1 else None
        yield from (_signer(role, name, proxy) for name in names)
    role = context.project.contract.layout.rollen.lieferant.name
    yield from (_signer(role, each.firma, each.vertreter) for each in (supplier, *supplier.weitere))


def _signer(role: str, name: str, proxy: str | None) -> Signer:
    rows = (name, proxy and f"vertreten durch {proxy}")
    return Signer(role, lines([(Text(row, field="kunde.name"),) for row in rows if row]))


def _render_sections(wording: Wording) -> Iterator[Block]:
    """Render the contract's sections as they stand. Cover and forms name the earlier customer."""
    for entry in takewhile(lambda entry: entry.kind != "anlage", wording.values()):
        if entry.place and entry.text and not (entry.is_void and entry.level >= LETTER):
            # A paragraph that does not apply keeps its number, or the gap would look like a loss.
            text = "(entfällt)" if entry.is_void else entry.readable_text
            words = (Text(f"{entry.number} {text}".strip()),)
            if entry.kind in ("abschnitt", "titel"):
                yield Heading(3, words)
            else:
                yield Paragraph(words)


KIND = TakeoverKind
