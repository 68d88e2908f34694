import re

import pytest

from tests.comparison import dangling_references, first_difference
from tests.contracts.options import CONSUMER, covering_choices
from tests.documents import docx_text
from tests.projects import EXAMPLE_NAMES, EXAMPLES, example, order
from tests.writers.docx.reading import validation_errors

LEFTOVER = re.compile(r"\{\{|\}\}|\[\[|\]\]|:::|\*\*|‹|\bNone\b|xxx| [,.;:](?= |$)|\( ?\)|[.,]{2}")
ENCLOSED = [path.read_bytes() for path in EXAMPLES.glob("*/anlagen/*.pdf")]
# A minimum take rules out a conversion (WärmeLV § 2 Abs. 3).
FIXED_BY_LAW = {"geringabnehmer": {"umstellung": "nein"}}


def assert_is_sound(contract):
    docx = contract.docx()
    assert not dangling_references(docx)
    assert not LEFTOVER.findall(docx_text(docx).replace("= ", "="))
    assert first_difference(docx, contract.pdf(), ENCLOSED) is None


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_every_valid_pair_of_option_values_gives_a_sound_contract(name):
    for choice in covering_choices(name, FIXED_BY_LAW.get(name, {})):
        changes = {f"optionen.{option}": value for option, value in choice.items()}
        changes["kunde.verbraucher"] = changes.pop(f"optionen.{CONSUMER}")
        assert_is_sound(example(name).assemble(order(name, changes)))


@pytest.mark.parametrize("mode", ["angekreuzt", "blanko"])
@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_forms_say_the_same_in_both_formats(name, mode):
    contract = example(name).assemble(order(name), mode=mode)
    assert not dangling_references(contract.docx())
    assert first_difference(contract.docx(), contract.pdf()) is None


@pytest.mark.parametrize("mode", ["reinschrift", "angekreuzt", "blanko"])
def test_the_docx_passes_openxml_audit(mode):
    assert not validation_errors(example().assemble(order(), mode=mode).docx())


def test_the_comparison_notices_one_other_digit():
    one, other = (example().assemble(order(changes={"angaben.deckung_sachen": n})) for n in "12")
    assert "1,00€" in first_difference(one.docx(), other.pdf())
