"""The public price sheet for a day, with what § 1a AVBFernwärmeV has a supplier publish."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from msgspec import structs

from vertragsgen.assembly.assembler import AssembledText
from vertragsgen.assembly.prices.public_view import (
    PublicPriceView,
    apply_default_prices,
    has_freeze,
    has_own_calendar,
)
from vertragsgen.assembly.values.value import Value, date_value, text_value
from vertragsgen.document.blocks import Title
from vertragsgen.document.inline import Text
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.after_signing import DATE, TABLE, TEXT
from vertragsgen.engine.documents.jobs import Job
from vertragsgen.engine.documents.stages import DocumentFacts, DocumentKind
from vertragsgen.engine.orders.context import OrderContext, read_order
from vertragsgen.engine.orders.history import ContractHistory
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import PriceResult
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.findings import Finding, VertragsgenError, has_errors, raise_on_errors
from vertragsgen.german.dates import format_short_date
from vertragsgen.german.errors import BadValueError
from vertragsgen.german.text import join_words
from vertragsgen.inputs.layers import REMOVED
from vertragsgen.inputs.source import Source
from vertragsgen.pricing.base_values import bind_base_values
from vertragsgen.saving import make_safe_name

_DUTIES = {
    "preisblatt_bedingungen": ("die Fundstelle der Bedingungen", "§ 1a Abs. 1 AVBFernwärmeV"),
    "preisblatt_netzverluste": ("die Netzverluste", "§ 1a Abs. 2 AVBFernwärmeV"),
    "preisblatt_primaerenergiefaktor": ("den Primärenergiefaktor", "§ 5 Abs. 3 FFVAV"),
    "preisblatt_erneuerbare": ("den Anteil erneuerbarer Energien", "§ 5 Abs. 3 FFVAV"),
}
_TEXTS = ("tarif", "laufend", "einmalig", "formeln", "basispreise", "preisbindung")


class PriceSheetKind(DocumentKind):
    name, needs_day, needs_order, has_record = "preisblatt", None, False, False
    required_fields = ()
    value_types = {
        "preisblatt.tag": DATE,
        **{f"preisblatt.{name}": TEXT for name in _TEXTS},
        **{f"preisblatt.{name}": TABLE for name in ("bestandteile", "verzicht")},
    }

    def __init__(self, job: Job) -> None:
        self.job = structs.replace(job, on=job.on or date.today())

    def name_files(self, context: OrderContext) -> str:
        tariff = f"-{make_safe_name(Path(name).stem)}" if (name := context.order.tarif) else ""
        return f"{self.name}{tariff}-{self.job.day}"

    def read(self, project: LoadedProject, layers: Layers) -> OrderContext:
        """Read only the tariff's name and the sheet's own fields, so that no customer's get in."""
        if isinstance(layers[0], ContractHistory):
            text = "Das öffentliche Preisblatt gilt für keinen einzelnen Vertrag."
            mend = "Lassen Sie die Akte weg; die Preise eines Vertrags nennt „vertragsgen prices“."
            raise VertragsgenError(Finding("aufruf", text, mend, file=layers[0].file))
        own = tuple(replace(layer, data=self._select_fields(layer.data)) for layer in layers)
        for given, kept in zip(layers[1:], own[1:], strict=True):
            raise_on_errors(_refuse_other_fields(given, kept))
        is_named = any(layer.has("tarif") for layer in own)
        # No customer has signed, so the order has no day that could fix a base value.
        unsigned: dict[str, Any] = {"datum": REMOVED}
        if not is_named and (chosen := _choose_default_tariff(project, self.job.day)):
            unsigned["tarif"] = chosen
        context = read_order(project, (*own, Source(unsigned)), "blanko")
        order = context.order.model_copy(update={"lieferbeginn": self.job.day})
        tariff, _ = bind_base_values(context.tariff, order, None, is_precontract=True)
        return structs.replace(context, tariff=tariff, mode="reinschrift")

    def price(self, context: OrderContext) -> PriceResult:
        return PriceResult()

    def derive(self, context: OrderContext, prices: PriceResult) -> DocumentFacts:
        project, day = context.project, self.job.day
        if (since := context.tariff.file.stand) and day < since:
            text = f"Der Tarif gilt erst ab seinem Stand, dem {format_short_date(since)}."
            mend = "Nennen Sie mit --on einen späteren Tag, oder mit --set tarif=… einen anderen."
            fault = Finding("daten-reihenfolge", text, mend, field="stand")
            return DocumentFacts((context.tariff.source.locate(fault),), is_due=False)
        try:
            tariff = apply_default_prices(context.tariff, context.order, day)
        except VertragsgenError as error:
            return DocumentFacts(tuple(error.findings), is_due=False)
        view = PublicPriceView(tariff, day, project.indices, project.settings.verzicht)
        findings = tuple(
            project.source.locate(f) if (f.field or "").startswith("verzicht.") else f
            for f in (
                *view.findings,
                *_warn_of_missing_facts(context),
                *_warn_of_replaced_tariff(context, day),
            )
        )
        if has_errors(findings):
            return DocumentFacts(findings, is_due=False)
        parts = {"tag": date_value(day), **dict(_describe_prices(view, tariff.file.name))}
        return DocumentFacts(findings, values={self.name: Value("", parts=parts)}, prices=view)

    def lay_out(self, context: OrderContext, text: AssembledText) -> Document:
        supplier, layout = context.project.settings.lieferant.firma, context.project.contract.layout
        subtitle = " · ".join(filter(None, (supplier, context.tariff.file.name)))
        blocks = (Title(text.title, subtitle), *text.blocks)
        parts = (blocks, text.annexes, layout.nummerierung, layout.anlage)
        return Document(text.title, (Text(text.title),), supplier, self.job.day, *parts)

    def _select_fields(self, data: Mapping[str, Any]) -> dict[str, Any]:
        selected = {"tarif": data["tarif"]} if "tarif" in data else {}
        for group in ("optionen", "angaben"):
            given = data[group].items() if isinstance(data.get(group), Mapping) else ()
            if own := {name: value for name, value in given if str(name).startswith(self.name)}:
                selected[group] = own
        return selected


