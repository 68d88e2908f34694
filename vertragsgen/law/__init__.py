"""The limits that the law sets, as dated data."""
