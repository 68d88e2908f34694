"""Manages the output folder: which rows need building, their files, stale files, the report."""
