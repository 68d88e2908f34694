"""Runs the stages in order: loads a project, reads an order, prices, assembles, checks, saves."""
