"""The tables of mapping/ that describing reads."""
