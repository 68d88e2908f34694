"""The second pass of assembly: renders phrases and building blocks as the document tree."""
