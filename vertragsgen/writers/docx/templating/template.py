"""A Word file with docxtpl tags, read once and filled many times."""

from collections.abc import Mapping
from itertools import count

from jinja2 import TemplateSyntaxError, nodes
from lxml import etree
from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.writers.docx.archive import Members, entries, pack
from vertragsgen.writers.docx.templating import cells, grammar, opening
from vertragsgen.writers.docx.templating.evaluation import Evaluation
from vertragsgen.writers.docx.templating.reader import TagReader
from vertragsgen.writers.docx.templating.repair import match_notes, repair
from vertragsgen.writers.docx.templating.screening import fetching_fields
from vertragsgen.writers.docx.templating.tag import CELL_TAGS, Tag
from vertragsgen.writers.docx.xmltree import Element, as_member, parse

_IDS_PER_PART = 100_000


class _Part(Struct, frozen=True):
    template: nodes.Template
    tags: dict[int, Tag]


class TaggedParts:
    """The parts of an opened Word file that tags can change. `untouched` has all other members."""

    def __init__(self, members: Members, name: str) -> None:
        self._name = name
        self._main = opening.main_part(members)
        self._notes = opening.parts_of(members, *opening.NOTES)
        self._parts: dict[str, _Part] = {}
        findings: list[Finding] = []
        numbers = count(1)
        for part in opening.parts_of(members, *opening.TEXT_PARTS):
            reader = TagReader(parse(members[part]), name, numbers)
            faults = [*reader.findings, *grammar.faults(reader.tags)]
            findings += faults
            follows_text = part in self._notes and self._main in self._parts
            if (reader.changed or follows_text) and not faults:
                source, tags = reader.source()
                try:
                    self._parts[part] = _Part(grammar.parse(source), tags)
                except TemplateSyntaxError:
                    findings.append(self._torn())
        raise_on_errors(findings)
        self.untouched = {part: data for part, data in members.items() if part not in self._parts}
        taken = sum(len(data) for part, data in self.untouched.items() if part.endswith(".xml"))
        self._room = limits.WORD_XML_BYTES - taken

    def fill(self, values: Mapping[str, object]) -> Members:
        """All but the untouched members."""
        evaluation = Evaluation(values, self._name, self._room)
        texts = {name: evaluation.render(p.template, p.tags) for name, p in self._parts.items()}
        raise_on_errors(evaluation.findings.values())
        trees = {name: self._tree(xml, self._parts[name]) for name, xml in texts.items()}
        if self._main in trees:
            for notes in self._notes:
                match_notes(trees[self._main], trees[notes], self._name)
        for position, tree in enumerate(trees.values(), 1):
            repair(tree, position * _IDS_PER_PART)
            # A condition can join the pieces of a field's instruction.
            raise_on_errors(fetching_fields(tree, self._name))
        return {name: as_member(tree) for name, tree in trees.items()}

    def _tree(self, xml: bytes, part: _Part) -> Element:
        tags = part.tags.values()
        widening = [tag for tag in tags if tag.scope == "tc" or tag.kind == "colspan"]
        try:
            tree = parse(xml)
            if any(tag.kind in CELL_TAGS for tag in tags):
                cells.shape_cells(tree)
            if not widening:
                return tree
            if not cells.has_too_many_columns(tree):
                return cells.with_fitting_grids(tree)
        except (etree.XMLSyntaxError, ValueError, TypeError, AttributeError) as error:
            raise VertragsgenError(self._torn()) from error
        text = f"Hier oder später entsteht eine Tabelle mit über {cells.MOST_COLUMNS} Spalten."
        mend = "Word kann sie nicht öffnen. Wiederholen Sie Zeilen, mit {%tr for … %}."
        raise VertragsgenError(widening[0].finding(text, mend))

    def _torn(self) -> Finding:
        """For XML that no word processor writes. `grammar` names the place of all usual causes."""
        text = "Die Anweisungen zerreißen den Aufbau des Dokuments."
        return Finding("word-vorlage", text, grammar.SAME_SURROUNDINGS, file=self._name)


class WordTemplate:
    """A supplier's own form or letter. Safe to share between threads.

    `name` is the file's name in findings. Broken tags are refused here, unknown names in `fill`.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self._parts = TaggedParts(opening.open_word_file(data, name), name)
        self._untouched = entries(self._parts.untouched)

    def fill(self, values: Mapping[str, object]) -> bytes:
        return pack(self._untouched | entries(self._parts.fill(values)))
