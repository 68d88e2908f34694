"""The second pass: phrases and building blocks become the document tree."""
