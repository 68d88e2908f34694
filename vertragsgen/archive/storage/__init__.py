"""Keeps signed documents as plain files, with a journal and an index. Start at `store.py`."""
