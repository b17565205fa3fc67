"""Titles: how they are compared, and how headings and notes give them."""
