"""Reads an order, or the record that stands for it, against a project, and prices it."""
