"""Parses one clause file: YAML front matter followed by text."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, TypeVar

from pydantic import BeforeValidator, Field

from vertragsgen import limits
from vertragsgen.clause_library.blanks import BlankSpec
from vertragsgen.clause_library.block_parser import parse_body
from vertragsgen.clause_library.computed import ComputedSpec
from vertragsgen.clause_library.options import DeclaredName, Option
from vertragsgen.clause_library.parsing import ParseContext
from vertragsgen.clause_library.phrase_parser import parse_phrases
from vertragsgen.clause_library.roles import Roles
from vertragsgen.clause_library.syntax import (
    Branch,
    Component,
    Guard,
    Guards,
    Include,
    Node,
    Nodes,
    Passage,
    Phrase,
    Phrases,
    Span,
    walk,
)
from vertragsgen.expressions.conditions import ConditionField
from vertragsgen.findings import VertragsgenError
from vertragsgen.german.numbers import format_number
from vertragsgen.german.text import strip_controls
from vertragsgen.inputs.fields import Text, YesNo, listed
from vertragsgen.inputs.files import file_error
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model, validate_partly
from vertragsgen.inputs.yaml_reader import parse_yaml

_FRONT_MATTER = re.compile(r"(\s*---[^\S\n]*\n)(.*?)^---[^\S\n]*$\n?", re.DOTALL | re.MULTILINE)

SyntaxItem = TypeVar("SyntaxItem", bound=Node | Phrase)
ClauseIds = Annotated[tuple[Text, ...], BeforeValidator(listed)]


class FrontMatter(Model):
    id: Text | None = None
    titel: Text | None = None
    wenn: ConditionField | None = None
    optionen: dict[DeclaredName, Option] = Field(default_factory=dict)
    angaben: dict[DeclaredName, BlankSpec] = Field(default_factory=dict)
    werte: dict[DeclaredName, ComputedSpec] = Field(default_factory=dict)
    anlagen: ClauseIds = ()
    nummeriert: YesNo = True
    satz: Literal["normal", "kompakt"] = "normal"
    formular: YesNo = False
    zweck: Literal["widerruf", "widerrufsformular"] | None = None
    amtliches_muster: YesNo = False
    rechtsform: Annotated[tuple[Text, ...], BeforeValidator(listed)] = ()
    kopie_von: Text | None = None


# Word turns three hyphens into a dash or a border; the fields would then be printed as text.
_BROKEN_FRONT_MATTER = re.compile(
    rf"(?>\s*<!--.*?-->)*+\s*(?:[-–—]+\s*\n|---|(?:{'|'.join(FrontMatter.model_fields)}):)",
    re.DOTALL,
)


@dataclass(frozen=True, eq=False)
class Clause:
    id: str
    file: str
    text: str
    front: FrontMatter
    source: Source
    title: Phrases
    nodes: Nodes

    @cached_property
    def digest(self) -> str:
        return hash_clause_text(self.text)

    @cached_property
    def contents(self) -> tuple[tuple[Node | Phrase, Guards], ...]:
        """Every node and phrase of the title and the text, with the guards that enclose it."""
        return (*walk(self.title), *walk(self.nodes))

    @cached_property
    def includes(self) -> tuple[tuple[Include, Guards], ...]:
        return tuple((item, guards) for item, guards in self.contents if type(item) is Include)

    @cached_property
    def guard(self) -> Guard | None:
        wenn = self.front.wenn
        return Guard(False, wenn, self.source.line("wenn") or 1) if wenn else None

    @property
    def alternatives(self) -> list[tuple[Guard, Guards]]:
        """The clause's own guard and each one in its text, with all guards that apply there."""
        inner = [(i.guard, guards) for i, guards in self.contents if isinstance(i, Branch | Span)]
        return [(self.guard, ()), *inner] if self.guard else inner

    def calls_block(self, *names: str) -> bool:
        """Tell whether the clause has one of these building blocks."""
        return not self._block_names.isdisjoint(names)

    @cached_property
    def _block_names(self) -> frozenset[str]:
        return frozenset(item.name for item, _ in self.contents if type(item) is Component)

    def find_all(self, kind: type[SyntaxItem]) -> list[SyntaxItem]:
        return [item for item, _ in self.contents if isinstance(item, kind)]


def hash_clause_text(text: str) -> str:
    """Hash a clause's text. Windows line ends do not change the result."""
    return hashlib.sha256(strip_controls(text).encode()).hexdigest()


def parse_clause(raw_text: str, clause_id: str, file: str, roles: Roles) -> Clause:
    """Parse the text of a clause file. Raise VertragsgenError with all its faults."""
    text = strip_controls(raw_text)
    if text.count("\n") > limits.CLAUSE_LINES:
        fault = f"Die Klausel hat mehr als {format_number(limits.CLAUSE_LINES)} Zeilen."
        raise file_error(file, fault, "Teilen Sie sie.", "grenze")
    context = ParseContext(roles, file)
    source, body_start = _parse_front_matter(text, context)
    front, faults = validate_partly(FrontMatter, source.data)
    context.findings += source.locate_all(faults)
    if front.id and front.id != clause_id:
        fault = f"Die id „{front.id}“ ist nicht der Dateiname „{clause_id}“."
        context.report(source.line("id") or 1, fault, "Gleichen Sie beide an.")
    title = parse_phrases(front.titel or "", source.line("titel") or 1, context)
    nodes = parse_body(text[body_start:], text.count("\n", 0, body_start) + 1, context)
    clause, labels = Clause(clause_id, file, text, front, source, title, nodes), set()
    for passage in clause.find_all(Passage):
        if passage.label and passage.label in labels:
            fault = f"Die Marke „{passage.label}“ steht zweimal in der Klausel."
            context.report(passage.line, fault, "Benennen Sie eine der beiden um.")
        labels.add(passage.label)
    if context.findings:
        raise VertragsgenError(sorted(context.findings, key=lambda finding: finding.line or 0))
    return clause


def _parse_front_matter(text: str, context: ParseContext) -> tuple[Source, int]:
    """Return the front matter, empty if it is faulty, and the offset of the text after it."""
    if found := _FRONT_MATTER.match(text):
        try:
            return parse_yaml(found[2], context.file, found[1].count("\n") + 1), found.end()
        except VertragsgenError as error:
            context.findings += error.findings
            return Source({}, context.file), found.end()
    if _BROKEN_FRONT_MATTER.match(text):
        mend = "Setzen Sie ihn ganz oben zwischen zwei Zeilen aus drei Bindestrichen: „---“."
        context.report(1, "Dem Kopf der Klausel fehlt Anfang oder Ende.", mend)
        return Source({}, context.file), len(text)
    return Source({}, context.file), 0
