"""Loads a project, and leads an order through prices, assembly and rules to its document."""
