"""The library's public classes."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from vertragsgen.engine.documents.contracts import draft_contract, price_order
from vertragsgen.engine.documents.finished import FinishedDocument
from vertragsgen.engine.documents.jobs import Job, run_job
from vertragsgen.engine.documents.letters import draft_price_letter
from vertragsgen.engine.orders.order import AnyOrder, layers_of
from vertragsgen.engine.project.loading import LoadedProject, load_project
from vertragsgen.findings import Finding
from vertragsgen.inputs.arguments import (
    assignments_argument,
    bad_call,
    day_argument,
    formats_argument,
    one_of,
    path_argument,
    paths_argument,
)
from vertragsgen.outputs import (
    FORMATS,
    MODES,
    PDF_ENGINES,
    ContractMode,
    PdfEngine,
    possible_formats,
)
from vertragsgen.saving import save_files

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from vertragsgen.mailing.batch import Batch

PathArgument = str | PathLike[str]


class Contract:
    """A contract or a letter that has passed every check. A `Project` makes it."""

    def __init__(self, draft: FinishedDocument) -> None:
        self._draft = draft

    @property
    def prices(self) -> dict[str, Any]:
        """Shaped like the JSON of `vertragsgen prices`, with Decimals and dates."""
        return deepcopy(dict(self._draft.prices))

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Warnings and notes."""
        return self._draft.findings

    def docx(self) -> bytes:
        return self._draft.docx()

    def pdf(self) -> bytes:
        """Raises VertragsgenError if no font has one of the characters."""
        return self._draft.pdf().data

    def record(self) -> bytes:
        """The Vertragsakte, as JSON."""
        return self._draft.record or b""

    def save(
        self, folder: PathArgument, *, formats: Iterable[str] = FORMATS, force: bool = False
    ) -> list[Path]:
        """Writes all files or none. Only with `force` is a different file replaced."""
        path, chosen = path_argument("folder", folder), formats_argument(formats)
        return save_files(path, self._draft.files(chosen), force)


class Project:
    """A supplier's folder, read once. Threads can share it."""

    def __init__(self, project: LoadedProject, indices: tuple[Path, ...] = ()) -> None:
        self._project, self._indices = project, indices

    @classmethod
    def load(cls, path: PathArgument, *, indices: Iterable[PathArgument] = ()) -> Self:
        """Series in the `indices` files replace the project's own of the same name."""
        # The program may change its working directory while it holds the project.
        replacements = tuple(file.absolute() for file in paths_argument("indices", indices))
        root = path_argument("path", path).absolute()
        return cls(load_project(root, replacements), replacements)

    def assemble(
        self,
        order: AnyOrder,
        *,
        mode: ContractMode = "reinschrift",
    ) -> Contract:
        """Raises VertragsgenError with every finding if the order is refused."""
        one_of("mode", mode, MODES)
        return Contract(draft_contract(self._project, layers_of(order), mode))

    def prices(self, order: AnyOrder, *, on: date | str | None = None) -> dict[str, Any]:
        """At the start of supply, or those in force `on` a day."""
        intake, _ = price_order(self._project, layers_of(order), day_argument("on", on))
        return intake.prices()

    def price_letter(
        self, order: AnyOrder, *, on: date | str, dated: date | str | None = None
    ) -> Contract | None:
        """None if no price changes `on` that day."""
        day, letter_day = day_argument("on", on or ""), day_argument("dated", dated)
        assert day
        draft = draft_price_letter(self._project, layers_of(order), day, letter_day)
        return Contract(draft) if draft else None

    def fill(self, template: PathArgument, order: AnyOrder) -> bytes:
        """A Word file of the supplier's own, filled with the order's values."""
        job = Job(formats=("docx",), template=path_argument("template", template))
        [filled] = run_job(self._project, layers_of(order), job).files().values()
        return filled

    def batch(
        self,
        table: PathArgument,
        out: PathArgument = "output",
        *,
        formats: Iterable[str] | None = None,
        mode: ContractMode = "reinschrift",
        on: date | str | None = None,
        dated: date | str | None = None,
        template: PathArgument | None = None,
        pdf_engine: PdfEngine = "typst",
        values: Mapping[str, Any] | None = None,
        print_files: bool = False,
        email: bool = False,
        force: bool = False,
        executor: "Executor | None" = None,
        jobs: int | None = None,
    ) -> "Batch":
        """The documents for a customer list, as `vertragsgen batch` makes them.

        With `on` they are the price letters for that day. `values` lie over every row, as `--set`
        does. The rows run on `executor`, which has `jobs` workers, or else on as many
        threads. Like its workers, a run reads the project's folder anew.
        """
        from vertragsgen.mailing.batch import Batch
        from vertragsgen.mailing.plan import BatchPlan, ProjectReference
        from vertragsgen.mailing.workers.scheduling import Workers

        one_of("mode", mode, MODES)
        one_of("pdf_engine", pdf_engine, PDF_ENGINES)
        if not (jobs is None or (isinstance(jobs, int) and jobs > 0)):
            raise bad_call("jobs", "Das ist keine Zahl von Prozessen.", "Nennen Sie mindestens 1.")
        if not (executor is None or hasattr(executor, "submit")):
            raise bad_call("executor", "Das ist kein Executor.", "Eine Zahl gehört in „jobs“.")
        if mode != "reinschrift" and (on or template):
            raise bad_call("mode", "Der Modus gilt nur für den Vertrag.", "Lassen Sie ihn weg.")
        possible = possible_formats(bool(template), pdf_engine)
        job = Job(
            "preisanpassung" if on is not None and not template else "vertrag",
            mode,
            possible if formats is None else formats_argument(formats),
            pdf_engine,
            day_argument("on", on),
            day_argument("dated", dated),
            path_argument("template", template).absolute() if template else None,
        )
        origin = ProjectReference(self._project.root, self._indices)
        plan = BatchPlan(origin, job, assignments_argument(values), print_files, email)
        if not {*plan.job.formats} <= {*possible}:
            text, mend = "Aus einer Word-Vorlage macht nur LibreOffice ein PDF.", "Wählen Sie es."
            raise bad_call("pdf_engine", text, mend)
        source, folder = path_argument("table", table), path_argument("out", out).absolute()
        return Batch(source, folder, plan, Workers(jobs, executor), force)
