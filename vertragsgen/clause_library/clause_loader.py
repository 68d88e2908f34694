"""Loads the clauses that a contract type lists, with their included clauses and annexes."""

from msgspec import Struct

from vertragsgen import limits
from vertragsgen.clause_library.clause import Clause, parse_clause
from vertragsgen.clause_library.file_index import FileIndex
from vertragsgen.clause_library.roles import Roles
from vertragsgen.findings import Finding, VertragsgenError, suggest
from vertragsgen.german.numbers import format_number
from vertragsgen.inputs.files import read_text

_Location = tuple[str | None, int | None]


class _ExpandedSize(Struct, frozen=True):
    """The size of a clause with its included clauses and annexes, each counted at every use."""

    uses: int = 0
    characters: int = 0
    depth: int = 0

    def plus(self, inner: "_ExpandedSize", levels: int) -> "_ExpandedSize":
        depth = max(self.depth, inner.depth + levels)
        return _ExpandedSize(self.uses + inner.uses, self.characters + inner.characters, depth)


class ClauseLoader:
    def __init__(self, file_index: FileIndex, roles: Roles, removed: tuple[str, ...] = ()) -> None:
        self.clauses: dict[str, Clause] = {}
        self.findings: list[Finding] = []
        self.skipped: set[str] = set()
        """The ids in `removed` that the contract type or one of its clauses refers to."""
        self.children: set[str] = set()
        """The ids that the loaded clauses include or require as annexes."""
        self._paths, self._roles, self._removed = file_index.clauses, roles, removed
        self._sizes: dict[str, _ExpandedSize] = {}
        self._total = _ExpandedSize()
        self._is_too_large = False

    def add(self, name: str, file: str | None, line: int | None) -> None:
        """Load the clause `name` and all that it needs. `file` refers to it at `line`."""
        self._total = self._total.plus(self._visit(name, (file, line), ()), 0)
        self._check_limits(self._total, (file, line))

    def _visit(self, name: str, where: _Location, chain: tuple[str, ...]) -> _ExpandedSize:
        if name in self._removed:
            self.skipped.add(name)
        elif name not in self._paths:
            if len(self.findings) < limits.CLAUSE_FINDINGS:
                text = f"Die Klausel „{name}“ gibt es nicht."
                self._report("klausel-unbekannt", text, suggest(name, self._paths), where)
        elif name in chain:
            text = f"Klauseln enthalten einander ohne Ende: {' → '.join((*chain, name))}."
            self._report("kreis", text, "Entfernen Sie eine der Einbindungen.", where)
        elif len(chain) > limits.NESTING:
            return _ExpandedSize(depth=len(chain))
        elif name not in self._sizes and not self._is_too_large:
            self._sizes[name] = self._load(name, (*chain, name))
        return self._sizes.get(name, _ExpandedSize())

    def _load(self, name: str, chain: tuple[str, ...]) -> _ExpandedSize:
        path = self._paths[name]
        try:
            clause = parse_clause(read_text(path), name, str(path), self._roles)
        except VertragsgenError as error:
            self.findings += error.findings
            return _ExpandedSize()
        self.clauses[name] = clause
        size = _ExpandedSize(1, len(clause.text))
        children = [(item.clause, item.line, len(guards)) for item, guards in clause.includes]
        children += [(n, clause.source.line("anlagen") or 1, 0) for n in clause.front.anlagen]
        for child, line, alternatives in children:
            self.children.add(child)
            size = size.plus(self._visit(child, (clause.file, line), chain), alternatives + 1)
            self._check_limits(size, (clause.file, line))
        return size

    def _check_limits(self, size: _ExpandedSize, where: _Location) -> None:
        """Report the first size over a limit: nested includes can add up to millions of pages."""
        for count, limit, unit in (
            (size.uses, limits.CLAUSE_USES, "Klauseln"),
            (size.characters, limits.CONTRACT_CHARACTERS, "Zeichen"),
            (size.depth, limits.NESTING, "Ebenen von Klauseln und Alternativen"),
        ):
            if count > limit and not self._is_too_large:
                self._is_too_large = True
                text = f"Mit allen Einbindungen sind es mehr als {format_number(limit)} {unit}."
                self._report("grenze", text, "Binden Sie weniger Klauseln ein.", where)

    def _report(self, rule: str, text: str, mend: str, where: _Location) -> None:
        self.findings.append(Finding(rule, text, mend, file=where[0], line=where[1]))
