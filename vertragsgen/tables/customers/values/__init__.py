"""From one cell to the value of a field. `cell` chooses among the kinds."""
