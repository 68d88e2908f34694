"""What one recipient gets: cover letter, envelope and e-mail."""
