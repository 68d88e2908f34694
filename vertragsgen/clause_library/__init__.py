"""The clause library: clause files and contract types, parsed once."""
