"""A tree in other vocabularies: BIBFRAME, LRM, RDA and schema.org."""
