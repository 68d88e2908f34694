"""Finds amounts, rates, terms and references typed into a clause although they are generated."""

import re
from collections.abc import Iterator

from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Grid, Link, Passage, Phrases, Placeholder, walk
from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_month

_NUMBER_WORD = (
    r"ein|zwei|drei|vier|fünf|sechs|sieben|acht|neun|elf|zwölf|\w*(?:zehn|zig|ßig|hundert|tausend)"
)
_NUMBER = rf"(?:(?<![\d.,])\d[\d.,]*+|\b(?i:{_NUMBER_WORD})(?=\s))"
_AMOUNT = re.compile(
    rf"{_NUMBER}[-–]{{0,2}}\s?(?:(?:Mio\.|Millionen|Million)\s)?(?:€|EUR\b|Euro\b|ct\b|Cent\b)"
    r"|(?:€|\bEUR)\s?\d(?:[\d.,]*\d)?"
)
_VAT = r"(?:Umsatzsteuer|Mehrwertsteuer|USt\b|MwSt\b)"
_RATE = rf"{_NUMBER}\s?(?:%|Prozent\b|v\.\s?H\.)"
# A full stop ends the sentence, unless it shortens a word as in "gesetzl. USt".
_NEARBY = r"(?:[^.;]|(?<=[lt])\.|\.(?!\s[A-ZÄÖÜ])){0,40}?"
_VAT_RATE = re.compile(rf"{_RATE}{_NEARBY}{_VAT}|{_VAT}{_NEARBY}{_RATE}")
_TERM = re.compile(
    r"(?:(?i:laufzeit|vertragsdauer)(?:\s\w+){0,2}?\s(?:beträgt|von|ist)|Vertrag\s(?:läuft|gilt)"
    rf"|verlängert\s(?:er\s)?sich)(?:\s[a-zäöü]+){{0,4}}?\s{_NUMBER}\sJahr(?:en?)?\b"
)
# Most paragraphs have none of these, which spares them the slow patterns.
_UNIT = re.compile(r"€|%|EUR|Euro|Cent|ct|Prozent|H\.|Jahr")
_LEADING_NUMBER = re.compile(
    r"\s*(\(?\d{1,2}\)|(?:§\s?\d+|\d{1,2}\.(?:\d{1,2})?)"
    r"(?=\s(?P<next>[A-ZÄÖÜ][a-zäöü]+)))"
)
_SINGLE_BRACKET_LINK = re.compile(r"\[(?:anlage:\s?)?[a-zäöü][a-zäöüß\d_.-]{3,}\]")
_PASTED_PARAGRAPH = re.compile(r".{160,}[.!?]\s*")

_PATTERNS = (
    (_AMOUNT, "betrag-getippt", "Drucken Sie den Betrag aus dem Tarif oder aus einer Angabe."),
    (_VAT_RATE, "steuersatz-getippt", "Drucken Sie den Satz mit {{ preise.ID.ust_satz }}."),
    (
        _TERM,
        "laufzeit-getippt",
        "Schreiben Sie {{ laufzeit_jahre }} oder {{ verlaengerung_jahre }}; nur so wird geprüft.",
    ),
)
_PLACEHOLDER = "\N{OBJECT REPLACEMENT CHARACTER}"

# These tell a typed reference to the contract ("Ziffer 7.2") from the citation of a statute.
_COUNT = r"(?>\d+(?:\.\d+)*[a-z]?\b)"
_SEPARATOR = r"(?:\s?[,–-]\s?|\s(?:und|oder|bis|sowie)\s|\s)"
_SUBDIVISION = (
    r"(?:Abs\.|Absatz|Absätze|S\.|Satz|Sätze|Nr\.|Nummern?|Ziffern?|Ziff\.|Buchst\.|lit\.)"
)
_CITATION_PART = rf"(?:{_SUBDIVISION}\s?)?(?:{_COUNT}|\(\d+[a-z]?\)|[a-z]\b\)?)|ff?\."
_STATUTE_UNIT = r"(?:§§?|\bArt\.|\bArtikel)"
_ANNEX = r"\b(?:Anlagen?|Anhang|Anhänge)"
_CONTRACT_UNIT = r"\b(?:Ziffern?|Ziff\.|Abschnitte?|Absatz|Absätze|Abs\.|Punkt)"
_CITATION = re.compile(
    rf"(?P<head>{_STATUTE_UNIT}\s?{_COUNT})(?:{_SEPARATOR}(?:{_STATUTE_UNIT}\s?{_COUNT}|{_CITATION_PART}))*+"
    rf"|(?:{_CONTRACT_UNIT}\s?{_COUNT}|{_ANNEX}\s(?:Nr\.\s?)?(?:{_COUNT}|(?:[IVX]+|[A-H])\b(?!-)))"
    rf"(?:{_SEPARATOR}(?:{_CITATION_PART}))*+"
)

