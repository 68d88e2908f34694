"""The kinds of file that a run keeps: its ledger and JSON lines."""
