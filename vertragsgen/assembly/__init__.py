"""From an order, a contract type and prices to the finished document tree."""
