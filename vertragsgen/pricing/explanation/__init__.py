"""Explains prices in German words and typeset formulas. Nothing here changes an amount."""
