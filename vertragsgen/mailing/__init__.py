"""Batch runs: from a customer list to contracts, print files and e-mail drafts."""
