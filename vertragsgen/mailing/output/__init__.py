"""The output folder: which rows are due, their files, what is outdated, and the report."""
