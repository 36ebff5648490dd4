"""A `catalog`, whose `rows` hold `grades` of material or `stock` with `prices`; trade `forms`; standard `keys`.

Rolling `bearings` have their own `bearing_columns` and `bearing_names`.
"""
