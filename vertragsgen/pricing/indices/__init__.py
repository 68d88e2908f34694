"""Index series, from the project's own CSV and from GENESIS-Online downloads."""

from vertragsgen.pricing.indices.loading import read_index_file
from vertragsgen.pricing.indices.series import Observation, Series
from vertragsgen.pricing.indices.store import IndexStore

__all__ = ["IndexStore", "Observation", "Series", "read_index_file"]
