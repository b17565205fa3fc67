"""Identifiers for people to read (Yee 1.1): a work's creator and title, and its qualifiers."""