def _choose_default_tariff(project: LoadedProject, day: date) -> str | None:
    """Name the tariff of an order that names none and is signed on a day."""
    with suppress(BadValueError):  # Reading the order reports a default that names no tariff.
        return project.tariff_files.choose(project.defaults.order.tarif, day)
    return None


def _warn_of_replaced_tariff(context: OrderContext, day: date) -> Iterator[Finding]:
    files, name = context.project.tariff_files, context.order.tarif
    is_asked = any(layer.has("tarif") for layer in context.layers[:-1])
    if is_asked and not files.are_same(chosen := files.choose(name, day), name):
        text = f"Wer am {format_short_date(day)} unterschreibt, erhält den Tarif „{chosen}“."
        mend = f"Dessen Preisblatt entsteht mit --set tarif={chosen}."
        yield Finding("tarif-abgeloest", text, mend, "warnung", "tarif")


def _refuse_other_fields(given: Source, kept: Source) -> list[Finding]:
    """Refuse an assignment that the sheet would pass over, such as a customer's own price."""
    text = "Das öffentliche Preisblatt liest dieses Feld nicht."
    mend = "Setzen lassen sich „tarif“ und die Angaben, deren Name mit „preisblatt_“ beginnt."
    paths = (
        path
        for group, value in given.data.items()
        for path in ([f"{group}.{n}" for n in value] if isinstance(value, Mapping) else [group])
        if given.has(path) and not kept.has(path)
    )
    return [Finding("feld-unveraenderlich", text, mend, field=p, file=given.file) for p in paths]


def _warn_of_missing_facts(context: OrderContext) -> Iterator[Finding]:
    faulty = {finding.field for finding in context.parsed.findings}
    for name, (what, norm) in _DUTIES.items():
        is_given = name in context.parsed.blanks or f"angaben.{name}" in faulty
        if name in context.project.contract.blanks and not is_given:
            text = f"Sie müssen auch {what} veröffentlichen; im Preisblatt fehlt diese Angabe."
            mend, field = "Tragen Sie sie hier ein.", f"vorgaben.angaben.{name}"
            finding = Finding("preisblatt-angabe", text, mend, "warnung", field, norm=norm)
            yield context.project.source.locate(finding)


def _describe_prices(view: PublicPriceView, tariff: str | None) -> Iterator[tuple[str, Value]]:
    """Yield the values below `preisblatt`. What the tariff does not have is left out."""
    groups = {
        "laufend": [item for item in view.items if item.kind != "einmalig"],
        "einmalig": [item for item in view.items if item.kind == "einmalig"],
        "formeln": [item for item in view.items if item.history],
        "basispreise": [item for item in view.items if has_own_calendar(item)],
        "preisbindung": [item for item in view.items if has_freeze(item)],
    }
    for name, items in groups.items():
        if items:
            yield name, text_value(join_words(dict.fromkeys(i.position.price_name for i in items)))
    if tariff:
        yield "tarif", text_value(tariff)
    if waivers := view.render_waivers():
        yield "verzicht", Value("", blocks=waivers)
    yield "bestandteile", Value("", blocks=view.render_components())


KIND = PriceSheetKind
