"""German numbers, dates, periods and text: parsing, formatting and arithmetic."""
