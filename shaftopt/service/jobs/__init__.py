"""`tasks` reads request `bodies` and solves them; `outputs` and `study_export` make downloads, under their `names`.

The page gets an answer as a `view`, with its `designs`, its `charts` and a `sketch`. Its help is the `reference`, with
some `wording`.
"""
