"""A work's collapsible tree, as a page shows it."""
