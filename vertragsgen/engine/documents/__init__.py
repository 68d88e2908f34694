"""Runs an order through the stages, to a finished document with its record."""
