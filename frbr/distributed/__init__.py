"""A first load's stages on Dask, for `frbr convert`."""

# What other packages may import.
__all__ = [
    "converting",
    "output",
]
