"""A line's steps, as a search's groups see them."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from shaftopt.graph import Array, Model
from shaftopt.mechanics.bending.beam import shears
from shaftopt.mechanics.bending.equilibrium import PIN, Restraint
from shaftopt.mechanics.bending.influence import Influence
from shaftopt.mechanics.sampling import SAMPLE_COUNT
from shaftopt.search.cuts import SLACK, Groups, Unknowns
from shaftopt.study.language.couplings import Beam

_PASSES = 3  # of narrowing unknowns that depend on one another


class Steps:
    """Tables are steps × options × samples, or × the entries of a state."""

    def __init__(self, model: Model, groups: Groups, line: Beam) -> None:
        self.groups, self.value = groups, model.bind(groups.point)
        self.homes = np.array([next(iter(groups.touched(model.depends(key))), 0) for key in line.segments])
        own = [self.value(key) for key in line.segments]
        held = dict.fromkeys(line.bearings, PIN) | {at: self.value(key) for at, key in line.restraints.items()}
        supports = tuple((at, *map(_number, vars(restraint).values())) for at, restraint in held.items())
        self.influence = _influence(tuple(float(segment.length) for segment in own), supports, any(map(shears, own)))

        def table(curves: Iterable[np.ndarray]) -> np.ndarray:
            return np.stack([np.broadcast_to(curve, (groups.width, SAMPLE_COUNT)) for curve in curves])

        bending, shear = table(one.rigidities() for one in own), table(one.shear_rigidities() for one in own)
        self.rigidities = self.influence.joined(bending, shear, stiffnesses=True)
        self.flexibilities = np.ascontiguousarray(1 / self.rigidities.swapaxes(1, 2))
        self.masses = table(segment.masses_per_length() for segment in own)

    def of(self, table: np.ndarray, design: np.ndarray) -> np.ndarray:
        """One design's steps × samples."""
        return table[np.arange(len(self.homes)), design[self.homes]]

    def gathered(self, terms: np.ndarray) -> np.ndarray:
        """Terms that end in steps × options, as those of the groups."""
        groups = np.arange(len(self.groups.names))
        return terms if np.array_equal(self.homes, groups) else (self.homes == groups[:, None]) @ terms

    def work(self, moments: np.ndarray, virtual: np.ndarray) -> np.ndarray:
        """∫ M m / EI of each group, for several states of each. The result is virtual × moments × groups × options."""
        weighted = ((virtual * self.influence.weights)[:, None] * moments).reshape(-1, *moments.shape[1:])
        terms = (weighted.swapaxes(0, 1) @ self.flexibilities).swapaxes(0, 1)
        return self.gathered(terms).reshape(len(virtual), len(moments), -1, self.groups.width)

    def reach(self, energy: float) -> np.ndarray:
        """The most moment at each hinge whose own ∫ M² / EI is within this, however stiff the steps are."""
        hats = self.influence.hats
        stiffest = np.einsum("jis,kis,is->jk", hats, hats, self.influence.weights / self.rigidities.max(axis=1))
        return np.sqrt(energy * np.diag(np.linalg.inv(stiffest)))


def _number(value: Array | None) -> float | None:
    return None if value is None else float(np.ravel(value)[0])


@lru_cache(maxsize=8)
def _influence(lengths: tuple[float, ...], supports: tuple[tuple[Any, ...], ...], shears: bool) -> Influence:
    """It serves every material and every load case."""
    return Influence(lengths, {at: Restraint(*stiffnesses) for at, *stiffnesses in supports}, shears)


def boxed(equations: np.ndarray, low: np.ndarray, high: np.ndarray, private: bool = False) -> Unknowns:
    """With a box that is never quite flat."""
    margin = SLACK * (np.abs(low) + np.abs(high)).max() or SLACK
    return Unknowns(equations, low - margin, high + margin, private)


def narrowed(equations: np.ndarray, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Bounds each unknown by its own equation, where every term of that rises with it.

    The unknown cannot pass the value at which even the least sum is above zero, whatever the others are. Newton's
    method finds that value (Dinkelbach's method).
    """
    box = np.array([low, high], dtype=float)
    for _ in range(1 if len(low) == 1 else _PASSES):
        for index, equation in enumerate(equations):
            slopes, others = equation[1 + index], np.delete(equation[1:], index, axis=0)
            if not (slopes >= 0).all() or not slopes.min(axis=1).sum() > 0:
                continue
            centre, radius = np.delete([box.mean(axis=0), np.ptp(box, axis=0) / 2], index, axis=1)
            middle, spread = equation[0] + np.tensordot(centre, others, 1), np.tensordot(radius, np.abs(others), 1)
            box[0, index] = max(box[0, index], -_highest_root(-middle - spread, slopes))
            box[1, index] = min(box[1, index], _highest_root(middle - spread, slopes))
    return box[0], box[1]


def _highest_root(constants: np.ndarray, slopes: np.ndarray) -> float:
    """The highest root of Σ (constant + slope p) over every choice of one option in each group."""
    groups, choice, root = np.arange(len(slopes)), constants.argmin(axis=1), -np.inf
    while (higher := -constants[groups, choice].sum() / slopes[groups, choice].sum()) > root:
        root, choice = higher, (constants + higher * slopes).argmin(axis=1)
    return root if np.isfinite(root) else np.inf
