"""Persons and bodies: their names, and what they did."""
