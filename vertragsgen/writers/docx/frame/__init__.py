"""The Word file around the body: page, header, footer and styles."""
