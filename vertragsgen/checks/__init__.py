"""The legal and plausibility rules for an order, and the checks on a clause library."""
