"""A node as tables of its own options, about the centre of its box.

With p = centre + δ × radius, a cut or an equation is the sum over the groups of (row + δ · slopes).
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.relaxation import ranges
from shaftopt.search.coupled.space import Pairs
from shaftopt.search.cuts import Cut, Unknowns

_DESCENTS = 2  # rounds of coordinate descent
_ROUNDING = 1e-13  # of a term, since an equation has no slack of its own


@dataclass
class Linearised:
    """Its tables hold only the options that were alive, and a short group repeats its first."""

    index: np.ndarray  # groups × options: each one's place in the space
    alive: np.ndarray
    pairs: Pairs
    goals: list[np.ndarray]
    blocks: dict[Unknowns, slice]  # where each set lies among all the unknowns
    centre: np.ndarray
    radius: np.ndarray
    ends: np.ndarray  # 2 × unknowns × groups × options: the least and the most δ that each option allows
    rows: np.ndarray  # each is at most zero: plain sums, cuts, the equations, and their negatives
    slopes: np.ndarray  # of the last rows: rows × unknowns × groups × options
    pressures: np.ndarray  # by unknown: the most that its range moves a load, as a share of the reference's capacity
    cuts: list[Cut]  # of the rows before the equations

    def design(self, choices: np.ndarray) -> np.ndarray:
        return self.index[np.arange(len(self.index)), choices]

    @property
    def cut_rows(self) -> dict[int, Cut]:
        return dict(enumerate(self.cuts, len(self.rows) - 2 * len(self.centre) - len(self.cuts)))

    def own(self, table: np.ndarray) -> np.ndarray:
        """Of a table of the space."""
        return np.take_along_axis(table, self.index, 1)

    def with_rows(self, plain: list[np.ndarray]) -> "Linearised":
        """These come first."""
        return replace(self, rows=np.concatenate([*plain, self.rows])) if plain else self

    def least(self, slopes: np.ndarray, unknowns: np.ndarray | slice = slice(None)) -> np.ndarray:
        """The least of δ · slopes for each option."""
        return np.minimum(slopes * self.ends[0, unknowns], slopes * self.ends[1, unknowns]).sum(axis=-3)

    @cached_property
    def intervals(self) -> np.ndarray:
        """Plain rows, in which each term takes its most favourable δ. Their errors are of first order in the radii."""
        rows = self.rows.copy()
        rows[len(rows) - len(self.slopes) :] += self.least(self.slopes)
        return rows

    def effects(self, reference: np.ndarray) -> np.ndarray:
        """For each unknown, the most that its range moves a cut or a capacity, as a share of the limit."""
        slopes = self.slopes[: len(self.slopes) - 2 * len(self.centre)]
        return np.maximum(np.vecdot(np.abs(slopes), reference).sum(axis=2).max(axis=0, initial=0), self.pressures)

    def sides(self, reference: np.ndarray) -> np.ndarray:
        """Plain rows that are at most δ - 1, and then -δ - 1."""
        count = len(self.centre)
        rows, slopes = np.zeros((2 * count, *self.rows.shape[1:])), np.zeros((2 * count, *self.slopes.shape[1:]))
        rows[:, 0], slopes[:, :, 0] = -1, np.vstack([np.eye(count), -np.eye(count)])[..., None]
        rows, slopes = self._eliminated(rows, slopes, np.arange(count), reference)
        return rows + self.least(slopes)

    def adjoints(self, reference: np.ndarray) -> np.ndarray:
        """Plain rows that are at most each cut."""
        cuts = len(self.slopes) - 2 * len(self.centre)
        rows = self.rows[len(self.rows) - len(self.slopes) :][:cuts]
        rows, slopes = self._eliminated(rows, self.slopes[:cuts], np.arange(len(self.centre)), reference)
        return rows + self.least(slopes)

    def freed(self, unknowns: np.ndarray, reference: np.ndarray) -> "Linearised":
        """The same conditions, with small slopes for these unknowns. Their equations are left as zeros."""
        plain = len(self.rows) - len(self.slopes)
        rows, slopes = self._eliminated(self.rows[plain:], self.slopes, unknowns, reference)
        for own in (unknowns - len(self.centre), unknowns - 2 * len(self.centre)):
            rows[own] = slopes[own] = 0
        return replace(self, rows=np.concatenate([self.rows[:plain], rows]), slopes=slopes)

    def without(self, unknowns: np.ndarray) -> "Linearised":
        """Looser rows, in which each term takes the most favourable δ of these unknowns."""
        rows, kept = self.rows.copy(), np.delete(np.arange(len(self.centre)), unknowns)
        rows[len(rows) - len(self.slopes) :] += self.least(self.slopes[:, unknowns], unknowns)
        centre, radius, ends, slopes = self.centre[kept], self.radius[kept], self.ends[:, kept], self.slopes[:, kept]
        return replace(self, centre=centre, radius=radius, ends=ends, rows=rows, slopes=slopes)

    def _eliminated(
        self, rows: np.ndarray, slopes: np.ndarray, unknowns: np.ndarray, reference: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Adds the multiples of their equations that free each row of these unknowns at the reference, a mixture.

        Their slopes are then each term's departure from the reference. To charge those, as in McCormick's envelope, is
        an error of second order.
        """
        own = unknowns - 2 * len(self.centre)
        jacobian, gradients = (np.vecdot(one, reference).sum(axis=2)[:, unknowns] for one in (self.slopes[own], slopes))
        shares = np.linalg.solve(jacobian.T, gradients.T).T
        rows, slopes = (
            one - (shares @ of[own].reshape(len(own), -1)).reshape(one.shape)
            for one, of in ((rows, self.rows), (slopes, self.slopes))
        )
        usual = np.vecdot(slopes[:, unknowns], reference)
        usual[..., 0] -= usual.sum(axis=2)  # what rounding left
        slopes[:, unknowns] -= usual[..., None]
        return rows, slopes


