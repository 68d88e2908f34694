"""Finds amounts, rates, terms and references typed into a clause although they are generated."""

import re
from collections.abc import Iterator

from vertragsgen.checks.clauses.typed_periods import NUMBER_WORD, find_typed_periods
from vertragsgen.clause_library.clause import Clause
from vertragsgen.clause_library.syntax import Grid, Link, Passage, Phrases, Placeholder, walk
from vertragsgen.document.inline import Text
from vertragsgen.findings import Finding
from vertragsgen.german.dates import format_month

_PLACEHOLDER = "\N{OBJECT REPLACEMENT CHARACTER}"
_NUMBER = rf"(?:(?<![\d.,])\d[\d.,]*+|\b(?i:{NUMBER_WORD})(?=\s))"
_AMOUNT = re.compile(
    rf"{_NUMBER}[-–]{{0,2}}\s?(?:(?:Mio\.|Millionen|Million)\s)?(?:€|EUR\b|Euro\b|ct\b|Cent\b)"
    r"|(?:€|\bEUR)\s?\d(?:[\d.,]*\d)?"
)
_VAT = r"(?:Umsatzsteuer|Mehrwertsteuer|USt\b|MwSt\b)"
_RATE = rf"{_NUMBER}\s?(?:%|Prozent\b|v\.\s?H\.)"
# A full stop ends the sentence, unless it shortens a word as in "gesetzl. USt".
_NEARBY = r"(?:[^.;]|(?<=[lt])\.|\.(?!\s[A-ZÄÖÜ])){0,40}?"
_VAT_RATE = re.compile(rf"{_RATE}{_NEARBY}{_VAT}|{_VAT}{_NEARBY}{_RATE}")
# Most paragraphs have none of these, which spares them the slow patterns.
_UNIT = re.compile(r"€|%|EUR|Euro|Cent|ct|Prozent|H\.")
_WORD_BEGINS = rf"(?=\s?(?P<next>[„\"]?[A-ZÄÖÜ][\w-]*|{_PLACEHOLDER}))"
_LEADING_NUMBER = re.compile(
    r"\s*(\(?\d{1,2}[a-z]?\.?\)|\[\d{1,2}\]|\((?:[a-z]|[IVX]{1,4}|[ivx]{2,4})\)"
    r"|\d{1,2}(?:\.\d{1,2}){1,3}(?=\s)|\d{1,2}(?:\.\d){2,3}\.(?=\s)"
    r"|(?:(?:§|Artikel|Art\.|Ziffer)\s?\d+[a-z]?(?:\.\d+)*[.:]?(?:\s[-–])?"
    r"|\d{1,2}[a-z]?\.(?:\d{1,2}\.){0,3}(?:\d{1,2}[a-z]?)?:?"
    r"|(?:[IVX]{1,5}|[A-H]|[a-h])[.)](?=\s(?![A-Za-z]\.)))"
    rf"{_WORD_BEGINS})"
)
# Only a title is taken to be numbered by a bare figure: "3 Preise".
_BARE_NUMBER = re.compile(rf"\s*(\d{{1,2}})(?=\s){_WORD_BEGINS}")
_SINGLE_BRACKET_LINK = re.compile(r"\[(?:anlage:\s?)?[a-zäöü][a-zäöüß\d_.-]{3,}\]")
_PASTED_PARAGRAPH = re.compile(r".{160,}[.!?]\s*")

_PATTERNS = (
    (_AMOUNT, "betrag-getippt", "Drucken Sie den Betrag aus dem Tarif oder aus einer Angabe."),
    (_VAT_RATE, "steuersatz-getippt", "Drucken Sie den Satz mit {{ preise.ID.ust_satz }}."),
)

# These tell a typed reference to the contract ("Ziffer 7.2") from the citation of a statute.
_COUNT = r"(?>\d+(?:\.\d+)*[a-z]?\b)"
_SEPARATOR = (
    r"(?:\s?[,–/-]\s?|\s(?:und|u\.|oder|bzw\.|bis|sowie|i\.\s?V\.\s?m\.|iVm|in\sVerbindung\smit)\s"
    r"|\s|(?=\())"
)
_SUBDIVISION = (
    r"(?:Abs(?:atz|ätze|\.|\b)|S\.|Satz|Sätze|Nrn?\b\.?|Nummern?|Ziffern?|Ziff\.|Buchst(?:aben?|\.)"
    r"|lit\.|Halbs(?:atz|\.)|H[Ss]\b\.?|Alt(?:ernative|\.)|Var\.|U(?:nter)?[Aa]bs(?:atz|\.))"
)
# Lawyers write an Absatz as a Roman numeral: "§ 6 I 2".
_CITATION_PART = (
    rf"\d\.\s?{_SUBDIVISION}(?!\s?\d)|ff?\b\.?|[an]\.\s?F\."
    rf"|(?:{_SUBDIVISION}\s?)?(?:{_COUNT}|[IVX]{{1,4}}[ab]?\b|\(\d+[a-z]?\)|[a-z]\b\)?)"
)
_STATUTE_UNIT = r"(?:§§?|\bArt\.|\bArtikel)"
_ANNEX = r"\b(?:Anlagen?|Anhang(?:e?s)?|Anhängen?)"
_CONTRACT_UNIT = (
    r"\b(?:Ziffern?|Ziff\.|Abschnitt(?:en?|s)?|Absatz(?:es)?|Absätzen?"
    r"|Abs\.|Punkt|Pkt\.|Paragra(?:f|ph)(?:en)?)"
)
_CITATION = re.compile(
    rf"(?P<head>{_STATUTE_UNIT}\s?{_COUNT})(?:{_SEPARATOR}(?:{_STATUTE_UNIT}\s?{_COUNT}|{_CITATION_PART}))*+"
    rf"|(?:{_CONTRACT_UNIT}\s?{_COUNT}|{_ANNEX}\s(?:Nr\.\s?)?(?:{_COUNT}|(?:[IVX]+|[A-H])\b(?!-)))"
    rf"(?:{_SEPARATOR}(?:{_CITATION_PART}))*+"
)

