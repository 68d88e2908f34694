"""The one way into vertragsgen, for the command line and for Python callers alike."""
