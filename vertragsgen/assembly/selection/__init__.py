"""The first pass of assembly: selects the text to print, with its marks and numbers."""
