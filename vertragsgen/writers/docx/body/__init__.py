"""Renders the document tree as WordprocessingML text."""
