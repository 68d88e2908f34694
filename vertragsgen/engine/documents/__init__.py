"""Contracts and letters with their records, ready to be drawn."""
