"""Reads and validates user input: files, YAML and JSON, and the models of an order."""
