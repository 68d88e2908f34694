"""Draws the document tree as WordprocessingML text."""
