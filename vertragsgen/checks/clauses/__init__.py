"""Checks on a contract type's clauses that need no order."""
