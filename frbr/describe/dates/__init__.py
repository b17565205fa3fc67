"""The dates that one record gives, each at its level."""
