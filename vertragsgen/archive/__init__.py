"""The archive: keeps what was signed, and tells how each contract stands on a day."""

ARCHIVE = "archiv"
"""The archive's folder within the project."""
