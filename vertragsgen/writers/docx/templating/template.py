"""A Word file with docxtpl tags, read once and filled many times."""

from collections.abc import Mapping
from itertools import count

from jinja2 import TemplateSyntaxError, nodes
from lxml import etree
from msgspec import Struct

from vertragsgen import limits
from vertragsgen.findings import Finding, VertragsgenError, raise_on_errors
from vertragsgen.writers.docx.package import Members, build_entries, pack
from vertragsgen.writers.docx.templating import cells, grammar, loading
from vertragsgen.writers.docx.templating.evaluation import Evaluator
from vertragsgen.writers.docx.templating.reader import TagReader
from vertragsgen.writers.docx.templating.repair import match_notes, repair
from vertragsgen.writers.docx.templating.safety import check_fields
from vertragsgen.writers.docx.templating.tag import CELL_TAGS, Tag
from vertragsgen.writers.docx.xmltree import Element, parse, serialise_part

_IDS_PER_PART = 100_000


class _PartTemplate(Struct, frozen=True):
    template: nodes.Template
    tags: dict[int, Tag]


class TaggedParts:
    """The parts of an opened Word file that tags can change. `untouched` has the others."""

    def __init__(self, members: Members, name: str) -> None:
        self._name = name
        self._main = loading.find_main_part(members)
        self._notes = loading.find_parts(members, *loading.NOTES)
        self._parts: dict[str, _PartTemplate] = {}
        findings: list[Finding] = []
        numbers = count(1)
        for part in loading.find_parts(members, *loading.TEXT_PARTS):
            reader = TagReader(parse(members[part]), name, numbers)
            faults = [*reader.findings, *grammar.check_tags(reader.tags)]
            findings += faults
            follows_text = part in self._notes and self._main in self._parts
            if (reader.changed or follows_text) and not faults:
                source, tags = reader.build_source()
                try:
                    self._parts[part] = _PartTemplate(grammar.parse(source), tags)
                except TemplateSyntaxError:
                    findings.append(self._report_broken_xml())
        raise_on_errors(findings)
        self.untouched = {part: data for part, data in members.items() if part not in self._parts}
        taken = sum(len(data) for part, data in self.untouched.items() if part.endswith(".xml"))
        self._max_bytes = limits.WORD_XML_BYTES - taken

    def fill(self, values: Mapping[str, object]) -> Members:
        """Fill the tags and return the members that have changed."""
        evaluation = Evaluator(values, self._name, self._max_bytes)
        texts = {name: evaluation.render(p.template, p.tags) for name, p in self._parts.items()}
        raise_on_errors(evaluation.findings.values())
        trees = {name: self._build_tree(xml, self._parts[name]) for name, xml in texts.items()}
        if self._main in trees:
            for notes in self._notes:
                match_notes(trees[self._main], trees[notes], self._name)
        for position, tree in enumerate(trees.values(), 1):
            repair(tree, position * _IDS_PER_PART)
            # A condition can join the pieces of a field's instruction.
            raise_on_errors(check_fields(tree, self._name))
        return {name: serialise_part(tree) for name, tree in trees.items()}

    def _build_tree(self, xml: bytes, part: _PartTemplate) -> Element:
        tags = part.tags.values()
        widening = [tag for tag in tags if tag.scope == "tc" or tag.kind == "colspan"]
        try:
            tree = parse(xml)
            if any(tag.kind in CELL_TAGS for tag in tags):
                cells.apply_properties(tree)
            if not widening:
                return tree
            if not cells.has_too_many_columns(tree):
                return cells.fit_grids(tree)
        except (etree.XMLSyntaxError, ValueError, TypeError, AttributeError) as error:
            raise VertragsgenError(self._report_broken_xml()) from error
        text = f"Hier oder später entsteht eine Tabelle mit über {cells.MAX_COLUMNS} Spalten."
        mend = "Word kann sie nicht öffnen. Wiederholen Sie Zeilen, mit {%tr for … %}."
        raise VertragsgenError(widening[0].finding(text, mend))

    def _report_broken_xml(self) -> Finding:
        """Report XML that tags have broken. `grammar` locates all the usual causes earlier."""
        text = "Die Anweisungen zerreißen den Aufbau des Dokuments."
        return Finding("word-vorlage", text, grammar.NESTING_MEND, file=self._name)


class WordTemplate:
    """A supplier's own form or letter. It is safe to share between threads.

    `name` is the file's name in findings. Broken tags are refused here, unknown names in `fill`.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self._parts = TaggedParts(loading.open_word_file(data, name), name)
        self._untouched = build_entries(self._parts.untouched)

    def fill(self, values: Mapping[str, object]) -> bytes:
        return pack(self._untouched | build_entries(self._parts.fill(values)))
