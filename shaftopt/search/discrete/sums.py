"""The rows of a separable problem's goals and limits, sorted by group.

The twist of n steps has up to n² rows, but a step enters them in only three ways: added, subtracted or not at all.
Each such way is a kind, and only the kinds are tabulated.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shaftopt.search.cuts import touched
from shaftopt.search.problem import Problem, Rows

LIMIT = -1  # the owner of a row that belongs to no goal


@dataclass(frozen=True)
class Sums:
    keys: list[list[str]]  # for each group, those of its terms
    shares: list[np.ndarray]  # for each group, kinds × keys; kind 0 adds nothing
    kinds: np.ndarray  # groups × rows
    constants: list[str]  # the keys of terms that follow no group
    constant_shares: np.ndarray  # rows × constants
    source: np.ndarray  # for each row, its place among the goals and then the limits
    owner: np.ndarray  # for each row, its goal or LIMIT

    @classmethod
    def of(
        cls, problem: Problem, groups: tuple[tuple[str, ...], ...], goals: Sequence[Rows], limits: Sequence[Rows]
    ) -> "Sums":
        rows = [row for own in (*goals, *limits) for row in own]
        source = np.repeat(np.arange(len(goals) + len(limits)), [len(own) for own in (*goals, *limits)])
        places: dict[str, int] = {}
        columns = [places.setdefault(key, len(places)) for row in rows for _, key in row]
        table = np.zeros((len(rows), len(places)))
        where = np.repeat(np.arange(len(rows)), [len(row) for row in rows]), np.array(columns, dtype=np.intp)
        np.add.at(table, where, [share for row in rows for share, _ in row])
        keys: list[list[str]] = [[] for _ in range(len(groups) + 1)]
        for key in places:
            keys[next(iter(touched(groups, problem.depends(key))), -1)].append(key)
        *own, constant_shares = (table[:, [places[key] for key in each]] for each in keys)
        shares, kinds = zip(*(distinct_rows(np.vstack([np.zeros(one.shape[1]), one])) for one in own), strict=True)
        owner = np.where(source < len(goals), source, LIMIT)
        return cls(keys[:-1], list(shares), np.array(kinds)[:, 1:], keys[-1], constant_shares, source, owner)

    def offsets(self, constants: np.ndarray, caps: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Conditions × rows: the constant terms less the cap, from conditions × constants and conditions × sources."""
        offsets = -caps[:, self.source[rows]]
        if not self.constants:
            return offsets
        # Rounded to a common last bit, terms add up exactly, so rows that differ by the same ones differ equally.
        for source in np.unique(self.source[rows]):
            own = self.source[rows] == source
            shares, cap = self.constant_shares[rows[own]], caps[:, source, None]
            size = np.abs(constants) @ np.abs(shares).max(axis=0)[:, None] + np.where(np.isinf(cap), 0, np.abs(cap))
            grid = 2 * np.spacing(np.maximum(size, 1e-280))
            used = np.where(shares.any(axis=0), constants, 0)
            if np.isin(shares, (-1, 0, 1)).all():
                used, cap = np.rint(used / grid) * grid, np.rint(cap / grid) * grid
            offsets[:, own] = used @ shares.T - cap
        return offsets


def distinct_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """In order of first appearance, and each row's place among them."""
    if not table.size:
        return table[:1], np.zeros(len(table), dtype=np.int32)
    places: dict[bytes, int] = {}
    spelled = np.ascontiguousarray(table + 0.0).view(f"V{8 * table.shape[1]}").ravel().tolist()
    index = np.array([places.setdefault(row, len(places)) for row in spelled], dtype=np.int32)
    return np.frombuffer(b"".join(places)).reshape(len(places), -1), index
