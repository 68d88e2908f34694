"""What users hand in: files, YAML, and the validated order and project settings."""
