"""German numbers, dates, periods and text: reading them, printing them, reckoning with them."""
