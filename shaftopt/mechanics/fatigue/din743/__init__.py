"""DIN 743:2012, parts 1 to 3, followed through secondary sources: the standard itself was not read.

`strengths` takes a steel to those of the part, by size and surface, with the factors of `notch_factors`. `safeties`
sets nominal stresses against them.
"""
