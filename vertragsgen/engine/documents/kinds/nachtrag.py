"""The Nachtrag, which changes a signed contract from a day on."""

from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.engine.documents import after_signing as shared
from vertragsgen.engine.documents.after_signing import DATE, TABLE, TEXT, YES, AfterSigningKind
from vertragsgen.engine.documents.amendment.analysis import analyse_amendment
from vertragsgen.engine.documents.amendment.comparison import paragraphs_table, terms_table
from vertragsgen.engine.documents.amendment.tariff_changes import amend_tariff
from vertragsgen.engine.documents.stages import DocumentFacts
from vertragsgen.engine.orders.context import OrderContext, read_signed
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult, price_in_force
from vertragsgen.engine.orders.record import PERIODS
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors
from vertragsgen.german.text import join_words

_FLAGS = ("bestaetigung", "preise", "neuer_preis", "hoeherer_abschlag", "wortlaut", "anlagen")


class AmendmentKind(AfterSigningKind):
    name = "nachtrag"
    settable = (
        *("lieferbeginn", *PERIODS, "kunde", "objekt"),
        *("optionen", "angaben", "preise", "sondervereinbarungen"),
    )
    value_types = {
        **shared.RECORD_VALUES,
        "nachtrag.ab": DATE,
        **{f"nachtrag.{name}": TABLE for name in ("vergleich", "bestimmungen")},
        **{f"nachtrag.{name}": TEXT for name in (*_FLAGS, "mindestbetrag")},
    }

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        """Read the contract as it is to be after the change."""
        signed = self.contract(project, layers)
        if not any(shared.contract_fields(layer, project) for layer in layers[1:]):
            text = "Es ist nicht gesagt, was der Nachtrag ändert."
            mend = "Nennen Sie es mit --set, etwa --set objekt.leistung_kw=12."
            raise VertragsgenError(Finding("nachtrag-leer", text, mend))
        old, new = read_signed(project, signed), read_signed(project, signed, layers[1:])
        return amend_tariff(old, new, self.job.day)

    def price(self, context: OrderContext) -> PriceResult:
        return price_in_force(context, self.job.day, for_signing=True)

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        day = self.job.day
        if not prices.quote or has_errors(context.parsed.findings):
            return DocumentFacts(is_due=False)
        found = analyse_amendment(context, prices.quote, day)
        if not (found.fields or found.tariff):
            text = "Der Vertrag hat an diesem Tag schon diese Bedingungen."
            note = Finding("nachtrag-leer", text, "Es entsteht kein Nachtrag.", "hinweis")
            return DocumentFacts((*found.findings, note), is_due=False)
        wording, table = found.wording, terms_table((*found.term_rows, *found.price_rows), day)
        flags = {
            "bestaetigung": found.is_capacity_reduction,
            "preise": found.price_rows or found.tariff,
            "neuer_preis": found.tariff,
            "hoeherer_abschlag": found.raises_abschlag,
            "wortlaut": wording.is_signed_wording,
            "anlagen": wording.new_annexes,
        }
        parts = {name: YES for name, applies in flags.items() if applies}
        parts |= {"ab": date_value(day), "vergleich": Value("", blocks=(table,))}
        if found.at_minimum:
            parts["mindestbetrag"] = text_value(join_words(found.at_minimum))
        if shown := [change for change in wording.changes if change.is_shown]:
            paragraphs = paragraphs_table(shown, wording.is_signed_wording)
            parts["bestimmungen"] = Value("", blocks=(paragraphs,))
        edits = [change.edit for change in wording.changes if wording.is_signed_wording]
        contract = shared.record_values(found.after, day, shared.is_waived(context, day))
        values = {"nachtrag": Value("", parts=parts), "akte": contract}
        change = {"auftrag": found.fields, "tarif": found.tariff, "wortlaut": edits}
        record = self.change_record(found.after, **change)
        return DocumentFacts(
            found.findings, values=values, record=record, annexes=wording.new_annexes
        )


KIND = AmendmentKind
