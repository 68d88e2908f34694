"""Merges the letters of a whole run into print files."""
