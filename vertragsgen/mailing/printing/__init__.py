"""The print files, which bind the envelopes of a whole run."""
