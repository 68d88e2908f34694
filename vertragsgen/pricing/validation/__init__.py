"""Checks a tariff as a whole, after each of its fields has been read."""
