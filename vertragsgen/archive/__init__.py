"""The archive of signed contracts."""
