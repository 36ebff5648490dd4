"""Cuts for a least critical speed, from the first mode of one design."""

import numpy as np

from shaftopt.graph import Model
from shaftopt.mechanics.vibration import rayleigh
from shaftopt.search.cuts import SLACK, Cut, Groups
from shaftopt.solving.cuts.steps import Steps, boxed, narrowed
from shaftopt.study.language.couplings import Whirling


class WhirlCuts:
    def __init__(self, model: Model, groups: Groups, line: Whirling) -> None:
        self.steps = Steps(model, groups, line)
        self.disks = {station: float(self.steps.value(key)) for station, key in line.masses.items()}

    def __call__(self, speed: float, design: np.ndarray) -> list[Cut]:
        steps, speed = self.steps, speed * (1 - SLACK)
        rigidities, masses = steps.of(steps.rigidities, design), steps.of(steps.masses, design)
        mode = rayleigh.first_mode(steps.influence, rigidities, masses, self.disks)
        if not np.isfinite(mode.moments).all():
            return []
        inertia = steps.gathered(rayleigh.load_inertia(mode, steps.masses))
        inertia[0] += mode.disk_share
        curves = np.concatenate([mode.moments[None], steps.influence.hats])
        work = speed**2 * steps.work(curves, curves)
        terms = work[0].copy()
        terms[0] -= inertia
        if len(curves) == 1:
            return [Cut(terms, rate=2 * work[0])]
        # The redundant moments depart from the mode's so as to make the strain energy least.
        reach = steps.reach(float(work[0, 0].max(axis=1).sum()) / speed**2)
        by_shape = steps.gathered(rayleigh.shape_shortfall(mode, steps.rigidities, steps.masses, speed))
        by_shape[0] += mode.disk_share
        unknowns = boxed(work[1:], *narrowed(work[1:], -reach, reach), private=True)
        return [Cut(terms, unknowns, 2 * work[0]), Cut(by_shape[None])]
