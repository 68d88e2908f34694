"""Prepares the frame, which is the Word file around the body: page, header, footer, styles."""
