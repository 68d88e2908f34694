"""What a clause can print: the order's fields, blanks and computed values, as text."""
