"""Tells a typed reference to the contract ("Ziffer 7.2") from the citation of a statute."""

import re
from collections.abc import Iterator

_NUMBER = r"(?>\d+(?:\.\d+)*[a-z]?\b)"
_SEPARATOR = r"(?:\s?[,–-]\s?|\s(?:und|oder|bis|sowie)\s|\s)"
_SUBDIVISION = (
    r"(?:Abs\.|Absatz|Absätze|S\.|Satz|Sätze|Nr\.|Nummern?|Ziffern?|Ziff\.|Buchst\.|lit\.)"
)
_CITATION_PART = rf"(?:{_SUBDIVISION}\s?)?(?:{_NUMBER}|\(\d+[a-z]?\)|[a-z]\b\)?)|ff?\."
_STATUTE_UNIT = r"(?:§§?|\bArt\.|\bArtikel)"
_ANNEX = r"\b(?:Anlagen?|Anhang|Anhänge)"
_CONTRACT_UNIT = r"\b(?:Ziffern?|Ziff\.|Abschnitte?|Absatz|Absätze|Abs\.|Punkt)"
_CITATION = re.compile(
    rf"(?P<head>{_STATUTE_UNIT}\s?{_NUMBER})(?:{_SEPARATOR}(?:{_STATUTE_UNIT}\s?{_NUMBER}|{_CITATION_PART}))*+"
    rf"|(?:{_CONTRACT_UNIT}\s?{_NUMBER}|{_ANNEX}\s(?:Nr\.\s?)?(?:{_NUMBER}|(?:[IVX]+|[A-H])\b(?!-)))"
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


def find_typed_references(words: str) -> Iterator[str]:
    """Yield each typed reference to a part of the contract, skipping citations of statutes."""
    for found in _CITATION.finditer(words):
        head, before = found["head"], words[max(found.start() - 40, 0) : found.start()]
        if head and (head.startswith("Art") or _STATUTE_PRECEDES.search(before)):
            continue
        if not any(after.match(words, found.end()) for after in (_STATUTE_FOLLOWS, _UNIT_FOLLOWS)):
            yield found[0]