_ABBREVIATION = r"[A-ZÄÖÜ][a-zäöü]*[A-Z][\w-]*"
_STATUTE_KIND = r"[\w-]*(?i:ordnung|gesetz|gesetzes|gesetzbuche?s?|richtlinie|satzung)\b"
_WORD_OF_NAME = r"(?:und|oder|genannten|(?![\w-]*(?i:vertrag|vereinbarung))[A-ZÄÖÜ-][\w-]*)"
_STATUTE_FOLLOWS = re.compile(
    rf"\s\(?(?:(?:de[rs]|diese[rs]|zu[rm]?)\s(?:{_WORD_OF_NAME}\s){{0,8}}?)?"
    rf"(?:{_ABBREVIATION}|(?=[A-ZÄÖÜ-]){_STATUTE_KIND}|Art\.|Artikel)"
)
# "BGB § 126", and "die Verordnung, insbesondere ihr § 33"
_STATUTE_PRECEDES = re.compile(rf"(?:\b(?:ihre?[msn]?|dessen|deren)|{_ABBREVIATION},?)\s\Z")
# An Anlage is also the plant: "wenn die Anlage 14 Tage stillsteht".
_UNIT_FOLLOWS = re.compile(
    r"\s?(?:%|°|(?:Stunden?|Tagen?|Werktagen?|Wochen?|Monaten?|Jahren?|Prozent|[kM]Wh?|bar|m|Meter)\b)"
)


def check_hard_coded(clause: Clause, is_numbered: bool) -> Iterator[Finding]:
    """Warn of hard-coded values. `is_numbered` says that the clause's paragraphs get numbers."""
    yield from _check_pasted_paragraphs(clause)
    if clause.front.amtliches_muster:
        return
    for words, is_counted, line in _extract_texts(clause, is_numbered):
        number = _LEADING_NUMBER.match(words) if is_counted else None
        if number and not _is_date_or_citation(number):
            mend = "Entfernen Sie die Nummer; Abschnitte und Absätze werden von selbst gezählt."
            yield _warning("nummer-getippt", number[1], mend, clause, line)
            words = words[number.end() :]
        yield from _check_text(words, clause, line)


def _extract_texts(clause: Clause, is_numbered: bool) -> Iterator[tuple[str, bool, int]]:
    """Yield the title, paragraphs and table rows: the text, whether it is numbered, its line."""
    yield _to_plain_text(clause.title), is_numbered, clause.source.line("titel") or 1
    for node, _ in clause.contents:
        if isinstance(node, Passage):
            yield _to_plain_text(node.content), is_numbered and node.kind == "paragraph", node.line
        elif isinstance(node, Grid):
            for row in node.all_rows:
                yield " | ".join(map(_to_plain_text, row.cells)), False, row.line


def _to_plain_text(phrases: Phrases) -> str:
    return "".join(
        item.text
        if isinstance(item, Text)
        else _PLACEHOLDER
        if isinstance(item, Placeholder | Link)
        else " "
        for item, _ in walk(phrases)
    )


def _is_date_or_citation(number: re.Match[str]) -> bool:
    if number[1].startswith("§"):
        return number[1] not in _find_typed_references(number.string)
    return number["next"] in map(format_month, range(1, 13))


def _check_text(words: str, clause: Clause, line: int) -> Iterator[Finding]:
    for typed in _find_typed_references(words):
        mend = "Verweisen Sie mit [[…]], oder nennen Sie das Gesetz dazu."
        yield _warning("verweis-getippt", typed, mend, clause, line)
    for typed in _SINGLE_BRACKET_LINK.findall(words):
        mend = f"Ein Verweis steht in doppelten Klammern: [{typed}]."
        yield _warning("verweis-getippt", typed, mend, clause, line)
    if _UNIT.search(words):
        for pattern, rule, mend in _PATTERNS:
            yield from (_warning(rule, f[0], mend, clause, line) for f in pattern.finditer(words))


def _warning(rule: str, typed: str, mend: str, clause: Clause, first_line: int) -> Finding:
    rest = clause.text.split("\n", first_line - 1)[-1].partition("\n\n")[0]
    found = re.search(r"[\s*]+".join(map(re.escape, typed.split()[:2])), rest)
    line = first_line + (rest.count("\n", 0, found.start()) if found else 0)
    shown = " ".join(typed.replace(_PLACEHOLDER, "…").split())
    text = f"„{shown}“ steht fest im Text und ändert sich nicht mit."
    return Finding(rule, text, mend, "warnung", file=clause.file, line=line)


def _check_pasted_paragraphs(clause: Clause) -> Iterator[Finding]:
    """Warn of paragraphs pasted from Word: one long line each, with no empty line between them."""
    rows = clause.text.split("\n")
    starts = {passage.line for passage in clause.find_all(Passage)}
    for line in sorted(start + 1 for start in starts):
        this, following = [*rows[line - 2 : line], ""][:2]
        continues = line not in starts and re.match(r"[A-ZÄÖÜ(\d]", following)
        if continues and _PASTED_PARAGRAPH.fullmatch(this):
            text = "Diese Zeile wird an den Absatz davor angehängt."
            mend = "Setzen Sie eine Leerzeile davor, wenn hier ein Absatz beginnt."
            yield Finding("absatz-verbunden", text, mend, "warnung", file=clause.file, line=line)


def _find_typed_references(words: str) -> Iterator[str]:
    """Yield each typed reference to a part of the contract, skipping citations of statutes."""
    for found in _CITATION.finditer(words):
        head, before = found["head"], words[max(found.start() - 40, 0) : found.start()]
        if head and (head.startswith("Art") or _STATUTE_PRECEDES.search(before)):
            continue
        if not any(after.match(words, found.end()) for after in (_STATUTE_FOLLOWS, _UNIT_FOLLOWS)):
            yield found[0]
