"""What is wrong with a tariff as a whole, though each of its fields can be read."""
