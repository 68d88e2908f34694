"""Rules on what the wording says about the supplier."""

import re
from collections.abc import Iterator

from vertragsgen.checks.rules.rule import RuleInput, Violation, rule
from vertragsgen.german.errors import quoted
from vertragsgen.german.text import join_words


@rule("rechtsform", "warnung")
def legal_form(contract: RuleInput) -> Iterator[Violation]:
    name = contract.scope.project.supplier.firma
    for clause in contract.in_force:
        forms = clause.front.rechtsform
        if forms and not any(_has_form(name, form) for form in forms):
            yield Violation(
                f"Der Wortlaut setzt die Rechtsform {join_words(map(quoted, forms), 'oder')} "
                f"voraus; der Lieferant heißt {quoted(name)}.",
                f"Ändern Sie den Namen oder den Text: „vertragsgen copy {clause.id}“.",
                "lieferant.firma",
            )


def _has_form(name: str, form: str) -> bool:
    """Find a form as a word, whatever its dots. One that is spelt out may end a compound."""
    letters = [re.escape(letter) for letter in form if letter.isalnum()]
    start = "" if form.istitle() and form.isalpha() else r"(?<!\w)"
    return bool(re.search(start + r"(?:\.\s?)?".join(letters) + r"(?!\w)", name, re.IGNORECASE))
