"""Prices as a contract and a price letter print them: values for clauses, tables and formulas."""

from vertragsgen.assembly.prices.change_view import CHANGE_BLOCKS, CHANGE_PATHS, ChangeView
from vertragsgen.assembly.prices.paths import is_price_path, list_price_paths
from vertragsgen.assembly.prices.view import BLOCKS, PriceView

__all__ = [
    "BLOCKS",
    "CHANGE_BLOCKS",
    "CHANGE_PATHS",
    "ChangeView",
    "PriceView",
    "is_price_path",
    "list_price_paths",
]
