"""Assigns each row its Vertragsnummer, and keeps it the same in every later run."""
