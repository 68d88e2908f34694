"""The two small languages of clauses and tariffs: conditions and formulas. Parsed, never run."""
