"""The finished document: resolved, numbered and immutable. Writers draw it and decide nothing."""
