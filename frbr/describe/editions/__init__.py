"""What tells one expression, manifestation or copy from another."""
