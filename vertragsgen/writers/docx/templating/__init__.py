"""Fills the tags in Word files that others wrote, and trusts nothing in them."""
