"""Fills the tags in Word files that users supply, and trusts nothing in them."""
