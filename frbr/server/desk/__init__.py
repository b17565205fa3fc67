"""The cataloguer's desk, which `frbr curate` adds to the catalog's pages."""
