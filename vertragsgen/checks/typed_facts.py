"""Finds numbers typed into clause text that have a source of their own and would go stale."""

import re
from collections.abc import Iterator

from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding
from vertragsgen.library.clause import Clause
from vertragsgen.library.syntax import Grid, Passage, Phrases, walk

# "Anlage 2 zu Art. 246a EGBGB" and "§ 3 Abs. 1 AVBFernwärmeV" cite a statute, not the contract.
_STATUTE = r"(?:\s(?:de[rs]|zu[rm]?|dieser))?\s(?:Art|\w*[A-Z]\w*[A-Z]|\w*(?i:ordnung|gesetz))"
_REFERENCE = re.compile(
    rf"\b(?:Ziffern?|Ziff\.|Anlagen?|Anhang|Anhänge|Abschnitt)\s?(?>\d+(?:\.\d+)*)(?!{_STATUTE})"
    rf"|§§?\s?(?>\d+[a-z]?(?:,?\s(?:Abs\.|Absatz|Satz|Nr\.|und|oder|bis|§§?|ff\.|\(?\d+[a-z]?\)?))*)"
    rf"(?!{_STATUTE})"
)
_AMOUNT = re.compile(r"\d[\d.,]*+-?\s?(?:€|EUR\b|Euro\b|ct\b|Cent\b)|(?:€|\bEUR)\s?\d[\d.,]*")
_VAT = r"(?:Umsatzsteuer|Mehrwertsteuer|USt\b|MwSt\b)"
_RATE = r"\d[\d,]*+\s?(?:%|Prozent|v\.\s?H\.)"
_VAT_RATE = re.compile(rf"{_RATE}[^.;]{{0,40}}{_VAT}|{_VAT}[^;]{{0,40}}?{_RATE}")

_PATTERNS = (
    (_REFERENCE, "verweis-getippt", "Verweisen Sie mit [[…]], oder nennen Sie das Gesetz dazu."),
    (_AMOUNT, "betrag-getippt", "Drucken Sie ihn aus dem Tarif oder aus einer Angabe."),
    (_VAT_RATE, "steuersatz-getippt", "Drucken Sie ihn mit {{ preise.ID.ust_satz }}."),
)


def typed_facts(clause: Clause) -> Iterator[Finding]:
    if clause.front.amtliches_muster:
        return
    for node, _ in walk(clause.nodes):
        if isinstance(node, Passage):
            yield from _in_phrases(node.content, clause, node.line)
        elif isinstance(node, Grid):
            for row in filter(None, (node.head, *node.rows)):
                yield from _in_phrases(sum(row.cells, ()), clause, row.line)


def _in_phrases(phrases: Phrases, clause: Clause, first_line: int) -> Iterator[Finding]:
    words = "".join(item.text if isinstance(item, Text) else " " for item, _ in walk(phrases))
    for pattern, rule, mend in _PATTERNS:
        for found in pattern.finditer(words):
            typed = " ".join(found[0].split())
            text = f"„{typed}“ steht fest im Text und ändert sich nicht mit."
            line = _line_of(typed, clause, first_line)
            yield Finding(rule, text, mend, "warnung", file=clause.file, line=line)


def _line_of(typed: str, clause: Clause, first_line: int) -> int:
    rows = clause.text.split("\n")[first_line - 1 :]
    found = re.search(r"[\s*]+".join(map(re.escape, typed.split()[:2])), "\n".join(rows))
    return first_line + (found.string.count("\n", 0, found.start()) if found else 0)
