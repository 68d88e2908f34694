"""The kinds of file that a run keeps: its ledger, JSON lines, locks and CSV."""
