"""`Project`: everything that a command can do, as methods."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack, cast

from msgspec.structs import replace

from vertragsgen.archive import ARCHIVE
from vertragsgen.engine.authoring.copies import copy_into
from vertragsgen.engine.authoring.examples import default_example, example_names, start_project
from vertragsgen.engine.authoring.new_project import list_startable_types, start_empty_project
from vertragsgen.engine.authoring.schema import order_schema
from vertragsgen.engine.documents.jobs import Job, JobResult
from vertragsgen.engine.documents.preview import build_preview
from vertragsgen.engine.documents.replacing import save_document
from vertragsgen.engine.documents.stages import run_job, run_prices
from vertragsgen.engine.orders.context import OrderContext, read_order
from vertragsgen.engine.orders.order import AnyOrder as AnyOrder
from vertragsgen.engine.orders.order import Layers, load_layers
from vertragsgen.engine.orders.prices import price_data
from vertragsgen.engine.orders.record import is_record
from vertragsgen.engine.project.loading import LoadedProject, find_project, load_project
from vertragsgen.engine.project.settings import PROJECT_FILE
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.inputs.files import read_bytes
from vertragsgen.outputs import DEFAULT_FORMATS, ContractMode, PdfEngine
from vertragsgen.pricing.explanation.report import build_report
from vertragsgen.pricing.indices import read_index_file
from vertragsgen.service import arguments
from vertragsgen.service.arguments import (
    Day,
    JobArguments,
    PathArgument,
    Values,
    make_job,
    path_argument,
)
from vertragsgen.service.clause_library import ClauseLibrary
from vertragsgen.service.results import BuildResult, Contract, Preview, PriceExplanation
from vertragsgen.service.row_sources import has_rows, rows_argument
from vertragsgen.tables.customers.detection import is_customer_list as is_customer_list

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from vertragsgen.archive.lookup import ArchiveLookup
    from vertragsgen.mailing.batch import Batch
    from vertragsgen.mailing.plan import BatchPlan
    from vertragsgen.mailing.sources import RowSource
    from vertragsgen.service.archive import Archive, Overview


class Project:
    """A supplier's folder, read once. Threads can share it.

    A method that refuses its input raises VertragsgenError with every finding.
    """

    def __init__(self, root: Path, indices: Iterable[Path], is_command: bool = False) -> None:
        # A command shows paths as they were typed, and may fork workers. A program that uses the
        # library may change its working directory, and may have threads, which forbid forking.
        self._is_command = is_command
        self._root = self._anchor_path(root.parent if root.name == PROJECT_FILE else root)
        self._indices = tuple(map(self._anchor_path, indices))

    @classmethod
    def load(cls, path: PathArgument, *, indices: Iterable[PathArgument] = ()) -> Self:
        """Load a project. Series in the `indices` files replace its own of the same name."""
        files = arguments.paths_argument("indices", indices)
        project = cls(path_argument("path", path), files)
        _ = project._loaded
        return project

    @staticmethod
    def init(
        folder: PathArgument, *, example: str | None = None, contract_type: str | None = None
    ) -> list[Path]:
        """Start a project, and return its files. None is replaced.

        With a `contract_type` it holds no invented data. Else it is a copy of an example.
        """
        if contract_type is not None:
            if example:
                text = "Ein Projekt beginnt entweder leer oder als Beispiel."
                raise arguments.call_error("--type", text, "Lassen Sie --example weg.")
            arguments.check_choice("--type", contract_type, list_startable_types())
            return start_empty_project(path_argument("folder", folder), contract_type)
        example = example or default_example()
        arguments.check_choice("--example", example, tuple(example_names()))
        return start_project(path_argument("folder", folder), example)

    @staticmethod
    def index(file: PathArgument) -> list[dict[str, Any]]:
        """Read the series in an index file."""
        return [series.to_data() for series in read_index_file(path_argument("file", file))]

    @cached_property
    def archive(self) -> "Archive":
        """The project's archive of signed contracts."""
        from vertragsgen.service.archive import Archive

        return Archive(self._root, lambda: self._loaded)

    def assemble(self, order: AnyOrder, *, mode: ContractMode = "reinschrift") -> Contract:
        """Make the contract for an order."""
        finished = self._run(order, None, make_job(mode=mode)).document
        assert finished
        return Contract(finished)

    def document(
        self,
        kind: str,
        order: AnyOrder | None = None,
        *,
        on: Day | None = None,
        dated: Day | None = None,
        values: Values | None = None,
    ) -> Contract | None:
        """Make a document of any kind. Return None if none is due, as when nothing changes."""
        job = make_job(kind, on=on, dated=dated)
        finished = self._run({} if order is None else order, values, job).document
        return Contract(finished) if finished else None

    def preview(self, order: AnyOrder, *, mode: ContractMode = "reinschrift") -> Preview:
        """Make a draft of an unfinished order. What is missing or faulty is a marked gap."""
        return Preview(build_preview(self._loaded, load_layers(order), make_job(mode=mode)))

    def prices(self, order: AnyOrder, *, on: Day | None = None) -> dict[str, Any]:
        """Compute the prices at the start of supply, or those in force `on` a day."""
        context = self._read_for_prices(order, None, on)
        return price_data(context, run_prices(context, context.on))

    def explain_prices(
        self, order: AnyOrder, *, on: Day | None = None, values: Values | None = None
    ) -> PriceExplanation:
        """Compute the prices as `prices` does, with their findings and their derivation."""
        context = self._read_for_prices(order, values, on)
        result = run_prices(context, context.on)
        assert result.quote
        findings, report = result.findings, build_report(result.quote)
        if context.signed and context.signed.history.order:
            text = "Der Vertrag liegt im Archiv; es gelten seine Akten, nicht der heutige Tarif."
            findings += (Finding("preise-aus-akte", text, level="hinweis"),)
        return PriceExplanation(price_data(context, result), findings, report)

    def price_letter(
        self, order: AnyOrder, *, on: Day, dated: Day | None = None
    ) -> Contract | None:
        """Make the price letter for a day. Return None if no price changes then."""
        return self.document("preisanpassung", order, on=on, dated=dated)

    def overview(self, contracts: Iterable[AnyOrder], *, on: Day | None = None) -> "Overview":
        """List contracts as `archive.overview` does, each from its record or list of records."""
        from vertragsgen.service.archive import overview_of_records

        return overview_of_records(self._loaded, contracts, on)

    def fill(self, template: PathArgument, order: AnyOrder) -> bytes:
        """Fill a Word file of the supplier's own with an order's values."""
        job = make_job(template=path_argument("template", template))
        [filled] = self._run(order, None, job).files().values()
        return filled

    def build(
        self,
        order: AnyOrder,
        out: PathArgument = "output",
        *,
        values: Values | None = None,
        force: bool = False,
        **job: Unpack[JobArguments],
    ) -> BuildResult:
        """Make any document for an order, and save all of its files or none."""
        folder, result = path_argument("out", out), self._run(order, values, make_job(**job))
        paths, findings = save_document(folder, result.files(), force)
        return BuildResult(tuple(paths), (*findings, *result.findings))

    def check(
        self,
        source: "AnyOrder | Archive | None" = None,
        *,
        values: Values | None = None,
        **job: Unpack[JobArguments],
    ) -> list[Finding]:
        """Return the findings on an order, on what `batch` takes, or else on the project."""
        wanted = make_job(**job)
        try:
            if source is None and (wanted.kind.needs_order or wanted.kind.is_contract):
                archive = self._open_lookup()
                waived = archive.check_waived_numbers(self._loaded) if archive else ()
                return [*ClauseLibrary(self._loaded).check(), *waived]
            if self._is_archive(source) or has_rows(source):
                from vertragsgen.mailing.checking import check_list

                plan = self._plan_batch(wanted, values)
                return check_list(self._read_rows(source), plan, self._is_command)
            result = self._run(cast(AnyOrder, {} if source is None else source), values, wanted)
            return [*result.find_unprintable(), *result.findings]
        except VertragsgenError as error:
            return list(error.findings)

    def batch(
        self,
        table: "PathArgument | Archive | Iterable[AnyOrder]",
        out: PathArgument = "output",
        *,
        document: str | None = None,
        formats: Iterable[str] | None = None,
        mode: ContractMode = "reinschrift",
        on: Day | None = None,
        dated: Day | None = None,
        template: PathArgument | None = None,
        pdf_engine: PdfEngine = "typst",
        values: Values | None = None,
        print_files: bool = False,
        email: bool = False,
        force: bool = False,
        executor: "Executor | None" = None,
        jobs: int | None = None,
        progress: Callable[[int, int], None] | None = None,
    ) -> "Batch":
        """Make the documents for a customer list, the archive, a folder of records, or records.

        The rows run on `executor`, which has `jobs` workers, or else on as many threads. Like its
        workers, a run reads the project's folder anew. `progress` is told of each print file.
        """
        from vertragsgen.mailing.batch import Batch
        from vertragsgen.mailing.workers.scheduling import Workers

        arguments.workers_arguments(jobs, executor)
        is_sent, workers = print_files or email, Workers(jobs, executor, self._is_command)
        job = make_job(document, mode, formats, pdf_engine, on, dated, template, is_sent)
        plan, source = self._plan_batch(job, values, print_files, email), self._read_rows(table)
        return Batch(
            source, self._anchor_path(path_argument("out", out)), plan, workers, force, progress
        )

    def schema(self) -> dict[str, Any]:
        """Return the JSON Schema of this project's orders."""
        return deepcopy(order_schema(self._loaded))

    def empty_list(self, out: PathArgument, *, force: bool = False) -> Path:
        """Save an Excel list with this project's columns and no customers, and return its path."""
        from vertragsgen.engine.authoring.empty_list.workbook import save_empty_list

        return save_empty_list(self._loaded, path_argument("out", out), force)

    def options(self, contract_type: str | None = None) -> dict[str, Any]:
        """Describe the clauses, options and fields of the project's contract type, or another."""
        return deepcopy(ClauseLibrary(self._loaded).options(contract_type))

    def catalogue(
        self,
        out: PathArgument,
        contract_type: str | None = None,
        *,
        formats: Iterable[str] = DEFAULT_FORMATS,
        force: bool = False,
    ) -> list[Path]:
        """Save the clause catalogue, which holds every alternative with its condition."""
        return ClauseLibrary(self._loaded).catalogue(
            out, contract_type, formats=formats, force=force
        )

    def copy(self, *names: str, force: bool = False) -> list[Path]:
        """Copy built-in clauses or contract types into the project, to be edited there."""
        # The project need not load, as the copy may be its cure; but it must be one.
        read_bytes(self._root / PROJECT_FILE)
        return copy_into(self._root, map(str, names), force)

    @cached_property
    def _loaded(self) -> LoadedProject:
        return load_project(self._root, self._indices)

    def _anchor_path(self, path: Path) -> Path:
        """Make a path absolute, unless a command must show it as it was typed."""
        return path if self._is_command else path.absolute()

    def _open_lookup(self) -> "ArchiveLookup | None":
        """Open the archive for one call. A project without one need not load its code."""
        if not (self._root / ARCHIVE).exists():
            return None
        from vertragsgen.archive.lookup import ArchiveLookup

        return ArchiveLookup(self._root)

    def _run(self, order: AnyOrder, values: Values | None, job: Job) -> JobResult:
        """Run a job on one order, with what the archive knows of its number."""
        layers, archive = self._load_order(order, values), self._open_lookup()
        if archive and job.kind.follows_signing:
            layers = archive.with_signed_terms(layers, job)
        result = run_job(self._loaded, layers, job)
        is_from_records = job.template and is_record(layers[0])
        if not (archive and result.order) or is_from_records:
            return result
        found = archive.check_not_rebuilt(job, result.order.vertragsnummer, result.contract_record)
        findings = (*layers[0].locate_all(found), *result.findings)
        raise_on_errors(findings)
        return replace(result, findings=findings)

    def _read_for_prices(
        self, order: AnyOrder, values: Values | None, on: Day | None
    ) -> OrderContext:
        """Read an order. On a given day the archived contract stands for it, as in a letter."""
        layers, day = self._load_order(order, values), arguments.day_argument("on", on)
        if day and (archive := self._open_lookup()):
            layers = archive.with_signed_terms(layers)
        return read_order(self._loaded, layers, on=day)

    def _read_rows(self, table: object) -> "RowSource":
        return None if self._is_archive(table) else rows_argument(table)

    def _is_archive(self, given: object) -> bool:
        return "archive" in vars(self) and given is self.archive

    def _load_order(self, order: AnyOrder, values: Values | None) -> Layers:
        """Read an order. If the project is faulty too, the findings on both come at once."""
        try:
            return load_layers(order, arguments.assignments_argument(values))
        except VertragsgenError as error:
            try:
                _ = self._loaded
            except VertragsgenError as also:
                raise VertragsgenError((*error.findings, *also.findings)) from None
            raise

    def _plan_batch(self, job: Job, values: Values | None, *sending: bool) -> "BatchPlan":
        from vertragsgen.mailing.plan import BatchPlan, ProjectReference

        job = replace(job, template=job.template and self._anchor_path(job.template))
        reference = ProjectReference(self._root, self._indices)
        return BatchPlan(reference, job, arguments.assignments_argument(values), *sending)


def project_for_command(
    given: Path | None, places: Iterable[Path], indices: Iterable[Path]
) -> Project | None:
    """Find the `given` project, or else the nearest above the first of `places` that has one."""
    root = given or next(filter(None, map(find_project, places)), None)
    return Project(root, indices, is_command=True) if root else None
