"""Reads the clauses that a contract type lists, and all that they include or bring."""

from typing import NamedTuple

from vertragsgen import limits
from vertragsgen.clause_library.clause import Clause, load_clause
from vertragsgen.clause_library.file_index import FileIndex
from vertragsgen.clause_library.roles import Roles
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.numbers import format_number


class Extent(NamedTuple):
    """Of a clause with all that it includes or brings, counted each time."""

    uses: int = 0
    characters: int = 0
    depth: int = 0

    def holding(self, inner: "Extent", below: int) -> "Extent":
        depth = max(self.depth, inner.depth + below)
        return Extent(self.uses + inner.uses, self.characters + inner.characters, depth)


class ClauseLoader:
    def __init__(self, file_index: FileIndex, roles: Roles, removed: tuple[str, ...] = ()) -> None:
        self.clauses: dict[str, Clause] = {}
        self.findings: list[Finding] = []
        self.passed_over: set[str] = set()
        """Those of `removed` that were asked for."""
        self._shelf = file_index
        self._roles = roles
        self._removed = removed
        self._extents: dict[str, Extent] = {}
        self._total = Extent()
        self._is_too_large = False

    def add(self, name: str, file: str | None, line: int | None) -> None:
        """A clause that `file` names at `line`."""
        extent = self._gather(name, file, line, ())
        self._total = self._bounded(self._total.holding(extent, 0), file, line)

    def _gather(
        self, name: str, file: str | None, line: int | None, chain: tuple[str, ...]
    ) -> Extent:
        if name in self._removed:
            self.passed_over.add(name)
        elif name not in self._shelf.clauses:
            if len(self.findings) < limits.CLAUSE_FINDINGS:
                text = f"Die Klausel „{name}“ gibt es nicht."
                mend = suggest(name, self._shelf.clauses)
                self.findings.append(Finding("klausel-unbekannt", text, mend, file=file, line=line))
        elif name in chain:
            text = f"Klauseln enthalten einander ohne Ende: {' → '.join((*chain, name))}."
            mend = "Entfernen Sie eine der Einbindungen."
            self.findings.append(Finding("kreis", text, mend, file=file, line=line))
        elif len(chain) > limits.NESTING:
            return Extent(depth=len(chain))
        elif name not in self._extents and not self._is_too_large:
            self._extents[name] = self._read(name, (*chain, name))
        return self._extents.get(name, Extent())

    def _read(self, name: str, chain: tuple[str, ...]) -> Extent:
        try:
            clause = load_clause(name, self._shelf.clauses[name], self._roles)
        except VertragsgenError as error:
            self.findings += error.findings
            return Extent()
        self.clauses[name] = clause
        extent = Extent(1, len(clause.text))
        named = [(item.clause, item.line, len(guards)) for item, guards in clause.includes]
        named += [(annex, clause.source.line("anlagen") or 1, 0) for annex in clause.front.anlagen]
        for inner, line, alternatives in named:
            held = self._gather(inner, clause.file, line, chain)
            extent = self._bounded(extent.holding(held, alternatives + 1), clause.file, line)
        return extent

    def _bounded(self, extent: Extent, file: str | None, line: int | None) -> Extent:
        """A few clauses that each include the next twice would make millions of pages."""
        bounds = (
            (extent.uses, limits.CLAUSE_USES, "Klauseln"),
            (extent.characters, limits.CONTRACT_CHARACTERS, "Zeichen"),
            (extent.depth, limits.NESTING, "Ebenen von Klauseln und Alternativen"),
        )
        for count, most, what in bounds:
            if count > most and not self._is_too_large:
                self._is_too_large = True
                text = f"Mit allen Einbindungen sind es mehr als {format_number(most)} {what}."
                mend = "Binden Sie weniger Klauseln ein."
                self.findings.append(Finding("grenze", text, mend, file=file, line=line))
        return extent
