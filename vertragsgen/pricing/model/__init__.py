"""The tariff file as it is written, and what makes one unsound. `docs/tariffs.md` explains it."""
