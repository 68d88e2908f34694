"""All the text of a contract type, each alternative with its condition, for a lawyer to read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NoReturn

from vertragsgen.assembly.assembler import Assembled, assemble_contract
from vertragsgen.assembly.lookup.parsed_order import ParsedOrder
from vertragsgen.assembly.lookup.scope import ProjectContext, Scope
from vertragsgen.assembly.lookup.vocabulary import CATALOGUE, Vocabulary
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.contract_type import LETTERS, ContractType
from vertragsgen.clause_library.syntax import Branch, Include, Node, Nodes, Passage
from vertragsgen.document.blocks import (
    Block,
    Column,
    Contents,
    ContentsEntry,
    Heading,
    PageBreak,
    Paragraph,
    Row,
    Table,
    Title,
)
from vertragsgen.document.inline import Text, cells, plain
from vertragsgen.document.tree import UNDATED, Annex, Document
from vertragsgen.engine.authoring.overview import Entry, blank_entries, option_entries, overview
from vertragsgen.findings import raise_on_errors
from vertragsgen.inputs.parties import Supplier
from vertragsgen.pricing.money import with_decimal_context

_HOW_TO_READ = (
    "Dieser Katalog enthält jede Alternative des Vertrags. Vor ihr steht kursiv die Bedingung, "
    "unter der sie gedruckt wird; Alternativen innerhalb eines Satzes stehen in eckigen Klammern. "
    "Was der Auftrag oder der Tarif liefert, steht in ‹spitzen Klammern›; alle anderen Werte sind "
    "Vorgaben. Im fertigen Vertrag werden die Absätze lückenlos neu gezählt. Eine kleine Zeile "
    "nennt die Klausel, aus der der folgende Text stammt; „vertragsgen copy NAME“ holt sie zum "
    "Ändern ins Projekt. Auf den Vertrag folgen die beiden Briefe, deren Anlagen nur hier "
    "weitergezählt sind. Die Optionen und Angaben sind am Ende erklärt."
)


@with_decimal_context
def catalogue(contract: ContractType, defaults: ParsedOrder, author: str) -> Document:
    assembled, listed = _all_text(contract, defaults), overview(contract, defaults)
    title = f"Klauselkatalog: {contract.layout.titel}"
    legend: tuple[Block, ...] = (
        Heading(2, (Text("Optionen"),)),
        _table(("Option", "Frage", "Werte", "Vorgabe"), option_entries(listed)),
        Heading(2, (Text("Angaben"),)),
        _table(("Angabe", "Inhalt", "Typ", "Vorgabe"), blank_entries(listed)),
    )
    annexes = (*assembled.annexes, Annex(None, "Optionen und Angaben", "legende", legend))
    opening = (
        Title(title, f"Vertragsart {contract.name}"),
        Paragraph((Text(_HOW_TO_READ),), style="notice"),
        _contents(assembled.blocks, annexes),
        PageBreak(),
    )
    return Document(
        title,
        (Text(title),),
        author,
        UNDATED,
        (*opening, *assembled.blocks),
        annexes,
        contract.layout.nummerierung,
        contract.layout.anlage,
    )


def _all_text(contract: ContractType, defaults: ParsedOrder) -> Assembled:
    """The letters follow as annexes without a number, each before the annexes that it brings."""
    clauses = {name: _with_names(clause) for name, clause in contract.clauses.items()}
    printed = _assembled(contract, defaults).clauses
    annexes = [*contract.layout.anlagen, *(c.id for c in printed if c.id in contract.brought)]
    for letter in LETTERS:
        clauses[letter] = _as_annex(clauses[letter])
        annexes += (letter, *clauses[letter].front.anlagen)
    layout = contract.layout.model_copy(update={"anlagen": tuple(dict.fromkeys(annexes))})
    return _assembled(replace(contract, layout=layout, clauses=clauses), defaults)


def _as_annex(letter: Clause) -> Clause:
    front = letter.front.model_copy(update={"nummeriert": False})
    return replace(letter, front=front, title=(Text("Brief: "), *letter.title))


def _assembled(contract: ContractType, defaults: ParsedOrder) -> Assembled:
    nobody = Supplier.model_construct(
        firma="‹lieferant.firma›", strasse="‹Straße›", plz="‹PLZ›", ort="‹Ort›"
    )
    project = ProjectContext(contract, Vocabulary(contract, None), nobody, (), _no_file)
    scope = Scope(project, defaults, CATALOGUE, is_form=True)
    assembled = assemble_contract(scope, scope)
    raise_on_errors(assembled.findings)
    return assembled


def _with_names(clause: Clause) -> Clause:
    """With a line that names it at its start, and again after each clause that it includes."""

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
        ContentsEntry(number.text if number else "", title, anchor, is_annex)
        for number, title, anchor, is_annex in parts
    )
    return Contents("Inhalt", tuple(entries))


def _table(head: tuple[str, ...], entries: Iterable[Entry]) -> Table:
    rows = [
        # As a field's value, a name is not hyphenated.
        Row(((Text(name, field="name"),), *cells(*others)))
        for name, *others in [*entries] or [Entry("–", "", "", "")]
    ]
    columns = (Column(8), Column(9), Column(6), Column(5))
    return Table(columns, tuple(rows), cells(*head))


def _no_file(name: str, description: str) -> NoReturn:
    raise AssertionError("A form encloses no file.")
