"""What one order answers when a clause asks for a value or a condition."""
