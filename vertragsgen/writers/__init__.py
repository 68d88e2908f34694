"""The writers draw a finished document tree as DOCX or PDF. They hold no rules."""
