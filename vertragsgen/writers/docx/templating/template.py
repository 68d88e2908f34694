"""A Word file with docxtpl tags, read once and filled many times."""

from collections.abc import Mapping
from dataclasses import dataclass

from jinja2 import TemplateSyntaxError, nodes
from lxml import etree

from vertragsgen.findings import Finding, VertragsgenError, refuse_on_errors
from vertragsgen.writers.docx.archive import Members, entries, pack
from vertragsgen.writers.docx.templating import grammar
from vertragsgen.writers.docx.templating.evaluation import Evaluation
from vertragsgen.writers.docx.templating.repair import repaired, with_fitting_grids
from vertragsgen.writers.docx.templating.screening import (
    fetching_fields,
    open_word_file,
    text_parts,
)
from vertragsgen.writers.docx.templating.tags import Tag, TagReader
from vertragsgen.writers.docx.xmltree import as_member, parse

_DRAWINGS_PER_PART = 100_000


@dataclass(frozen=True, slots=True)
class _Part:
    template: nodes.Template
    tags: list[Tag]


class TaggedParts:
    """The parts of a screened Word file that hold tags. `untouched` has all other members."""

    def __init__(self, members: Members, name: str) -> None:
        self._name = name
        self._parts: dict[str, _Part] = {}
        findings: list[Finding] = []
        for part in text_parts(members):
            reader = TagReader(parse(members[part]), name)
            faults = [*reader.findings, *grammar.faults(reader.tags)]
            findings += faults
            if reader.changed and not faults:
                source, tags = reader.source()
                try:
                    self._parts[part] = _Part(grammar.parse(source), tags)
                except TemplateSyntaxError:
                    findings.append(self._torn(reader.tags))
        refuse_on_errors(findings)
        self.untouched = {part: data for part, data in members.items() if part not in self._parts}

    def fill(self, values: Mapping[str, object]) -> Members:
        """Only the parts that hold tags."""
        evaluation = Evaluation(values)
        texts = [evaluation.render(part.template, part.tags) for part in self._parts.values()]
        refuse_on_errors(evaluation.findings)
        filled = {}
        for count, ((name, part), xml) in enumerate(
            zip(self._parts.items(), texts, strict=True), 1
        ):
            try:
                tree = repaired(xml, count * _DRAWINGS_PER_PART)
                if any(tag.typed.startswith("{%tc") or "colspan" in tag.typed for tag in part.tags):
                    tree = with_fitting_grids(tree)
            except (etree.XMLSyntaxError, ValueError, TypeError, AttributeError) as error:
                raise VertragsgenError(self._torn(part.tags)) from error
            # A condition can join the pieces of a field's instruction.
            refuse_on_errors(fetching_fields(tree, self._name))
            filled[name] = as_member(tree)
        return filled

    def _torn(self, tags: list[Tag]) -> Finding:
        text = "Die Anweisungen zerreißen den Aufbau des Dokuments."
        mend = (
            "Anfang und Ende einer Anweisung gehören in dieselbe Zelle, dasselbe Textfeld oder "
            "beide in den Fließtext; für Tabellenzeilen gibt es {%tr … %}."
        )
        return Finding("word-vorlage", text, mend, file=self._name)


class WordTemplate:
    """A supplier's own form or letter. Safe to share between threads.

    `name` is the file's name in findings. Broken tags are refused here, unknown names in `fill`.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self._parts = TaggedParts(open_word_file(data, name), name)
        self._untouched = entries(self._parts.untouched)

    def fill(self, values: Mapping[str, object]) -> bytes:
        return pack(self._untouched | entries(self._parts.fill(values)))
