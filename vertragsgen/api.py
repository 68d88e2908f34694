"""The library's public classes."""

from collections.abc import Iterable
from copy import deepcopy
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Self

from vertragsgen.assembly.vocabulary import MODES
from vertragsgen.engine.contracts import draft_contract, price_order
from vertragsgen.engine.draft import FORMATS, Draft
from vertragsgen.engine.jobs import Job, make
from vertragsgen.engine.letters import draft_price_letter
from vertragsgen.engine.order import AnyOrder, layers_of
from vertragsgen.engine.saving import save_files
from vertragsgen.engine.workspace import Workspace, load_workspace
from vertragsgen.findings import Finding
from vertragsgen.inputs.arguments import day_argument, formats_argument, one_of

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
        return self._draft.pdf().data

    def record(self) -> bytes:
        """The Vertragsakte, as JSON."""
        return self._draft.record or b""

    def save(
        self, folder: PathArgument, *, formats: Iterable[str] = FORMATS, force: bool = False
    ) -> list[Path]:
        """Writes all files or none. Only with `force` is a different file replaced."""
        return save_files(
            Path(folder), self._draft.files(formats_argument(formats, FORMATS)), force
        )


class Project:
    """A supplier's folder, read once. Threads can share it."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @classmethod
    def load(cls, path: PathArgument, *, indices: Iterable[PathArgument] = ()) -> Self:
        """Series in the `indices` files replace the project's own of the same name."""
        files = [indices] if isinstance(indices, str | PathLike) else indices
        # The program may change its working directory while it holds the project.
        return cls(load_workspace(Path(path).absolute(), tuple(Path(f).absolute() for f in files)))

    def assemble(
        self,
        order: AnyOrder,
        *,
        mode: Literal["reinschrift", "angekreuzt", "blanko"] = "reinschrift",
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
        job = Job(formats=("docx",), template=Path(template))
        [filled] = make(self._workspace, layers_of(order), job).files().values()
        return filled
