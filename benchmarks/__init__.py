"""Measures vertragsgen beside the usual way. `docs/performance.md` explains the method."""
