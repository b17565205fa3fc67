"""The parts of a work's tree: its identifier, dates, links and labels. `work_trees` puts them together."""
