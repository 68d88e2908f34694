"""A contract type with all its clauses and what they declare."""

from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import Field

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, refuse_on_errors, suggest
from vertragsgen.inputs.fields import Text, YesNo, whole_number
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model, validate
from vertragsgen.inputs.yaml_reader import load_source
from vertragsgen.library.blanks import BlankSpec
from vertragsgen.library.clause import Clause, Ids, load_clause
from vertragsgen.library.computed import ComputedSpec
from vertragsgen.library.options import Option
from vertragsgen.library.roles import Roles
from vertragsgen.library.shelf import Shelf

COVER_LETTER, PRICE_LETTER = LETTERS = ("anschreiben", "preisanpassung")
"""The clauses that every contract type has beside its contract."""

Spec = TypeVar("Spec")


class TypeFile(Model):
    format: FormatVersion = 1
    titel: Text = Field(description="Titel des Vertrags")
    untertitel: Text | None = None
    nummerierung: Literal["dezimal", "paragraphen"] = "dezimal"
    erste_nummer: Annotated[int, whole_number(most=99)] = 1
    anlage: Text = "Anlage"
    rollen: Roles = Field(default_factory=Roles)
    vorvertrag: YesNo = False
    anfang: Ids = ()
    abschnitte: Ids = Field(description="Die Klauseln des Vertrags, in ihrer Reihenfolge")
    ende: Ids = ()
    anlagen: Ids = ()
    ohne: Ids = ()
    vorgaben: dict[str, Any] = Field(default_factory=dict)
    kopie_von: Text | None = None


class Declared(dict[str, Spec], Generic[Spec]):
    """The options, blanks or computed values of a contract type, by name."""

    def __init__(self, group: str) -> None:
        self.group = group
        self.owners: dict[str, Clause] = {}

    def at(self, name: str, finding: Finding) -> Finding:
        """`finding`, placed where `name` is declared."""
        source, field = self.owners[name].source, f"{self.group}.{name}"
        return source.locate(finding.about(field))


@dataclass(frozen=True, eq=False)
class ContractType:
    name: str
    layout: TypeFile
    source: Source
    clauses: dict[str, Clause]
    """All that the contract and its letters can reach, less those named under `ohne`."""
    options: Declared[Option]
    blanks: Declared[BlankSpec]
    computed: Declared[ComputedSpec]

    def listed(self, ids: tuple[str, ...]) -> list[Clause]:
        return [self.clauses[name] for name in ids if name in self.clauses]


def load_contract_type(shelf: Shelf, name: str) -> ContractType:
    if name not in shelf.contract_types:
        text, mend = f"Die Vertragsart „{name}“ gibt es nicht.", suggest(name, shelf.contract_types)
        raise VertragsgenError(Finding("vertragsart-unbekannt", text, mend, field="vertrag"))
    source = load_source(shelf.contract_types[name])
    layout = validate(TypeFile, source)
    loader = _Loader(shelf, layout)
    for key in ("anfang", "abschnitte", "ende", "anlagen", "ohne"):
        for position, clause_id in enumerate(getattr(layout, key), 1):
            loader.load(clause_id, source.file, source.line(f"{key}.{position}"), ())
    for letter in LETTERS:
        loader.load(letter, source.file, None, ())
    contract = ContractType(
        name,
        layout,
        source,
        loader.clauses,
        options=loader.declared("optionen"),
        blanks=loader.declared("angaben"),
        computed=loader.declared("werte"),
    )
    refuse_on_errors([*loader.findings, *_untitled(contract)])
    return contract


def _untitled(contract: ContractType) -> list[Finding]:
    brought = tuple(name for clause in contract.clauses.values() for name in clause.front.anlagen)
    headed = (*contract.layout.abschnitte, *contract.layout.anlagen, *brought, *LETTERS)
    text = "Die Klausel steht als Abschnitt, Anlage oder Brief und hat keine Überschrift."
    return [
        Finding("feld-fehlt", text, "Tragen Sie sie ein.", field="titel", file=clause.file, line=1)
        for clause in contract.listed(headed)
        if not clause.title
    ]


class _Loader:
    def __init__(self, shelf: Shelf, layout: TypeFile) -> None:
        self.clauses: dict[str, Clause] = {}
        self.findings: list[Finding] = []
        self._shelf = shelf
        self._layout = layout
        self._visited = set(layout.ohne)

    def load(self, name: str, file: str | None, line: int | None, chain: tuple[str, ...]) -> None:
        """Loads a clause that `file` names at `line`, and all that it includes or brings."""
        if name not in self._shelf.clauses:
            text, mend = f"Die Klausel „{name}“ gibt es nicht.", suggest(name, self._shelf.clauses)
            self.findings.append(Finding("klausel-unbekannt", text, mend, file=file, line=line))
        elif name in chain or len(chain) > limits.NESTING:
            text = f"Klauseln enthalten einander ohne Ende: {' → '.join((*chain, name))}."
            mend = "Entfernen Sie eine der Einbindungen."
            self.findings.append(Finding("kreis", text, mend, file=file, line=line))
        elif name not in self._visited:
            self._visited.add(name)
            try:
                clause = load_clause(self._shelf.clauses[name], self._layout.rollen)
            except VertragsgenError as error:
                self.findings += error.findings
                return
            self.clauses[name] = clause
            for include, _ in clause.includes:
                self.load(include.clause, clause.file, include.line, (*chain, name))
            for annex in clause.front.anlagen:
                self.load(annex, clause.file, clause.source.line("anlagen"), (*chain, name))

    def declared(self, group: str) -> Declared[Any]:
        declared: Declared[Any] = Declared(group)
        for clause in self.clauses.values():
            for name, spec in getattr(clause.front, group).items():
                first = declared.owners.get(name)
                declared[name], declared.owners[name] = spec, clause
                if first:
                    text = f"„{name}“ ist schon in der Klausel „{first.id}“ erklärt."
                    mend = "Entfernen Sie eine Erklärung, oder wählen Sie einen anderen Namen."
                    self.findings.append(declared.at(name, Finding("doppelt-erklaert", text, mend)))
        return declared
