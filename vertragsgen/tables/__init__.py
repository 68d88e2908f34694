"""Reads table files: `reading` turns any file into rows, and `customers` rows into orders."""
