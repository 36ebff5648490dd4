"""Rolling bearings.

Each `bearing` takes its figures from a catalog or from the study. `shafts` finds its seat, `seats` ties its bore to
that, and `grid` gives the other diameters sizes to try. `life` rates it, `ranges` warns where the rating does not hold,
and `analysis` gathers them. `service_life` is the life over a duty or a log.
"""
