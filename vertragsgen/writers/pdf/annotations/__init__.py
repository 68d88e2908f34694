"""Draws the form fields and comments of an external PDF into its pages, as a viewer prints them.

Numbers of sections and tables in this package refer to ISO 32000-1.
"""
