"""Serves whoever keeps a project: starts it, copies clauses, describes and checks it."""
