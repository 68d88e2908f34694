"""The models of a tariff file. `docs/tariffs.md` explains the format."""
