"""The size of things before any search, from shafts of one diameter throughout."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Node
from shaftopt.search.problem import CASE, Continuous, Discrete, meets
from shaftopt.study.driveline.rolling import RANK
from shaftopt.study.language.glossary import DIAMETER, MASS
from shaftopt.study.reading import Study
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH
from shaftopt.tasks.layout.seats import Stretch
from shaftopt.tasks.layout.sizes import SAME

_TRIED = np.geomspace(0.006, 0.6, 40)
_MOST_SAMPLES = 64  # of the other open values and the rows of a sweep


class Estimate(NamedTuple):
    diameter: float  # the least that meets every limit which a thicker shaft meets
    point: dict[str, np.ndarray]  # the values besides diameters and bearings that made that shaft lightest


def size_choices(study: Study, along: Sequence[Stretch]) -> dict[str, np.ndarray]:
    """By variable, the diameters that a step can take."""
    draft, found = study.draft, {}
    for key in (DIAMETER.of(one.name) for one in along):
        variable = draft.variables.get(name := key.derived("choice"))
        if isinstance(variable, Discrete) and draft.model.depends(key) == {name}:
            found[str(name)] = draft.model.bind({name: np.arange(variable.size)})(key)
    return found


@np.errstate(all="ignore")
def estimate(study: Study, along: Sequence[Stretch]) -> Estimate:
    draft, model, sizes = study.draft, study.draft.model, size_choices(study, along)
    others = samples(study, sizes)
    point = {name: values[:, None] for name, values in others.items()}
    point |= {name: np.abs(np.log(own / _TRIED[:, None])).argmin(axis=1) for name, own in sizes.items()}
    point |= {name: np.full(1, one.size - 1) for name, one in ranks(study).items()}
    value, shape = model.bind(point), (len(others[CASE]), len(_TRIED))
    limits = [(one.key, one.sense, one.bound) for one in draft.checks if one.sense != "equal"]
    limits = [limit for limit in limits if limit[0].quantity != KEY_LENGTH]  # a key fits only some sizes
    met = np.array([np.broadcast_to(meets(value(key), sense, value(bound)), shape) for key, sense, bound in limits])
    least, unmet = met.argmax(axis=2).max(axis=0), (~met.any(axis=2)).sum(axis=0)
    for one in draft.preferences:
        unmet = unmet + ~np.broadcast_to(meets(value(one.key), one.sense, value(one.bound)), shape)[:, 0]
    masses = np.broadcast_to(value(MASS.of()) if model.has(MASS.of()) else _TRIED, shape)
    best = np.lexsort((masses[np.arange(len(least)), least], unmet))[0]
    diameter = _TRIED[least[unmet == unmet[best]].max() if draft.cases > 1 else least[best]]
    return Estimate(float(diameter), {name: values[best] for name, values in others.items()})


def ranks(study: Study) -> dict[str, Discrete]:
    nodes, variables = study.draft.model.nodes, study.draft.variables
    return {name: one for name, one in variables.items() if isinstance(one, Discrete) and nodes[name].quantity == RANK}


def samples(study: Study, sizes: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Of whatever else a design follows, each from one end of its range to the other."""
    draft = study.draft
    every: dict[str, np.ndarray] = {CASE: np.arange(draft.cases)}
    for name, one in draft.variables.items():
        if isinstance(one, Continuous):
            low, high = (
                one.low or min(one.scale, one.high or np.inf) / 10,
                one.high or 10 * max(one.scale, one.low or 0),
            )
            every[name] = np.linspace(low, high, _MOST_SAMPLES)
        elif name not in sizes and name not in ranks(study) and draft.model.nodes[name].place != "mount":
            every[name] = np.arange(one.size)
    count = min(max(map(len, every.values())), _MOST_SAMPLES)
    return {name: own[np.linspace(0, len(own) - 1, count).round().astype(int)] for name, own in every.items()}


def keep_within(study: Study, along: Sequence[Stretch], largest: float) -> None:
    """Leaves out the larger sizes of every step but a pinned seat."""
    for name, sizes in size_choices(study, [one for one in along if not (one.mount and one.mount.is_pinned)]).items():
        study.draft.variables[name] = Discrete(name, max(int(np.sum(sizes <= largest + SAME)), 1), ordered=True)


def hold(study: Study, point: Mapping[str, np.ndarray]) -> None:
    """Gives these open values of a study one value each."""
    draft = study.draft
    for name in point.keys() & draft.variables.keys():
        del draft.variables[name]
        draft.model.replace(Node(draft.model.nodes[name].key, np.array(point[name]).copy))
    draft.preferences.clear()
