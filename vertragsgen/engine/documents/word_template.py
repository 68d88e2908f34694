"""A supplier's own Word file, filled with an order's values in place of the clauses."""

from functools import lru_cache
from pathlib import Path

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.engine.documents.jobs import Job, JobResult
from vertragsgen.engine.documents.kinds.preisanpassung import check_record_is_known
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import run_prices
from vertragsgen.engine.orders.context import StageResult
from vertragsgen.engine.orders.finding_filter import gather_findings
from vertragsgen.engine.orders.history import ContractHistory
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.template_values import order_values
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import read_bytes
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import make_safe_name
from vertragsgen.writers.docx.templating.template import WordTemplate


class WordTemplateKind(LetterKind):
    name, needs_day = "vorlage", None

    def __init__(self, job: Job) -> None:
        # With a day, it is the supplier's own price letter.
        self.job, self.follows_signing = job, bool(job.on)

    def file_stem(self, number: str) -> str:
        assert self.job.template
        return f"{make_safe_name(number)}-{make_safe_name(self.job.template.stem)[:60]}"

    def prepare(self, project: LoadedProject) -> LoadedProject:
        self._template()
        return project

    @with_decimal_context
    def run(self, project: LoadedProject, layers: Layers) -> JobResult:
        if isinstance(layers[0], ContractHistory) and layers[0].later and not self.job.on:
            text = "Dieser Vertrag wurde seit der Unterschrift geändert."
            mend = "Nennen Sie mit --on den Tag, für den die Vorlage gilt."
            raise VertragsgenError(Finding("aufruf", text, mend, field="on"))
        context = self.read(project, layers)
        prices = run_prices(context, self.job.on, ("vertragsnummer",))
        unsigned = StageResult(check_record_is_known(context) if self.job.on else ())
        remains = StageResult(tuple(context.project.example_remains.check()))
        findings = (*prices.findings, *gather_findings(context, [unsigned, remains]))
        raise_on_errors(findings)
        try:
            filled = self._template().fill(order_values(Scope(with_prices(context, prices))))
        except VertragsgenError as error:
            raise VertragsgenError((*error.findings, *findings)) from None
        return JobResult(self.job, findings, context.order, filled_template=filled)

    def _template(self) -> WordTemplate:
        path = self.job.template or Path()
        return _parse_template(read_bytes(path), str(path))


_parse_template = lru_cache(maxsize=4)(WordTemplate)
KIND = WordTemplateKind
