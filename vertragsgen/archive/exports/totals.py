"""Adds up the overview."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from vertragsgen.archive.exports.columns import STATUS_WORDS, OverviewRow
from vertragsgen.german.numbers import ARITHMETIC

_QUANTITIES = ("leistung_kw", "waermebedarf_kwh")
_AMOUNTS = ("netto", "ust", "brutto")


def _build_zero_sums() -> dict[str, Decimal]:
    amounts = {f"jahreskosten.{part}": Decimal("0.00") for part in _AMOUNTS}
    return dict.fromkeys(_QUANTITIES, Decimal(0)) | amounts


@dataclass
class Totals:
    """The number of contracts by status, and the sums over those in force."""

    by_status: dict[str, int] = field(default_factory=lambda: dict.fromkeys(STATUS_WORDS, 0))
    in_force: int = 0
    without_price: int = 0
    """The number of contracts in force that have no yearly amount."""
    sums: dict[str, Decimal] = field(default_factory=_build_zero_sums)
    """The sums by the key of their column."""

    def add(self, row: OverviewRow) -> None:
        self.by_status[row["status"]] += 1
        if not row["in_kraft"]:
            return
        self.in_force += 1
        values = {key: row[key] for key in _QUANTITIES}
        if (costs := row["jahreskosten"]) is None:
            self.without_price += 1
        else:
            values |= {f"jahreskosten.{part}": costs[part] for part in _AMOUNTS}
        for key, value in values.items():
            self.sums[key] = ARITHMETIC.add(self.sums[key], value or 0)

    def to_json(self) -> dict[str, Any]:
        """Return plain data, with Decimals for the sums as in a row."""
        return {
            "anzahl": sum(self.by_status.values()),
            "status": dict(self.by_status),
            "in_kraft": self.in_force,
            **{key: self.sums[key] for key in _QUANTITIES},
            "jahreskosten": {part: self.sums[f"jahreskosten.{part}"] for part in _AMOUNTS},
            "ohne_preis": self.without_price,
        }
