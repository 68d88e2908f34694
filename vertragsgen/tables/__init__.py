"""Tables as offices save them: the low-level reader, and customer lists on top of it."""
