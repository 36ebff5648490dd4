"""Optimisers over a `Problem`. Nothing here knows of shafts."""
