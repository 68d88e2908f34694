"""German heat-supply contracts as DOCX and PDF."""
