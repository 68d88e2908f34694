"""A customer list: one order in each row."""
