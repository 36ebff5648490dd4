"""Rolling bearings.

Each `bearing` takes its figures from a catalog or from the study, and `seats` ties its bore to the shaft. `life` rates
it, `ranges` warns where the rating does not hold, and `analysis` gathers them.
"""
