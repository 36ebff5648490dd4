"""An `Answer` as terminal text, table file, plot or calculation report."""
