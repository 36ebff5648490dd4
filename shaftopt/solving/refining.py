"""Searches continuous diameters on a grid together with every choice, and then refines them for the best choice."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shaftopt.graph import Node
from shaftopt.graph.model import ROW
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.designs import Points, evaluate
from shaftopt.search.problem import CASE, Discrete, Options, Solution
from shaftopt.search.task import EARLY, IN_TIME
from shaftopt.solving.problem import as_problem
from shaftopt.study.reading import Study

_Search = Callable[[Study, Options], Solution]
_ON_GRID = 0.9  # of a time limit


def search_from_grid(study: Study, options: Options, search: _Search) -> Solution:
    """Other bearings might do a little better between the grid's sizes, so nothing is proved."""
    draft, coarse = study.draft, _on_grid(study, options.within(_ON_GRID * options.time_left), search)
    method = f"Searched every choice with {listed(list(draft.trial_sizes))} on a grid of 0.5 mm (1 to 5 mm above 50 mm)"
    if coarse.timed_out or coarse.interrupted:
        method += f" until the search {EARLY if coarse.interrupted else IN_TIME}"
    coarse = replace(coarse, bounds=dict.fromkeys(coarse.bounds, -np.inf))  # sizes off the grid may pass its bound
    is_whole = not (coarse.interrupted or coarse.lost or coarse.unbounded)
    if len(study.goals) > 1 or not is_whole:
        return replace(coarse, proof="heuristic", method=f"{method}. Sizes between those may do a little better.")
    chosen = {name: column for name, column in coarse.points.items() if name not in draft.trial_sizes}
    fine = search(_with_choices(study, chosen), replace(options, method="auto", runners_up=0))
    points = coarse.points if fine.interrupted or fine.lost else _better(study, coarse.points, chosen | fine.points)
    refined = replace(coarse, points=points, unbounded=fine.unbounded, interrupted=fine.interrupted)
    if fine.interrupted or fine.lost or fine.timed_out:
        method += f", and was refining those when it {IN_TIME if fine.timed_out else EARLY}."
        bounds = dict.fromkeys(points[CASE].tolist(), -np.inf)
        return replace(refined, proof="heuristic", method=method, bounds=bounds, timed_out=fine.timed_out)
    method += ", and then refined those for the best choice"
    if coarse.timed_out:
        return replace(refined, method=f"{method}.")
    return replace(refined, proof="local", method=f"{method}, which gives a local optimum.", bounds={})


def _on_grid(study: Study, options: Options, search: _Search) -> Solution:
    draft, model, indices = study.draft, study.draft.model.copy(), {}
    variables = {name: one for name, one in draft.variables.items() if name not in draft.trial_sizes}
    for name, sizes in draft.trial_sizes.items():
        node = model.nodes[name]
        indices[name] = index = model.put(Node(node.key.derived("choice", NUMBER), None, place=node.place))
        model.replace(replace(node, function=sizes.__getitem__, inputs=(index,)))
        variables[index] = Discrete(index, len(sizes), ordered=True)
    found = search(replace(study, draft=replace(draft, model=model, variables=variables, trial_sizes={})), options)

    def in_sizes(points: Points) -> Points:
        sizes = {name: draft.trial_sizes[name][points[index]] for name, index in indices.items()}
        return {name: column for name, column in points.items() if name not in indices.values()} | sizes

    return replace(found, points=in_sizes(found.points), runners_up=found.runners_up and in_sizes(found.runners_up))


def _with_choices(study: Study, chosen: Points) -> Study:
    """`chosen` has one design for each case."""
    draft, model = study.draft, study.draft.model.copy()
    for name in chosen.keys() - {CASE}:
        model.replace(replace(model.nodes[name], function=chosen[name].__getitem__, inputs=(ROW,)))
    variables = {name: draft.variables[name] for name in draft.trial_sizes}
    return replace(study, draft=replace(draft, model=model, variables=variables, trial_sizes={}))


@np.errstate(all="ignore")
def _better(study: Study, coarse: Points, fine: Points) -> Points:
    """A descent may stop at a notch's kink, and so do worse than the grid."""
    problem = as_problem(study, preferred=False)
    old, new = evaluate(problem, coarse), evaluate(problem, fine)
    gains = new.fits & (~old.fits | (new.objectives <= old.objectives).all(axis=1))
    return {name: np.where(gains, fine[name], column) for name, column in coarse.items()}