def linearise(node: Node) -> Linearised:
    space, counts = node.space, node.alive.sum(axis=1)
    alive = np.arange(counts.max()) < counts[:, None]
    index = np.argsort(~node.alive, axis=1, kind="stable")[:, : counts.max()]
    index = np.where(alive, index, index[:, :1])
    flat = index + node.alive.shape[1] * np.arange(len(index))[:, None]

    def own(table: np.ndarray) -> np.ndarray:
        return table.reshape(*table.shape[:-2], node.alive.size).take(flat, axis=-1)

    stops = np.cumsum([len(one.low) for one in node.boxes], dtype=int).tolist()
    blocks = {one: slice(stop - len(one.low), stop) for one, stop in zip(node.boxes, stops, strict=True)}
    low, high = np.concatenate([np.zeros((2, 0)), *node.boxes.values()], axis=1)
    centre, radius = (low + high) / 2, (high - low) / 2
    pairs = {group: held[index[group]][:, index[group + 1]] for group, held in space.pairs.items()}
    ends = np.ones((2, len(centre), *index.shape))
    ends[0], pressures = -1, np.zeros(len(centre))
    for capacities in filter(node.follows, node.conditions.capacities):
        block = blocks[capacities.unknowns] if capacities.unknowns else slice(0)
        ranges.narrow(capacities, centre[block], radius[block], index, ends[:, block], alive, pairs)
        pressed = ranges.pressures(capacities, centre[block], radius[block], node.reference.argmax(axis=1))
        pressures[block] = np.maximum(pressures[block], pressed)
    if node.conditions.capacities:
        alive &= (ends[0] <= ends[1]).all(axis=0)

    plain, cuts = [cut for cut in node.cuts if not cut.unknowns], [cut for cut in node.cuts if cut.unknowns]
    tables = [(own(cut.terms), blocks[cut.unknowns]) for cut in cuts if cut.unknowns]
    for cut in [cut for cut in cuts if cut.is_private]:
        assert cut.unknowns
        tangents = _tangents(own(cut.terms)[0], own(cut.unknowns.equations), *node.boxes[cut.unknowns])
        tables.append((tangents, blocks[cut.unknowns]))
        cuts.append(cut)
    height = len(tables) + 2 * len(centre)
    rows, slopes = np.empty((height, *index.shape)), np.zeros((height, len(centre), *index.shape))
    for row, (terms, block) in enumerate(tables):
        rows[row], slopes[row, block] = terms[0], terms[1:]
    for one, block in blocks.items():
        terms = own(one.equations)
        for start, signed in ((len(tables), terms), (len(tables) + len(centre), -terms)):
            rows[start:][block], slopes[start:][block, block] = signed[:, 0], signed[:, 1:]
    rows += np.einsum("rkgo,k->rgo", slopes, centre)
    slopes *= radius[:, None, None]
    rows -= _ROUNDING * np.abs(rows)
    rows = np.concatenate([own(space.sums), *(own(cut.terms) for cut in plain), rows])
    goals = list(map(own, space.goals))
    return Linearised(index, alive, pairs, goals, blocks, centre, radius, ends, rows, slopes, pressures, plain + cuts)


def _tangents(constants: np.ndarray, equations: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """A cut with private unknowns is also a sum of squares.

    This is each term's tangent near where it is least in the box. It keeps the terms from going negative in a wide
    box, which the cut's own form does not.
    """
    linear, matrix = equations[:, 0], equations[:, 1:]
    at = np.ones_like(linear) * ((low + high) / 2)[:, None, None]
    for unknown in list(range(len(low))) * (1 if len(low) == 1 else _DESCENTS):
        gradient, bend = linear[unknown] + np.sum(matrix[unknown] * at, axis=0), matrix[unknown, unknown]
        at[unknown] = np.clip(at[unknown] - gradient / np.where(bend > 0, bend, 1), low[unknown], high[unknown])
    pull = np.sum(matrix * at, axis=1)
    return np.concatenate([(constants - np.sum(pull * at, axis=0))[None], 2 * (linear + pull)])
