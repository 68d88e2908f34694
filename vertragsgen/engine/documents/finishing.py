"""A document gets its record and becomes a draft."""

import hashlib
from typing import Any

from vertragsgen.assembly.assembler import Assembled
from vertragsgen.document.blocks import Enclosure
from vertragsgen.document.tree import Document
from vertragsgen.engine.documents.draft import Draft
from vertragsgen.engine.orders import record
from vertragsgen.engine.orders.intake import Intake
from vertragsgen.findings import Finding
from vertragsgen.pricing.case import freeze


def finish(
    intake: Intake,
    stem: str,
    kind: str,
    document: Document,
    assembled: Assembled,
    findings: tuple[Finding, ...],
) -> Draft:
    scope, prices = intake.scope, intake.prices()
    priced = intake.quote.items if intake.quote else ()
    own_prices = {name: given for name, given in scope.order.preise.items() if name in priced}
    blocks = (block for annex in assembled.annexes for block in annex.blocks)
    files = (block for block in (*assembled.blocks, *blocks) if type(block) is Enclosure)
    earlier = intake.precontract
    parts: dict[str, Any] = {
        "auftrag": record.order_as_printed(scope, intake.used(), own_prices),
        "vorvertrag": earlier and {"vertragsnummer": earlier.number, "datum": earlier.signed},
        "liefervertrag": scope.contract.layout.liefervertrag.model_dump(exclude_defaults=True),
        "preise": prices,
        "werte": record.computed_as_printed(scope),
        "tarif": intake.quote and freeze(intake.tariff, intake.case),
        "dateien": {file.name: f"sha256:{hashlib.sha256(file.data).hexdigest()}" for file in files},
        "klauseln": record.clause_digests(assembled.clauses),
    }
    data = record.record_head(scope, kind) | {name: part for name, part in parts.items() if part}
    press = intake.workspace.press
    return Draft(stem, document, intake.order, prices, findings, data, press, intake.locate)
