"""The library's public classes."""

from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from vertragsgen.engine.documents.contracts import draft_contract, price_order
from vertragsgen.engine.documents.draft import Draft
from vertragsgen.engine.documents.jobs import Job, make
from vertragsgen.engine.documents.letters import draft_price_letter
from vertragsgen.engine.orders.order import AnyOrder, layers_of
from vertragsgen.engine.project.workspace import Workspace, load_workspace
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.arguments import day_argument, formats_argument, one_of
from vertragsgen.mailing.workers.forks import require_typesetting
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

    def __init__(self, draft: Draft) -> None:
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
        require_typesetting()
        return self._draft.pdf().data

    def record(self) -> bytes:
        """The Vertragsakte, as JSON."""
        return self._draft.record or b""

    def save(
        self, folder: PathArgument, *, formats: Iterable[str] = FORMATS, force: bool = False
    ) -> list[Path]:
        """Writes all files or none. Only with `force` is a different file replaced."""
        path, chosen = _path("folder", folder), _formats(formats)
        if "pdf" in chosen:
            require_typesetting()
        return save_files(path, self._draft.files(chosen), force)


class Project:
    """A supplier's folder, read once. Threads can share it."""

    def __init__(self, workspace: Workspace, indices: tuple[Path, ...] = ()) -> None:
        self._workspace, self._indices = workspace, indices

    @classmethod
    def load(cls, path: PathArgument, *, indices: Iterable[PathArgument] = ()) -> Self:
        """Series in the `indices` files replace the project's own of the same name."""
        files = _several(indices or ())
        # The program may change its working directory while it holds the project.
        replacements = tuple(_path("indices", file).absolute() for file in files)
        return cls(load_workspace(_path("path", path).absolute(), replacements), replacements)

    def assemble(
        self,
        order: AnyOrder,
        *,
        mode: ContractMode = "reinschrift",
    ) -> Contract:
        """Raises VertragsgenError with every finding if the order is refused."""
        one_of("mode", mode, MODES)
        return Contract(draft_contract(self._workspace, layers_of(order), mode))

    def prices(self, order: AnyOrder, *, on: date | str | None = None) -> dict[str, Any]:
        """At the start of supply, or those in force `on` a day."""
        intake, _ = price_order(self._workspace, layers_of(order), day_argument("on", on))
        return intake.prices()

    def price_letter(
        self, order: AnyOrder, *, on: date | str, dated: date | str | None = None
    ) -> Contract | None:
        """None if no price changes `on` that day."""
        day, letter_day = day_argument("on", on or ""), day_argument("dated", dated)
        assert day
        draft = draft_price_letter(self._workspace, layers_of(order), day, letter_day)
        return Contract(draft) if draft else None

    def fill(self, template: PathArgument, order: AnyOrder) -> bytes:
        """A Word file of the supplier's own, filled with the order's values."""
        job = Job(formats=("docx",), template=_path("template", template))
        [filled] = make(self._workspace, layers_of(order), job).files().values()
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
        from vertragsgen.mailing.plan import Origin, Plan
        from vertragsgen.mailing.workers.scheduling import Workers

        one_of("mode", mode, MODES)
        one_of("pdf_engine", pdf_engine, PDF_ENGINES)
        if not (jobs is None or (isinstance(jobs, int) and jobs > 0)):
            raise _bad_call("jobs", "Das ist keine Zahl von Prozessen.", "Nennen Sie mindestens 1.")
        if not (executor is None or hasattr(executor, "submit")):
            raise _bad_call("executor", "Das ist kein Executor.", "Eine Zahl gehört in „jobs“.")
        if not isinstance(values, Mapping | None):
            raise _bad_call("values", "Das sind keine Felder.", "Übergeben Sie ein dict.")
        if mode != "reinschrift" and (on or template):
            raise _bad_call("mode", "Der Modus gilt nur für den Vertrag.", "Lassen Sie ihn weg.")
        possible = possible_formats(bool(template), pdf_engine)
        job = Job(
            "preisanpassung" if on is not None and not template else "vertrag",
            mode,
            possible if formats is None else _formats(formats),
            pdf_engine,
            day_argument("on", on),
            day_argument("dated", dated),
            _path("template", template).absolute() if template else None,
        )
        origin = Origin(self._workspace.root, self._indices)
        plan = Plan(origin, job, tuple(_assignments(values or {})), print_files, email)
        if not {*plan.job.formats} <= {*possible}:
            text, mend = "Aus einer Word-Vorlage macht nur LibreOffice ein PDF.", "Wählen Sie es."
            raise _bad_call("pdf_engine", text, mend)
        source, folder = _path("table", table), _path("out", out).absolute()
        return Batch(source, folder, plan, Workers(jobs, executor), force)


def _assignments(values: Mapping[str, Any], group: str = "") -> Iterator[str]:
    """Python's values as one would type them after `--set`."""
    for field, value in values.items():
        if isinstance(value, Mapping):
            yield from _assignments(value, f"{group}{field}.")
        elif isinstance(value, float | Decimal):
            # With a point, 14.125 could mean thousands.
            yield f"{group}{field}={format(Decimal(str(value)), 'f').replace('.', ',')}"
        elif isinstance(value, list | tuple):
            yield f"{group}{field}=[{','.join(map(str, value))}]"
        else:
            yield f"{group}{field}={'' if value is None else value}"


def _path(argument: str, given: object) -> Path:
    if not isinstance(given, str | PathLike) or "\0" in str(given):
        raise _bad_call(argument, "Das ist kein Pfad.", "Übergeben Sie einen str oder Path.")
    return Path(given)


def _formats(given: object) -> tuple[str, ...]:
    return formats_argument(",".join(map(str, _several(given))), FORMATS)


def _several(given: object) -> Iterable[object]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else (given,)


def _bad_call(argument: str, text: str, mend: str) -> VertragsgenError:
    return VertragsgenError(Finding("aufruf", text, mend, field=argument))
