"""Builds rows side by side, in threads, processes or any executor."""
