"""Which work a record describes, and which others it names."""
