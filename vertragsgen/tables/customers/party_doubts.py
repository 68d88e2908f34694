"""Warns where a row's other columns cast doubt on its party, or on whether that is a consumer."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from vertragsgen.findings import Finding
from vertragsgen.german.errors import quoted
from vertragsgen.tables.cells import SheetRow, cell_to_text
from vertragsgen.tables.customers.headings import ColumnTarget, normalize_heading
from vertragsgen.tables.customers.samples import ColumnSample

UNCLEAR_PARTY = "partei-unklar"

_PRIVATE = re.compile(
    r"privat(?:kund(?:e|in)|person|haushalt)?|verbraucher(?:in)?|(?:natuerliche)?person|b2c"
)
_BUSINESS = re.compile(
    r"gewerb(?:e|lich)|(?:gewerbe|geschaefts|firmen)kund(?:e|in)|firma|unternehme[nr]|b2b"
    r"|juristischeperson|kommun(?:e|al)"
)
# These say what kind of phone number or building it is, not what kind of customer.
_OTHER_SUBJECT = re.compile(r"tel|mail|fax|adress|address|vertraulich|gebaeude|objekt|nutzung")
_YES = ("ja", "j", "x", "wahr", "true", "1")
_STATUS_MEND = (
    "Tragen Sie eine Firma unter „Firma“ ein und eine Person unter „Vorname“ und „Nachname“, "
    "oder entscheiden Sie es mit ja oder nein in einer Spalte „Verbraucher“."
)


def find_status_columns(samples: Mapping[int, ColumnSample]) -> dict[int, str]:
    """Find the unread columns that tell private from business customers, with their headings."""
    return {
        number: sample.heading
        for number, sample in samples.items()
        if not _OTHER_SUBJECT.search(normalize_heading(sample.heading))
        and any(_says_private(sample.heading, cell.text) is not None for cell in sample.cells)
    }


def _says_private(heading: str, text: str) -> bool | None:
    """Read "Privatkunde" or "Gewerbe", be it in the cell or in the heading above a "ja"."""
    word, key = normalize_heading(text), normalize_heading(heading)
    if key == "personenart" and word in ("n", "j"):
        return word == "n"
    word = key if word in _YES else word
    return True if _PRIVATE.fullmatch(word) else False if _BUSINESS.fullmatch(word) else None


def check_status(
    values: Mapping[str, Any], row: SheetRow, columns: Mapping[int, str]
) -> Iterator[Finding]:
    """Warn if an unread column says "privat" of a firm, or "Gewerbe" of a person."""
    is_firm = "kunde.firma" in values or str(values.get("kunde.anrede")).lower() in ("firma", "fa.")
    for number, heading in columns.items() if "kunde.verbraucher" not in values else ():
        cell = cell_to_text(row.at(number))
        if cell and _says_private(heading, cell) == is_firm:
            treated = "Firma, ohne Widerrufsbelehrung" if is_firm else "Privatperson"
            text = (
                f"In der Spalte {quoted(heading)} steht {quoted(cell)}; "
                f"nach seinem Namen gilt der Kunde aber als {treated}."
            )
            yield Finding(UNCLEAR_PARTY, text, _STATUS_MEND, "warnung", "kunde.verbraucher")


def check_employer(
    values: Mapping[str, Any], targets: Mapping[str, ColumnTarget]
) -> Iterator[Finding]:
    """Warn if the firm beside a person's name may only be where that person works."""
    firm, column = values.get("kunde.firma"), targets.get("kunde.firma")
    if not (firm and column and "kunde.nachname" in values):
        return
    # "Nachname" beside "Firma" is the representative's. Other headings leave that open.
    is_vague = column.is_inferred or targets["kunde.nachname"].layout == "name"
    if any(target.address == "privat" for target in targets.values()):
        reason = "Die Zeile hat eine private Anschrift"
    elif is_vague and "kunde.verbraucher" not in values:
        reason = "Die Zeile nennt auch eine Person"
    else:
        return
    text = (
        f"{reason}; {quoted(firm)} ist vielleicht nur der Arbeitgeber. Der Vertrag wird mit "
        "der Firma geschlossen, und eine Firma erhält keine Widerrufsbelehrung."
    )
    mend = (
        "Ist die Person der Kunde, leeren Sie die Zelle, oder ordnen Sie die Spalte unter "
        "„liste.spalten“ „ignorieren“ zu."
    )
    yield Finding(UNCLEAR_PARTY, text, mend, "warnung", "kunde.firma")
