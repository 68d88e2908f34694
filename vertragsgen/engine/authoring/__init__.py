"""For whoever keeps a project: starting it, copying clauses, overviews, and its check."""
