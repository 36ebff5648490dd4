"""Conditions for one load case of a line: its slopes and deflections by virtual work, and its moments.

Each is a vector with a component in each plane. The unknowns are the moments that follow the sections: the redundant
ones, and those of the line's own weight.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np

from shaftopt.graph import Key, Model
from shaftopt.mechanics.bending.influence import Influence
from shaftopt.mechanics.sampling import FRACTIONS, SAMPLE_COUNT, running_integral
from shaftopt.search.cuts import Capacities, Cones, Groups, Sums, Unknowns
from shaftopt.solving.cuts.capacity import Capacity
from shaftopt.solving.cuts.steps import Steps, boxed, narrowed
from shaftopt.study.language.couplings import Bent, Site

_MOST_TERMS = 2**22  # in a table of deflections, beyond which it takes fewer places along each step


class BendingCuts:
    def __init__(self, model: Model, groups: Groups, line: Bent) -> None:
        self.steps = steps = Steps(model, groups, line)
        influence, lengths = steps.influence, np.array(steps.influence.lengths)
        given = np.stack(
            [self._given(*loads) for loads in zip(line.forces, line.couples, line.per_length, strict=True)]
        )
        # A step's weight acts as a force at each of its ends, and as a moment within it that is zero at both.
        shears = running_integral(line.gravity * steps.masses, lengths[:, None])
        own = running_integral(shears, lengths[:, None])
        at_start = own[..., -1] / lengths[:, None]
        self.inside = influence.joined(own - own[..., -1:] * FRACTIONS, shears - at_start[..., None])
        self.end_shears = (shears - at_start[..., None])[..., [0, -1]]
        self.forces = [{at: float(steps.value(key)) for at, key in plane.items()} for plane in line.forces]
        per_force, states = _components(influence) if line.gravity else (np.zeros((0, len(lengths) + 1, 1)), ())
        weights = steps.gathered(per_force[:, :-1] * at_start + per_force[:, 1:] * (shears[..., -1] - at_start))

        planes = [plane for plane in (0, 1) if given[plane].any() or (line.gravity and not plane)]
        curves = [(0, state) for state in states]
        curves += [(plane, hat) for plane in planes for hat in influence.hats]
        self.moments = np.zeros((2, 1 + len(curves), *given.shape[1:]))  # planes × (1 + unknowns) × steps × entries
        self.moments[:, 0] = given
        for index, (plane, curve) in enumerate(curves, 1):
            self.moments[plane, index] = curve
        self.planes, self.is_loaded = planes or [0], bool(line.gravity or any(line.per_length))
        self.unknowns = self._unknowns(weights, planes) if curves else None
        self._tables = cache(self._table)

    def _given(self, forces: dict[int, Key], couples: dict[int, Key], per_length: dict[int, Key]) -> np.ndarray:
        """The released beam's state under the loads of one plane."""
        influence, value = self.steps.influence, self.steps.value
        state = np.zeros(influence.weights.shape)
        for station, key in forces.items():
            state += float(value(key)) * influence.of_forces[station]
        for station, key in couples.items():
            state += float(value(key)) * influence.of_couples[station]
        if per_length:
            even = [float(value(per_length[step])) if step in per_length else 0 for step in range(len(state))]
            state += (influence.of_loads @ np.repeat(even, SAMPLE_COUNT)).reshape(state.shape)
        return state

    def _unknowns(self, weights: np.ndarray, planes: list[int]) -> Unknowns:
        steps, count = self.steps, len(weights)
        equations = steps.groups.table(count, self.moments.shape[1])
        equations[:, 0] = weights
        equations[np.arange(count), 1 + np.arange(count), 0] = -1
        lows, highs, tables = [weights.min(axis=2).sum(axis=1)], [weights.max(axis=2).sum(axis=1)], [equations]
        heaviest = np.append(1, np.maximum(-lows[0], highs[0]))
        for plane in planes if len(steps.influence.hats) else ():
            tables.append(self._work(plane, steps.influence.hats))
            # The redundant moments store no more energy than those of the released beam do.
            most = np.tensordot(heaviest, np.abs(self.moments[plane, : count + 1]), 1)[:, None] + np.abs(self.inside)
            energy = np.sum(most**2 / steps.rigidities * steps.influence.weights[:, None], axis=2).max(axis=1).sum()
            reach = steps.reach(energy)
            lows, highs = [*lows, -reach], [*highs, reach]
        equations, low, high = map(np.concatenate, (tables, lows, highs))
        return boxed(equations, *narrowed(equations, low, high))

    def deflections(self, limits: Mapping[Site, float]) -> Cones:
        """Of slopes too."""
        sites = tuple(sorted(limits, key=lambda site: (site.result, site.at, site.along)))
        sums, counts = self._tables(sites)
        return Cones(sums, np.repeat([limits[site] for site in sites], counts), self.unknowns)

    def _table(self, sites: tuple[Site, ...]) -> tuple[Sums, list[int]]:
        influence, groups = self.steps.influence, self.steps.groups
        size = len(sites) * SAMPLE_COUNT * len(self.planes) * self.moments.shape[1] * len(groups.names) * groups.width
        stride = next((stride for stride in (1, 2, 4) if size <= stride * _MOST_TERMS), 8)
        lines = []
        for site in sites:
            segment, samples = self._samples(site, stride)
            lines.append(influence.of_strains(segment, site.result == "slope")[segment * SAMPLE_COUNT + samples])
        virtual = np.concatenate(lines).reshape(-1, *influence.weights.shape) / np.where(
            influence.weights, influence.weights, 1
        )
        return Sums(np.stack([self._work(plane, virtual) for plane in self.planes], axis=1)), list(map(len, lines))

    def capacities(self, limits: list[tuple[Site, Capacity]]) -> Capacities:
        tightest: dict[tuple[Site, int, int, int], np.ndarray] = {}
        for site, (group, most) in limits:
            # Between its ends, a step's moment is larger only where the step is loaded.
            between = self.is_loaded and site.along and group == self.steps.homes[site.at]
            segment, samples = self._samples(site, 2 if between else SAMPLE_COUNT - 1)
            places = [(site, 0)] if site.result == "force" else [(Site("moment", segment), one) for one in samples]
            for place in ((own, sample, group, most.ndim) for own, sample in places):
                tightest[place] = np.minimum(tightest.get(place, most), most)
        loads, owns, slacks = zip(*(self._load(site, sample) for site, sample, *_ in tightest), strict=True)
        own = np.zeros((len(self.planes), len(owns), self.steps.groups.width))
        own[0] = [np.broadcast_to(one, own.shape[2]) for one in owns]
        tables = [np.where(most < 0, most, most + slack) for most, slack in zip(tightest.values(), slacks, strict=True)]
        most = np.array([table.max(axis=1) if table.ndim == 2 else table for table in tables])
        pairs = {place: table for place, table in enumerate(tables) if table.ndim == 2}
        groups = np.array([group for *_, group, _ in tightest])
        return Capacities(groups, np.stack(loads, axis=1)[self.planes], own, most, self.unknowns, pairs)

    def _load(self, site: Site, sample: int) -> tuple[np.ndarray, np.ndarray | float, float]:
        """A moment or a reaction: planes × (1 + unknowns); what the steps' own weight adds; and to within how much."""
        if site.result == "moment":
            return self.moments[:, :, site.at, sample], self.inside[site.at, :, sample], 0.0
        # A reaction is the jump in shear, less the force that is put on there. These moments are parabolas at most.
        load, weights, lengths = np.zeros(self.moments.shape[:2]), np.zeros(2), self.steps.influence.lengths
        load[:, 0] = [-plane.get(site.at, 0) for plane in self.forces]
        for step, end, sign, slopes in ((site.at, 0, 1, [-3, 4, -1]), (site.at - 1, 1, -1, [1, -4, 3])):
            if 0 <= step < len(lengths):
                if not lengths[step]:
                    return 0 * load, 0.0, 0.0
                load += sign * self.moments[:, :, step, : SAMPLE_COUNT : SAMPLE_COUNT // 2] @ slopes / lengths[step]
                weights += np.percentile(sign * self.end_shears[step, :, end], [0, 100])
        return load, float(weights.mean()), float(np.ptp(weights) / 2)

    def _samples(self, site: Site, stride: int) -> tuple[int, np.ndarray]:
        if site.along:
            return site.at, np.arange(0, SAMPLE_COUNT, stride)
        last = site.before or site.at == len(self.steps.homes)
        return site.at - last, np.array([(SAMPLE_COUNT - 1) * last])

    def _work(self, plane: int, virtual: np.ndarray) -> np.ndarray:
        """The terms of the work that the strains do on each of several states."""
        steps = self.steps
        terms = steps.work(self.moments[plane], virtual)
        if not plane and self.is_loaded:
            weighted = (virtual * steps.influence.weights).swapaxes(0, 1)
            terms[:, 0] += steps.gathered((weighted @ (self.inside / steps.rigidities).swapaxes(1, 2)).swapaxes(0, 1))
        return terms


def _components(influence: Influence) -> tuple[np.ndarray, np.ndarray]:
    """A few states that add up to that under any forces at the stations, and how much of each a unit force gives.

    The moments at neighbouring stations rise and fall together, so these are their principal components.
    """
    states, lengths = influence.of_forces, np.array(influence.lengths)
    tilt_held = [at for at, one in influence.held.items() if at and one.tilt_stiffness is not None]
    measures = np.vstack(
        [
            states[:, :, 0].T,
            *(states[:, at - 1, SAMPLE_COUNT - 1] for at in tilt_held),
            *(states[:, *entry] * lengths.mean() for entry in influence.soft.values()),
        ]
    )
    axes, sizes, _ = np.linalg.svd(measures, full_matrices=False)
    measures = axes[:, sizes > 1e-11 * lengths.sum()].T @ measures
    per_force = np.linalg.svd((measures[:, :-1] + measures[:, 1:]) * lengths)[0].T @ measures
    return per_force[..., None], np.tensordot(np.linalg.pinv(per_force).T, states, 1)
