"""The first pass: which text is printed, with which marks and numbers."""
