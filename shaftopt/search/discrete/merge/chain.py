"""Adds a knapsack's groups one at a time, and keeps the partial designs that no other beats in every sum.

This is the Nemhauser–Ullmann algorithm, with a group of options at each stage. Where too many partial designs remain,
it goes on as a beam search, which proves nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT
from shaftopt.search.discrete.merge.bound import Bound
from shaftopt.search.discrete.merge.dominance import distinct_columns, first_layers, standing_pairs
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus
from shaftopt.search.discrete.merge.to_go import CostToGo

_CHUNK = 2**19  # sums formed at once: 4 MB a column
_WIDTHS = {0: 1_000_000, 1: 1_000_000, 2: 1_000_000, 3: 400_000}  # partial designs kept, by the sums they differ in
_WIDTH_BEYOND = 50_000  # past three sums, dominance is slow
BEAM_WIDTH = 200


@dataclass(frozen=True)
class _Partial:
    columns: list[np.ndarray]
    slack: np.ndarray  # the reduced cost that each can still afford
    origin: np.ndarray  # its place in the table of earlier × option
    walked: np.ndarray  # what the cost to go needs to know of it; and last, the slack that this leaves

    def __getitem__(self, index: np.ndarray) -> "_Partial":
        columns, walked = [column[index] for column in self.columns], self.walked.take(index, axis=1)
        return _Partial(columns, self.slack[index], self.origin[index], walked)


@dataclass
class Chain:
    stages: Stages
    status: MergeStatus
    layers: int = 1  # the best k designs lie in the first k layers of a non-dominated sort
    bound: Bound | None = None
    corners: np.ndarray = field(default_factory=lambda: np.zeros((0, 2)))  # for the bound
    lows: Sequence[float] = ()  # for each goal, a value below which all are alike
    width: int | None = None  # of a beam; otherwise as many as there is room for
    span: tuple[float, float] = (0, 1)  # of the progress that is reported
    to_go: CostToGo | None = None  # a second bound
    gives_up: bool = False  # where there are too many, in place of going on as a beam
    complete: bool = True  # no partial design was dropped for want of room
    work: int = 0  # sums formed

    def run(self) -> np.ndarray:
        """The choices, groups × designs."""
        knapsack, stages = self.stages.knapsack, self.stages
        slack = self.bound.first_slack(self.corners) if self.bound else np.inf
        options = [np.arange(terms.shape[1]) for terms in knapsack.terms]
        if self.bound:
            options = self.bound.affordable(slack)
        terms = [own[:, kept] for own, kept in zip(knapsack.terms, options, strict=True)]
        self.least = stages.to_come([own.min(axis=1) for own in terms])
        # Where it costs no further sum, a tie on one goal goes to the design with the most margin.
        self.seeks_margin = knapsack.owner.max() == 0 and stages.breadth <= 2
        self.alike = self._alike(terms)
        walked = self.to_go.first if self.to_go else np.zeros((0, 1))
        partial, origins = _Partial([np.zeros(1)], np.array([slack]), np.zeros(1, np.intp), walked), list[np.ndarray]()
        while len(origins) < len(stages) and len(partial.origin):
            with self.status.stoppable():
                index = len(origins)
                if index:
                    partial = self._thin(index - 1, partial)
                    origins[-1] = partial.origin
                if self.gives_up and not self.complete:
                    return np.zeros((len(stages), 0), dtype=np.intp)
                partial = self._add_group(index, partial, options[index])
                origins.append(partial.origin)
        choices = np.zeros((len(stages), len(partial.origin)), dtype=np.intp)
        which = np.arange(choices.shape[1])
        for index in reversed(range(len(origins))):
            which, choices[index] = np.divmod(origins[index][which], knapsack.terms[index].shape[1])
        return choices

    def _alike(self, terms: list[np.ndarray]) -> list[np.ndarray]:
        """For each stage and column, a value below which it can no longer matter."""
        knapsack = self.stages.knapsack
        lows = np.full(self.least[0].shape[1], -np.inf)
        lows[: len(self.lows)], lows[LIMIT] = self.lows, -np.inf if self.seeks_margin else 0
        sizes = np.zeros(len(lows))
        np.maximum.at(sizes, knapsack.owner, np.abs(knapsack.offset) + np.abs(knapsack.most) + np.abs(knapsack.least))
        most = self.stages.to_come([own.max(axis=1) for own in terms])
        return [np.where(own > -np.inf, lows - 1e-13 * sizes - own, np.inf).min(axis=1) for own in most]

    def _add_group(self, index: int, before: _Partial, options: np.ndarray) -> _Partial:
        stage, terms = self.stages[index], self.stages.knapsack.terms[index]
        taken = {source for edges in stage.edges for source, _, _ in edges}
        kinds = sorted({kind for edges in stage.edges for _, kind, _ in edges})
        options = options[first_layers(list(terms[kinds][:, options]), len(options), self.layers)]
        parts = []
        for earlier, option, done in self._pairs(index, before, options):
            self.work += len(earlier)
            added = {kind: terms[kind][option] for kind in kinds}
            sources = {source: before.columns[source][earlier] for source in taken}
            columns = [
                reduce(np.maximum, (_sum(sources[source], added[kind], constant) for source, kind, constant in edges))
                for edges in stage.edges
            ]
            parts.append(self._survivors(index, before, columns, earlier * terms.shape[1] + option))
            if len(earlier) > 1000 or index % 16 == 15:
                self.status.tick(self.span[0] + (self.span[1] - self.span[0]) * (index + done) / (len(self.stages) + 1))
            if self.status.interrupted and done < 1 and len(before.origin) > BEAM_WIDTH and len(parts[-1].origin):
                self.complete = False
                return self._unbeaten(index, _joined(parts))
            if len(parts) > 1 and (done == 1 or sum(len(part.origin) for part in parts[1:]) > 2 * _CHUNK):
                joined = self._unbeaten(index, _joined(parts))
                parts = [joined if done == 1 else self._thin(index, joined)]
        return _joined(parts)

    def _pairs(
        self, index: int, before: _Partial, options: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
        """Partial designs and options that may go together, in chunks, with the share that is done."""
        edges, size = self.stages[index].edges, len(before.origin)
        counts = np.full(size, len(options))
        if self.bound:
            options = options[np.argsort(self.bound.extra[index][options], kind="stable")]
            counts = np.searchsorted(self.bound.extra[index][options], before.slack, "right")
        elif len(edges) == 2 and len(edges[0]) == len(edges[1]) == self.layers == 1:
            terms = self.stages.knapsack.terms[index]
            sums = [(before.columns[source], terms[kind, options]) for ((source, kind, _),) in edges]
            if pairs := standing_pairs(sums, _CHUNK):
                yield pairs[0], options[pairs[1]], 1
                return
        ends, first = np.cumsum(counts), 0
        while first < size:
            start = ends[first] - counts[first]
            stop = max(int(np.searchsorted(ends, start + _CHUNK // max(len(edges) // 2, 1), "right")), first + 1)
            own = counts[first:stop]
            option = np.arange(ends[stop - 1] - start) - np.repeat(ends[first:stop] - own - start, own)
            yield np.repeat(np.arange(first, stop), own), options[option], stop / size
            first = stop

    def _survivors(self, index: int, before: _Partial, columns: list[np.ndarray], origin: np.ndarray) -> _Partial:
        least, slack = self.least[index], np.full(len(origin), np.inf)

        def floor(owner: int) -> np.ndarray:
            feeding = np.flatnonzero(least[:, owner] > -np.inf)
            return reduce(np.maximum, (columns[column] + least[column, owner] for column in feeding))

        for column in np.flatnonzero(np.isfinite(self.alike[index])):
            columns[column] = np.maximum(columns[column], self.alike[index][column])
        floors = [floor(goal) for goal in range(least.shape[1] - 1)] if self.bound else []
        if self.bound:
            slack = self.bound.slack(index, columns, floors, self.corners)
        if (least[:, LIMIT] > -np.inf).any():
            slack[floor(LIMIT) > 0] = -np.inf
        partial, viable = _Partial(columns, slack, origin, np.zeros((0, len(origin)))), np.flatnonzero(slack >= 0)
        partial = partial if len(viable) == len(origin) else partial[viable]
        if self.to_go:
            earlier, option = np.divmod(partial.origin, self.stages.knapsack.terms[index].shape[1])
            walked = self.to_go.advanced(index, before.walked[:3].take(earlier, axis=1), option)
            left = self.to_go.slack(index, walked, [own[viable] for own in floors], self.corners)
            partial = replace(partial, walked=np.vstack([walked, left]))[np.flatnonzero(left >= 0)]
        return self._unbeaten(index, partial)

    def _unbeaten(self, index: int, partial: _Partial) -> _Partial:
        stage = self.stages[index]
        if self.width and len(stage.carried) > 3 and len(partial.origin) > 4 * self.width:
            partial = self._best(partial, 3 * self.width)
        if self.seeks_margin and (ends := [column for column, owner, _ in stage.ends if owner == LIMIT]):
            partial = partial[np.argsort(partial.columns[ends[0]], kind="stable")]  # the first of equals is kept
        columns = [partial.columns[column] for column in stage.carried]
        return partial[first_layers(columns, len(partial.origin), self.layers)]

    def _thin(self, index: int, partial: _Partial) -> _Partial:
        if (size := len(partial.origin)) <= min(BEAM_WIDTH, self.width or BEAM_WIDTH):
            return partial
        room = _WIDTHS.get(
            len(distinct_columns([partial.columns[at] for at in self.stages[index].carried])), _WIDTH_BEYOND
        )
        width = BEAM_WIDTH if self.status.interrupted else min(self.width or room, room)
        return partial if size <= width else self._best(partial, width)

    def _best(self, partial: _Partial, width: int) -> _Partial:
        self.complete, size = False, len(partial.origin)
        if not self.bound:
            return partial[np.linspace(0, size - 1, width).astype(np.intp)]
        # Most have the best bound. The rest are spread over all, since those may be about to break a limit.
        spread = np.linspace(0, size - 1, width // 4 + 1).astype(np.intp)
        slack = np.minimum(partial.slack, partial.walked[-1]) if self.to_go else partial.slack
        return partial[np.union1d(spread, np.argpartition(-slack, width * 3 // 4)[: width * 3 // 4])]


def _sum(column: np.ndarray, added: np.ndarray, constant: float) -> np.ndarray:
    return column + added + constant if constant else column + added


def _joined(parts: list[_Partial]) -> _Partial:
    if len(parts) == 1:
        return parts[0]
    columns = [np.concatenate(each) for each in zip(*(part.columns for part in parts), strict=True)]
    return _Partial(
        columns, *(np.hstack(each) for each in zip(*((p.slack, p.origin, p.walked) for p in parts), strict=True))
    )
