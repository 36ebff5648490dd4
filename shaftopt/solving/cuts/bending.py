"""Cuts for one load case of a line: its slopes and deflections by virtual work, and its moments.

A resultant of two planes is no sum, but its projection on any direction is one, and is never larger. Each cut takes the
direction and the place that are worst in the given design. The unknowns are the moments that follow the sections: the
redundant ones, and those of the line's own weight.
"""

import numpy as np

from shaftopt.graph import Key, Model
from shaftopt.mechanics.bending.influence import Influence
from shaftopt.mechanics.sampling import FRACTIONS, SAMPLE_COUNT, running_integral
from shaftopt.search.cuts import Cut, Groups, Unknowns
from shaftopt.solving.cuts.capacity import Capacity
from shaftopt.solving.cuts.steps import SLACK, Steps, boxed, narrowed
from shaftopt.study.language.couplings import Bent, Site


class BendingCuts:
    def __init__(self, model: Model, groups: Groups, line: Bent, narrows: bool) -> None:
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
        per_force, states = _components(influence) if line.gravity else (np.zeros((0, len(lengths) + 1, 1)), ())
        weights = steps.gathered(per_force[:, :-1] * at_start + per_force[:, 1:] * (shears[..., -1] - at_start))

        planes = [plane for plane in (0, 1) if given[plane].any() or (line.gravity and not plane)]
        curves = [(0, state) for state in states]
        curves += [(plane, hat) for plane in planes for hat in influence.hats]
        self.moments = np.zeros((2, 1 + len(curves), *given.shape[1:]))  # planes × (1 + unknowns) × steps × entries
        self.moments[:, 0] = given
        for index, (plane, curve) in enumerate(curves, 1):
            self.moments[plane, index] = curve
        self.unknowns = self._unknowns(weights, planes, narrows) if curves else None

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

    def _unknowns(self, weights: np.ndarray, planes: list[int], narrows: bool) -> Unknowns:
        steps, count = self.steps, len(weights)
        equations = steps.groups.table(count, self.moments.shape[1])
        equations[:, 0] = weights
        equations[np.arange(count), 1 + np.arange(count), 0] = -1
        lows, highs, tables = [weights.min(axis=2).sum(axis=1)], [weights.max(axis=2).sum(axis=1)], [equations]
        heaviest = np.append(1, np.maximum(-lows[0], highs[0]))
        for plane in planes if len(steps.influence.hats) else ():
            tables.append(np.stack([self._work(plane, hat * steps.influence.weights) for hat in steps.influence.hats]))
            # The redundant moments store no more energy than those of the released beam do.
            most = np.tensordot(heaviest, np.abs(self.moments[plane, : count + 1]), 1)[:, None] + np.abs(self.inside)
            energy = np.sum(most**2 / steps.rigidities * steps.influence.weights[:, None], axis=2).max(axis=1).sum()
            reach = steps.reach(energy)
            lows, highs = [*lows, -reach], [*highs, reach]
        equations, low, high = map(np.concatenate, (tables, lows, highs))
        return boxed(equations, *(narrowed(equations, low, high) if narrows else (low, high)))

    def deflection(self, site: Site, most: float, design: np.ndarray) -> Cut:
        segment, samples = self._samples(site)
        matrix = self.steps.influence.of_strains(segment, slopes=site.result == "slope")
        lines = matrix[segment * SAMPLE_COUNT + samples].reshape(len(samples), *self.moments.shape[2:])
        strains = self._moments_of(design) / self.steps.of(self.steps.rigidities, design)
        worst, direction = _worst(np.tensordot(strains, lines, ((1, 2), (1, 2))))
        terms = np.tensordot(direction, [self._work(plane, lines[worst]) for plane in (0, 1)], 1) / most
        terms[0, 0] -= 1 + SLACK
        return Cut(terms, self.unknowns)

    def moment(self, site: Site, capacity: Capacity, design: np.ndarray) -> Cut:
        segment, samples = self._samples(site)
        worst, direction = _worst(moments := self._moments_of(design)[:, segment, samples])
        terms = self.steps.groups.table(self.moments.shape[1])
        terms[:, 0] = (direction @ self.moments[:, :, segment, samples[worst]])[:, None]
        terms[0, self.steps.homes[segment]] += direction[0] * self.inside[segment, :, samples[worst]]
        return capacity.cut(terms, self.unknowns, np.hypot(*moments[:, worst]))

    def _samples(self, site: Site) -> tuple[int, np.ndarray]:
        if site.along:
            return site.at, np.arange(SAMPLE_COUNT)
        last = site.before or site.at == len(self.steps.homes)
        return site.at - last, np.array([(SAMPLE_COUNT - 1) * last])

    def _moments_of(self, design: np.ndarray) -> np.ndarray:
        """Planes × steps × entries."""
        moments = np.tensordot(np.append(1, self.unknowns.solve(design) if self.unknowns else []), self.moments, (0, 1))
        moments[0] += self.steps.of(self.inside, design)
        return moments

    def _work(self, plane: int, line: np.ndarray) -> np.ndarray:
        """The terms of the sum of line × strain over every entry."""
        terms = self.steps.work(self.moments[plane], (line / self.steps.influence.weights)[None])[0]
        if not plane:
            terms[0] += self.steps.gathered(np.sum(line[:, None] * self.inside / self.steps.rigidities, axis=2))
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


def _worst(values: np.ndarray) -> tuple[int, np.ndarray]:
    """Of planes × places: the place with the largest resultant, and its direction there."""
    sizes = np.hypot(*values)
    return int(sizes.argmax()), values[:, sizes.argmax()] / (sizes.max() or 1)
