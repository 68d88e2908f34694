"""All the text of a contract type, each alternative with its condition, for a lawyer to read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NoReturn

from vertragsgen.assembly.assembler import AssembledText, assemble_contract
from vertragsgen.assembly.lookup.context import ClauseData, ProjectContext
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.assembly.lookup.vocabulary import CATALOGUE, Vocabulary
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import LETTER_IDS, ContractType
from vertragsgen.clause_library.syntax import Branch, Include, Node, Nodes, Passage
from vertragsgen.document import blocks as b
from vertragsgen.document.blocks import Block, Column, Contents, Heading, Row, Table
from vertragsgen.document.inline import Text, cells, plain
from vertragsgen.document.tree import UNDATED, Annex, Document
from vertragsgen.engine.authoring.overview import (
    FieldSummary,
    blank_entries,
    build_overview,
    option_entries,
)
from vertragsgen.engine.documents.stages import document_value_types
from vertragsgen.findings import Finding, raise_on_errors
from vertragsgen.inputs.parties import Supplier
from vertragsgen.pricing.money import with_decimal_context

_HOW_TO_READ = (
    "Dieser Katalog enthält jede Alternative des Vertrags. Vor ihr steht kursiv die Bedingung, "
    "unter der sie gedruckt wird; Alternativen innerhalb eines Satzes stehen in eckigen Klammern. "
    "Was der Auftrag oder der Tarif liefert, steht in ‹spitzen Klammern›; alle anderen Werte sind "
    "Vorgaben. Im fertigen Vertrag werden die Absätze lückenlos neu gezählt. Eine kleine Zeile "
    "nennt die Klausel, aus der der folgende Text stammt; „vertragsgen copy NAME“ holt sie zum "
    "Ändern ins Projekt. Auf den Vertrag folgen die Briefe und die weiteren Dokumente, deren "
    "Anlagen nur hier weitergezählt sind. Die Optionen und Angaben sind am Ende erklärt."
)
_WITHOUT_DOCUMENTS = "Die weiteren Dokumente fehlen hier, weil ihre Klauseln Fehler haben:"


@with_decimal_context
def build_catalogue(
    contract: ContractType, defaults: ParsedOrder, author: str, faults: Sequence[Finding] = ()
) -> Document:
    """Build the catalogue. `faults` say why the clauses of the other documents are not in it."""
    assembled, listed = _all_text(contract, defaults), build_overview(contract, defaults)
    title = f"Klauselkatalog: {contract.layout.titel}"
    legend: tuple[Block, ...] = (
        Heading(2, (Text("Optionen"),)),
        _table(("Option", "Frage", "Werte", "Vorgabe"), option_entries(listed)),
        Heading(2, (Text("Angaben"),)),
        _table(("Angabe", "Inhalt", "Typ", "Vorgabe"), blank_entries(listed)),
    )
    annexes = (*assembled.annexes, Annex(None, "Optionen und Angaben", "legende", legend))
    opening: tuple[Block, ...] = (
        b.Title(title, f"Vertragsart {contract.name}"),
        b.Paragraph((Text(_HOW_TO_READ),), style="notice"),
        *([b.Paragraph((Text(_WITHOUT_DOCUMENTS, bold=True),))] if faults else []),
        *(b.Paragraph((Text(fault.message),), b.BULLET) for fault in faults),
        _contents(assembled.blocks, annexes),
        b.PageBreak(),
    )
    blocks, numbering = (*opening, *assembled.blocks), contract.layout.nummerierung
    return Document(
        title, (Text(title),), author, UNDATED, blocks, annexes, numbering, contract.layout.anlage
    )


def _all_text(contract: ContractType, defaults: ParsedOrder) -> AssembledText:
    """Assemble the contract, and then each other document as an annex before those it brings."""
    clauses = {name: _with_names(clause) for name, clause in contract.clauses.items()}
    printed = _assemble(contract, defaults).clauses
    annexes = [
        *contract.layout.anlagen,
        *(c.id for c in printed if c.id in contract.required_annexes),
    ]
    for letter in contract.letters:
        clauses[letter] = _as_annex(clauses[letter])
        annexes += (letter, *clauses[letter].front.anlagen)
    layout = contract.layout.model_copy(update={"anlagen": tuple(dict.fromkeys(annexes))})
    return _assemble(replace(contract, layout=layout, clauses=clauses), defaults)


def _as_annex(letter: Clause) -> Clause:
    front = letter.front.model_copy(update={"nummeriert": False})
    kind = "Brief" if letter.id in LETTER_IDS else "Dokument"
    return replace(letter, front=front, title=(Text(f"{kind}: "), *letter.title))


def _assemble(contract: ContractType, defaults: ParsedOrder) -> AssembledText:
    nobody = Supplier.model_construct(
        firma="‹lieferant.firma›", strasse="‹Straße›", plz="‹PLZ›", ort="‹Ort›"
    )
    vocabulary = Vocabulary(contract, None, document_value_types())
    project = ProjectContext(contract, vocabulary, nobody, (), _no_file)
    assembled = assemble_contract(ClauseData(project, defaults, CATALOGUE, is_form=True))
    raise_on_errors(assembled.findings)
    return assembled


def _with_names(clause: Clause) -> Clause:
    """Add a line that names the clause at its start, and again after each included clause."""

    def line(words: str) -> Passage:
        return Passage("continuation", (Text(f"{words} Klausel {clause.id}:"),), 1, style="small")

    def marked(nodes: Nodes) -> Iterator[Node]:
        for node, following in zip_longest(nodes, nodes[1:]):
            yield Branch(node.guard, tuple(marked(node.nodes))) if type(node) is Branch else node
            if following and not isinstance(following, Include) and _ends_in_include(node):
                yield line("Weiter aus")

    return replace(clause, nodes=(line("Aus"), *marked(clause.nodes)))


def _ends_in_include(node: Node) -> bool:
    if isinstance(node, Branch) and node.nodes:
        return _ends_in_include(node.nodes[-1])
    return isinstance(node, Include)


def _contents(blocks: tuple[Block, ...], annexes: tuple[Annex, ...]) -> Contents:
    headings = (block for block in blocks if isinstance(block, Heading) and block.level == 1)
    parts = [(h.number, plain(h.content), str(h.anchor), False) for h in headings]
    parts += [(annex.number, annex.title, annex.anchor, True) for annex in annexes]
    entries = (
        b.ContentsEntry(number.text if number else "", title, anchor, is_annex)
        for number, title, anchor, is_annex in parts
    )
    return Contents("Inhalt", tuple(entries))


def _table(head: tuple[str, ...], entries: Iterable[FieldSummary]) -> Table:
    rows = [
        # As a field's value, a name is not hyphenated.
        Row(((Text(each.name, field="name"),), *cells(each.question, each.answers, each.default)))
        for each in [*entries] or [FieldSummary("–", "", "", "")]
    ]
    columns = (Column(8), Column(9), Column(6), Column(5))
    return Table(columns, tuple(rows), cells(*head))


def _no_file(name: str, description: str) -> NoReturn:
    raise AssertionError("A form encloses no file.")
