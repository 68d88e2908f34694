"""Looks up the values and decides the conditions that clauses ask for."""
