"""The conditions and formulas of clauses and tariffs. They are parsed, never run as code."""
