"""Compiles a study to a `Problem` and solves it into an `Answer`."""