# A long word in capitals is a title, not the abbreviation of a statute.
_ABBREVIATION = r"(?![A-ZÄÖÜ]{7})[A-ZÄÖÜ][a-zäöü]*[A-Z][\w-]*"
_STATUTE_KIND = r"[\w-]*(?i:ordnung|gesetz|gesetze?s|gesetzbuche?s?|richtlinie|satzung)\b"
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
    for words, numbers, line in _extract_texts(clause, is_numbered):
        if number := next(filter(None, (_match_number(n, words) for n in numbers)), None):
            mend = "Entfernen Sie die Nummer; Abschnitte und Absätze werden von selbst gezählt."
            yield _warning("nummer-getippt", number[1], mend, clause, line)
            words = words[number.end() :]
        yield from _check_text(words, clause, line)


def _extract_texts(
    clause: Clause, is_numbered: bool
) -> Iterator[tuple[str, tuple[re.Pattern[str], ...], int]]:
    """Yield the title, paragraphs and table rows: text, numbers that must not lead it, line."""
    of_title = (_LEADING_NUMBER, _BARE_NUMBER)
    yield _to_plain_text(clause.title), of_title * is_numbered, clause.source.line("titel") or 1
    by_kind = {"paragraph": (_LEADING_NUMBER,) * is_numbered, "part": of_title}
    for node, _ in clause.contents:
        if isinstance(node, Passage):
            yield _to_plain_text(node.content), by_kind.get(node.kind, ()), node.line
        elif isinstance(node, Grid):
            for row in node.all_rows:
                yield " | ".join(map(_to_plain_text, row.cells)), (), row.line


def _to_plain_text(phrases: Phrases) -> str:
    return "".join(
        item.text
        if isinstance(item, Text)
        else _PLACEHOLDER
        if isinstance(item, Placeholder | Link)
        else " "
        for item, _ in walk(phrases)
    )


def _match_number(pattern: re.Pattern[str], words: str) -> re.Match[str] | None:
    """Match a leading number, unless it begins a date, a quantity or a statute's citation."""
    number = pattern.match(words)
    if not number or number["next"] in map(format_month, range(1, 13)):
        return None
    if cited := _CITATION.match(words, number.start(1)):
        # "Ziffer 3 gilt" has no capital after it; "§ 3 Absatz 2" goes on beyond the number.
        is_longer = cited.end() > number.end()
        return None if is_longer or _STATUTE_FOLLOWS.match(words, cited.end()) else number
    is_quantity = number[1][-1].isdigit() and _UNIT_FOLLOWS.match(words, number.end())
    return None if is_quantity else number


def _check_text(words: str, clause: Clause, line: int) -> Iterator[Finding]:
    for typed in _find_typed_references(words):
        mend = "Verweisen Sie mit [[…]], oder nennen Sie das Gesetz dazu."
        yield _warning("verweis-getippt", typed, mend, clause, line)
    for typed in _SINGLE_BRACKET_LINK.findall(words):
        mend = f"Ein Verweis steht in doppelten Klammern: [{typed}]."
        yield _warning("verweis-getippt", typed, mend, clause, line)
    for typed, path in find_typed_periods(words):
        mend = (
            f"Schreiben Sie {{{{ {path} }}}}; Fristen und Prüfungen rechnen nur mit dem Wert "
            "aus dem Auftrag."
        )
        yield _warning("laufzeit-getippt", typed, mend, clause, line)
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
    for start in sorted(starts):
        if line := _find_joined_line(rows, start, starts):
            text = "Diese Zeile wird an den Absatz davor angehängt."
            mend = "Setzen Sie eine Leerzeile davor, wenn hier ein Absatz beginnt."
            yield Finding("absatz-verbunden", text, mend, "warnung", file=clause.file, line=line)


def _find_joined_line(rows: list[str], start: int, starts: set[int]) -> int | None:
    """Find the first line of the paragraph at `start` that seems meant to begin another."""
    is_reported = _match_number(_LEADING_NUMBER, rows[start - 1])
    for line in range(start + 1, len(rows) + 1):
        previous, row = rows[line - 2 : line]
        if line in starts or not row.strip():
            break
        is_long = line == start + 1 and _PASTED_PARAGRAPH.fullmatch(previous)
        if is_long and re.match(r"[A-ZÄÖÜ(\d]", row):
            return line
        has_ended = re.search(r"(?:\w{5}[.!?]|:)\s*\Z", previous)
        if has_ended and not is_reported and _match_number(_LEADING_NUMBER, row):
            return line
    return None


def _find_typed_references(words: str) -> Iterator[str]:
    """Yield each typed reference to a part of the contract, skipping citations of statutes."""
    for found in _CITATION.finditer(words):
        head, before = found["head"], words[max(found.start() - 40, 0) : found.start()]
        if head and (head.startswith("Art") or _STATUTE_PRECEDES.search(before)):
            continue
        if not any(after.match(words, found.end()) for after in (_STATUTE_FOLLOWS, _UNIT_FOLLOWS)):
            yield found[0]
