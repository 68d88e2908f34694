"""The columns of the overview, and their German words."""

from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct

from vertragsgen.german.text import clean_text

OverviewRow = Mapping[str, Any]

STATUS_WORDS = {
    "vorvertrag": "Vorvertrag",
    "abgeloest": "abgelöst",
    "vor_lieferbeginn": "vor Lieferbeginn",
    "laufend": "laufend",
    "gekuendigt": "gekündigt",
    "beendet": "beendet",
}
TITLE = "Verträge am"
"""The workbook's title, before the day."""
YES, NO = "ja", "nein"


class OverviewColumn(Struct, frozen=True):
    """One column of the workbook and the CSV file."""

    key: str
    """The key in a row. A dot leads into an amount, as in "jahreskosten.netto"."""
    heading: str
    kind: Literal["text", "date", "quantity", "euro"]
    width: int

    def read(self, row: OverviewRow) -> Any:
        """Return this column's cell: text, a date, a Decimal or None."""
        key, _, part = self.key.partition(".")
        if (value := row[key]) is None:
            return None
        if key == "status":
            return STATUS_WORDS[value]
        if key == "in_kraft":
            return YES if value else NO
        if self.kind == "text":
            return clean_text(value) or None
        return value[part] if part else value


COLUMNS = (
    OverviewColumn("vertragsnummer", "Vertragsnummer", "text", 19),
    OverviewColumn("kunde", "Kunde", "text", 30),
    OverviewColumn("objekt", "Objekt", "text", 34),
    OverviewColumn("vertrag", "Vertragsart", "text", 22),
    OverviewColumn("status", "Status", "text", 17),
    OverviewColumn("in_kraft", "In Kraft", "text", 8),
    OverviewColumn("lieferbeginn", "Lieferbeginn", "date", 15),
    OverviewColumn("laufzeit_bis", "Laufzeit bis", "date", 12),
    OverviewColumn("vertragsende", "Frühestes Vertragsende", "date", 16),
    OverviewColumn("kuendigung_bis", "Kündigung bis", "date", 13),
    OverviewColumn("naechste_anpassung", "Nächste Preisanpassung", "date", 18),
    OverviewColumn("leistung_kw", "Leistung (kW)", "quantity", 14),
    OverviewColumn("waermebedarf_kwh", "Wärmebedarf (kWh/Jahr)", "quantity", 17),
    OverviewColumn("jahreskosten.netto", "Jahreskosten netto (€)", "euro", 18),
    OverviewColumn("jahreskosten.ust", "Jahreskosten USt. (€)", "euro", 18),
    OverviewColumn("jahreskosten.brutto", "Jahreskosten brutto (€)", "euro", 18),
    OverviewColumn("abschlag.netto", "Abschlag netto (€)", "euro", 13),
    OverviewColumn("abschlag.ust", "Abschlag USt. (€)", "euro", 13),
    OverviewColumn("abschlag.brutto", "Abschlag brutto (€)", "euro", 13),
    OverviewColumn("abschlaege", "Abschläge im Jahr", "quantity", 14),
    OverviewColumn("warmwasser_m3", "Warmwasser (m³/Jahr)", "quantity", 16),
    OverviewColumn("tarif", "Tarif", "text", 14),
)
HEADINGS = {column.key: column.heading for column in COLUMNS}
