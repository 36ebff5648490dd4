"""A study in which the strength band of each blank is chosen, and no longer follows the largest step.

Once the band is chosen, each step need only lie within it or below, so the steps are independent again. Where the
strength follows the blank's diameter itself, each size that a step can have is a band of its own.
"""

from dataclasses import replace
from functools import partial
from math import prod

import numpy as np

from shaftopt.graph import Key, Model, Node
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.problem import CASE, Discrete, Limit
from shaftopt.study.language.couplings import Blank
from shaftopt.study.language.draft import Draft, Requirement
from shaftopt.study.parts.bands import SizedBlank
from shaftopt.study.reading import Study

_MOST_SIZES = 10**6
_ROUNDING = 1e-13  # sizes closer than this share are one


def with_open_bands(study: Study) -> tuple[Study, list[Requirement], list[Limit]]:
    """A copy with a model of its own; what keeps the steps from passing their band; and what has one reach it."""
    draft, model = study.draft, study.draft.model.copy()
    blanks = [
        blank
        for blank in draft.blanks
        if len({model.depends(size).intersection(draft.variables) for size in blank.sizes} - {frozenset()}) > 1
    ]
    sized, blanks = [one for one in blanks if type(one) is SizedBlank], [one for one in blanks if type(one) is Blank]
    for blank in blanks:
        model.replace(Node(blank.band, None))
    bands = {one.name: one for one in draft.regimes if any(one.name == blank.band for blank in blanks)}
    required = [one for one in draft.requirements if one.regime in bands and one.sense == "max"]
    for blank in sized:
        tops = _tops(draft, blank)
        if len(tops) == 1:
            model.replace(Node(blank.band, partial(np.float64, tops[0])))
        elif len(tops):
            index = model.put(Node(blank.band.derived("band", NUMBER), None))
            model.replace(Node(blank.band, tops.__getitem__, (index,)))
            least = model.add(
                index.derived("min"), np.append(-np.inf, tops[:-1] * (1 + _ROUNDING / 2)).__getitem__, index
            )
            bands[index] = Discrete(index, len(tops), ordered=True)
            required += [Requirement(size, "max", blank.band, "", "", "", index) for size in blank.sizes]
            blanks.append(Blank(index, blank.sizes, least))
    opened = replace(study, draft=replace(draft, model=model, variables=draft.variables | bands))
    return opened, required, [_is_reached(model, blank) for blank in blanks]


def _tops(draft: Draft, blank: Blank) -> np.ndarray:
    """The diameters that the blank can have, with one for all that leave its strength alone. None, if too many."""
    own = [_values(draft, key) for key in (blank.least, *blank.sizes)]
    if not all(map(len, own)):
        return np.empty(0)
    sizes = np.unique(np.concatenate(own[1:]))
    sizes = sizes[sizes >= max(one[0] for one in own[1:])]
    sizes = sizes[np.append(sizes[1:] > sizes[:-1] * (1 + _ROUNDING), True)]
    return sizes[max(np.count_nonzero(sizes <= own[0][0]) - 1, 0) :]


def _values(draft: Draft, key: Key) -> np.ndarray:
    """Every one that it can take, in order. None, if they are too many to list."""
    counts = {name: one.size for name, one in draft.variables.items() if isinstance(one, Discrete)} | {
        CASE: draft.cases
    }
    names = sorted(draft.model.depends(key))
    if prod(counts[name] for name in names) > _MOST_SIZES:
        return np.empty(0)
    axes = np.ix_(*(np.arange(counts[name]) for name in names))
    values = np.unique(draft.model.bind(dict(zip(names, axes, strict=True)))(key))
    return values[np.isfinite(values)]


def _is_reached(model: Model, blank: Blank) -> Limit:
    """Some step lies in the band. Without this, a grade that is stronger in a larger size would be flattered."""
    terms = [
        model.add(blank.band.derived(f"short {index}"), lambda size, least: 1.0 * (size < least), size, blank.least)
        for index, size in enumerate(blank.sizes)
    ]
    key, rows = model.total(blank.band.derived("short"), terms), (tuple((1.0, term) for term in terms),)
    return Limit(key, "max", model.number(len(terms) - 0.5), True, rows)
