"""Distributes a name or an address that stands in one cell over the fields of an order."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec import structs

from vertragsgen.findings import Finding
from vertragsgen.german.addresses import (
    AddressParts,
    may_be_street,
    split_address,
    split_place,
    split_street_and_town,
)
from vertragsgen.german.errors import quoted
from vertragsgen.german.names import normalize_name
from vertragsgen.german.party_names import (
    MAX_NAME_LENGTH,
    NameParts,
    count_name_words,
    has_legal_form,
    is_organisation,
    is_private_community,
    split_at_comma,
    split_at_space,
    strip_form_and_title,
)
from vertragsgen.tables.customers.heading_patterns import CellLayout
from vertragsgen.tables.customers.samples import SAME_ADDRESS

UNCLEAR_NAME = "name-unklar"
_CUSTOMER, _SECOND_PERSON = "kunde", "kunde.personen.2"


class CellSplitter:
    """A splitter for one row. It changes the row's values and headings in place."""

    def __init__(
        self, values: dict[str, Any], headings: dict[str, str], layouts: Mapping[str, CellLayout]
    ) -> None:
        self._values, self._headings, self._layouts = values, headings, layouts

    def split(self) -> Iterator[Finding]:
        """Split all names and addresses, and yield what is unclear or contradictory."""
        for group in (_CUSTOMER, "objekt"):
            yield from self._split_street(group)
            for name in ("plz", "ort"):
                if parts := split_place(self._get_text(f"{group}.{name}")):
                    yield from self._distribute(group, name, parts)
        yield from self._split_form_of_address()
        for person in (_CUSTOMER, _SECOND_PERSON):
            yield from self._split_name(person)

    def _get_text(self, field: str) -> str:
        value = self._values.get(field)
        return value if isinstance(value, str) else ""

    def _split_street(self, group: str) -> Iterator[Finding]:
        field = f"{group}.strasse"
        text, is_whole = self._get_text(field), self._layouts.get(field) == "address"
        if group == "objekt" and SAME_ADDRESS.fullmatch(text):
            del self._values[field]
        elif (parts := split_address(text)) and (is_whole or parts.land or len(parts.plz) > 4):
            yield from self._distribute(group, "strasse", parts)
        elif is_whole and (parts := split_street_and_town(text)):
            town = self._get_text(f"{group}.ort")
            if not town or normalize_name(town) == normalize_name(parts.ort):
                yield from self._distribute(group, "strasse", parts)
        elif is_whole and text and group == "objekt" and not may_be_street(text):
            fault = f"{quoted(text)} sieht nicht aus wie eine Anschrift, gilt aber als Lieferort."
            mend = "Nennen Sie Straße und Hausnummer, oder leeren Sie die Zelle."
            yield Finding("anschrift-unklar", fault, mend, "warnung", field)

    def _split_form_of_address(self) -> Iterator[Finding]:
        """Take the title out of an Anrede such as "Herr Dr.", as Outlook writes it."""
        text = self._get_text("kunde.anrede")
        if "." in text and len(text) <= MAX_NAME_LENGTH:
            parts = strip_form_and_title(text)
            if parts.titel and not parts.nachname:
                yield from self._distribute(_CUSTOMER, "anrede", parts)

    def _split_name(self, person: str) -> Iterator[Finding]:
        field = f"{person}.nachname"
        text, layout = self._get_text(field), self._layouts.get(field, "")
        # Some programs repeat the firm under "Name", where it would represent itself.
        is_firms = " " in text and text == self._get_text(f"{person}.firma")
        if is_firms and f"{person}.vorname" not in self._values:
            del self._values[field]
            return
        if not (layout or "," in text) or not 0 < len(text) <= MAX_NAME_LENGTH:
            return
        if self._get_text(f"{person}.anrede").lower() in ("firma", "fa."):
            return
        parts, first_name = _parse_name(text, layout), self._get_text(f"{person}.vorname")
        if first_name and (not parts or parts.vorname != first_name):
            return
        if parts:
            yield from self._distribute(person, "nachname", parts)
        elif layout and person == _CUSTOMER and has_legal_form(text):
            if "kunde.firma" not in self._values:
                self._values["kunde.firma"] = self._values.pop(field)
                self._headings["kunde.firma"] = self._headings[field]
        elif _may_be_reversed(text, layout):
            fault = f"In {quoted(text)} ist unklar, was der Nachname ist; es wird so gedruckt."
            mend = "Schreiben Sie den Namen mit Komma, wie „Muster, Erika“."
            yield Finding(UNCLEAR_NAME, fault, mend, "warnung", field)

    def _distribute(
        self, group: str, source: str, parts: AddressParts | NameParts
    ) -> Iterator[Finding]:
        """Replace the value of the field `source` by its parts, unless other cells disagree."""
        origin = f"{group}.{source}"
        del self._values[origin]
        for name, part in structs.asdict(parts).items():
            field = f"{group}.{name}"
            if part and field not in self._values:
                self._values[field], self._headings[field] = part, self._headings[origin]
            elif part and name == "titel" and not _agree(str(self._values[field]), part):
                self._values[field] = f"{self._values[field]} {part}"
            elif part and name in ("plz", "ort") and not _agree(str(self._values[field]), part):
                text = f"{quoted(part)} widerspricht {quoted(self._values[field])} in dieser Zeile."
                yield Finding("spalte-doppelt", text, "Berichtigen Sie eines davon.", field=origin)


def _parse_name(text: str, layout: CellLayout) -> NameParts | None:
    if "," in text:
        return split_at_comma(text, any_surname=layout in ("surname_comma", "surname_first"))
    if layout in ("surname_first", "first_name_first"):
        return split_at_space(text, surname_first=layout == "surname_first")
    return None


def _may_be_reversed(text: str, layout: CellLayout) -> bool:
    """Tell whether a name that was not split may be printed with its surname first."""
    is_body = is_organisation(text) or is_private_community(text)
    is_unsplit = "," not in text and count_name_words(text) > 1
    return layout in ("surname_comma", "surname_first") and is_unsplit and not is_body


def _agree(given: str, part: str) -> bool:
    return normalize_name(part) in normalize_name(given)
