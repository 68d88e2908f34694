"""Reads a customer list, which holds one order in each row. Start at `reading`."""
