"""Each block knows the clause and the label that it came from, whatever its number."""

import pytest

from tests.clause_library.scratch import clause, draft, project
from tests.projects import EXAMPLE_NAMES, example, order
from vertragsgen.document.blocks import Origin

TEXT = """::: wenn kessel
Der Kessel bleibt.
:::

{#pflicht} Es gilt:

a) eins
b) {#zwei} zwei

{{ klausel.b }}"""


@pytest.mark.parametrize(("choice", "number"), [("ja", "1.2"), ("nein", "1.1")])
def test_the_origin_stays_while_the_number_shifts(tmp_path, choice, number):
    clauses = {"a": clause(TEXT, "optionen: {kessel: {frage: Kessel}}"), "b": clause("Schluss.")}
    folder = project(tmp_path, clauses, "abschnitte: [a]")
    heading, *_, duty, first, second, last = draft(
        folder, {"optionen.kessel": choice}
    ).document.blocks
    assert (duty.number.text, duty.origin) == (number, Origin("a", "pflicht", 9))
    assert (first.origin, second.origin) == (Origin("a", None, 11), Origin("a", "zwei", 12))
    assert (heading.origin, last.origin) == (Origin("a"), Origin("b", None, 4))


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt", "blanko"])
def test_every_block_and_annex_of_a_contract_has_an_origin(name, mode):
    tree = example(name).preview(order(name), mode=mode).tree
    _draft_notice, *blocks = tree.all_blocks()
    clauses = example(name).options()["klauseln"] if mode == "blanko" else None
    for part in (*blocks, *tree.annexes):
        assert part.origin.clause in clauses if clauses else part.origin
