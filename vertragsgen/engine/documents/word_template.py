"""A supplier's own Word file, filled with an order's values in place of the clauses."""

from functools import lru_cache
from pathlib import Path

from vertragsgen.assembly.lookup.scope import Scope
from vertragsgen.engine.documents.jobs import JobResult
from vertragsgen.engine.documents.letter import LetterKind
from vertragsgen.engine.documents.stages import run_prices
from vertragsgen.engine.orders.order import Layers
from vertragsgen.engine.orders.prices import with_prices
from vertragsgen.engine.project.loading import LoadedProject
from vertragsgen.engine.template_values import order_values
from vertragsgen.findings import VertragsgenError
from vertragsgen.inputs.files import read_bytes
from vertragsgen.pricing.money import with_decimal_context
from vertragsgen.saving import make_safe_name
from vertragsgen.writers.docx.templating.template import WordTemplate


class WordTemplateKind(LetterKind):
    name, needs_day = "vorlage", None

    def file_stem(self, number: str) -> str:
        assert self.job.template
        return f"{make_safe_name(number)}-{make_safe_name(self.job.template.stem)[:60]}"

    def prepare(self) -> None:
        self._template()

    @with_decimal_context
    def run(self, project: LoadedProject, layers: Layers) -> JobResult:
        context = self.read(project, layers)
        prices = run_prices(context, self.job.on, ("vertragsnummer",))
        try:
            filled = self._template().fill(order_values(Scope(with_prices(context, prices))))
        except VertragsgenError as error:
            raise VertragsgenError((*error.findings, *prices.findings)) from None
        return JobResult(self.job, prices.findings, context.order, filled_template=filled)

    def _template(self) -> WordTemplate:
        path = self.job.template or Path()
        return _parse_template(read_bytes(path), str(path))


_parse_template = lru_cache(maxsize=4)(WordTemplate)
KIND = WordTemplateKind
