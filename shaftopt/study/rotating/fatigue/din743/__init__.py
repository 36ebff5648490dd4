"""Fatigue and yield by DIN 743, parts 1 to 3.

`steels` gives each shaft its strengths at the size of its blank, by its place among the steel `groups`. `effects`
gives a notch its factors at a `spot`, under the names in `symbols`. The two safeties follow in `points`, and in `plain`
between the stations. `ranges` keeps a design where the standard holds. `analysis` reads the settings and
sets the guards.
"""

from shaftopt.study.rotating.fatigue.din743.analysis import DIN743, DIN743_KEYS, add_din743
