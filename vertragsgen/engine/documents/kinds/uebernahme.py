"""The change of customer: a buyer steps into the contract, or an heir succeeds to it."""

from collections.abc import Iterator
from dataclasses import replace

from msgspec import structs

from vertragsgen.assembly import people
from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.lookup.context import Usage
from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.checks.rules import consumer, plausibility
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
    Wording,
    current_wording,
    is_waived,
    record_values,
)
from vertragsgen.engine.documents.record_builder import given_fields
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext, StageResult, read_signed
from vertragsgen.engine.orders.history import contract_on
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_in_force, with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding
from vertragsgen.inputs.parties import Customer
from vertragsgen.inputs.source import Source

_RULES_FOR_A_BUYER = (
    *(consumer.withdrawal_notice, consumer.withdrawal_address, consumer.model_is_filled_in),
    *(consumer.official_model, plausibility.signers_are_named),
)


class TakeoverKind(AfterSigningKind):
    name, settable = "uebernahme", ("kunde",)
    value_types = {
        **RECORD_VALUES,
        "uebernahme.ab": DATE,
        **{f"uebernahme.{name}": TEXT for name in ("bisher", "bisher_anschrift", "lastschrift")},
        **{f"uebernahme.{name}": TABLE for name in ("unterschriften", "wortlaut")},
    }

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        """Read the contract with the new customer, who takes over nothing personal."""
        signed = self.contract(project, layers)
        row = signed.history.order or Source({})
        buyer = replace(row, data={"kunde": row.part("kunde").data})
        history = replace(signed.history, order=replace(row, data={**row.data, "kunde": {}}))
        vacant = replace(signed.order, data={**signed.order.data, "kunde": {}})
        signed = structs.replace(signed, history=history, order=vacant)
        return read_signed(project, signed, (buyer, *layers[1:]))

    def price(self, context: OrderContext) -> PriceResult:
        return price_in_force(context, self.job.day, for_signing=True)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        assert context.signed
        signed, new = contract_on(context.signed.history, self.job.day), context.order.kunde
        old = read_signed(context.project, signed).order.kunde
        name = people.customer_name(old) or ""
        if name == people.customer_name(new):
            text = f"„{name}“ ist an diesem Tag schon Kunde dieses Vertrags."
            note = Finding("kunde-unveraendert", text, "Es entsteht kein Dokument.", "hinweis")
            return DocumentFacts((note,), is_due=False)
        parts = {
            "ab": date_value(self.job.day),
            "bisher": text_value(name, "kunde.name"),
            "bisher_anschrift": text_value(people.one_line_address(old), "kunde.anschrift"),
            "unterschriften": Value("", blocks=(Signatures(tuple(_signers(context, old))),)),
        }
        if wording := current_wording(signed):
            parts["wortlaut"] = Value("", blocks=tuple(_render_sections(wording)))
        pays_by_debit = (
            signed.order.part("optionen").data.get("zahlung", "lastschrift") == "lastschrift"
        )
        if pays_by_debit and context.project.settings.lieferant.glaeubiger_id:
            parts["lastschrift"] = YES
        values = {
            "uebernahme": Value("", parts=parts),
            "akte": record_values(signed, self.job.day, is_waived(context, self.job.day)),
        }
        customer = given_fields(new) | {"verbraucher": new.is_consumer}
        # The mandate's reference belongs to the earlier customer's account.
        change = {"kunde": customer, "angaben.mandatsreferenz": None}
        return DocumentFacts(values=values, record=self.change_record(signed, auftrag=change))

    def check(
        self, context: OrderContext, prices: PriceResult, text: AssembledText, used: Usage
    ) -> StageResult:
        if context.parsed.choices.get("uebernahme_grund") == "erbe":
            return StageResult()
        subject = RuleInput(with_prices(context, prices), text, used, context.tariff, prices.quote)
        return StageResult(tuple(r.finding(v) for r in _RULES_FOR_A_BUYER for v in r.test(subject)))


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
    for entry in wording.values():
        if entry.kind == "anlage":
            return
        words = (Text(f"{entry.number} {entry.text}".strip()),)
        if entry.place and entry.text:
            yield Heading(3, words) if entry.kind in ("abschnitt", "titel") else Paragraph(words)


KIND = TakeoverKind
