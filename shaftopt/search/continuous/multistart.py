"""Several continuous variables, for one row of fixed choices: SLSQP from the best of many screened starts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.continuous import descent
from shaftopt.search.continuous.axis import Axis
from shaftopt.search.continuous.nlp import Programme
from shaftopt.search.problem import Array, Options, Problem, Unbounded

_SCREENED = 1024
_SAME = 1e-7  # optima this close in their scaled goal are one
_NEAR_REGIME = 0.5  # a neighbouring regime is tried if the design misses it by less than this log ratio


@dataclass(frozen=True)
class Found:
    at: np.ndarray
    shortfall: float
    goal: float  # scaled
    converged: bool

    def beats(self, other: "Found") -> bool:
        if self.shortfall or other.shortfall:
            return self.shortfall < other.shortfall * (1 - _SAME)
        return self.goal < other.goal - _SAME or (self.goal < other.goal + _SAME and self.converged > other.converged)


def optimise(
    problem: Problem,
    axes: list[Axis],
    row: Mapping[str, Array],
    options: Options,
    starts: int,
    hint: np.ndarray | None = None,
) -> Found:
    """Stops after `starts` runs if one has converged, and otherwise tries a few more. A hint is tried first."""
    sample = _sample(axes, np.random.default_rng(options.seed))
    nlp = Programme(problem, axes, row, sample, options)
    queue = [*([] if hint is None else [hint]), *_screen(nlp, sample, starts + 3)]
    best = _in_best_regime(nlp, queue[0])
    approached = False
    for tried, start in enumerate(queue[1:], 1):
        if options.is_late:
            return best
        if best.converged and tried >= starts:
            break
        if best.shortfall and tried >= 2:
            if approached:
                break
            approached = True
            best = _closest(nlp, best, queue[hint is not None])
            if best.shortfall and starts < 3:
                break
        best = _better(best, _in_best_regime(nlp, start))
    return best if best.shortfall else _centre_idle(nlp, _restart_flat(nlp, best))


def _sample(axes: list[Axis], random: np.random.Generator) -> np.ndarray:
    """Uniform in a stated range. Open variables stray by every amount, apart and together."""
    spread = np.geomspace(0.3, 8, _SCREENED)
    together = random.normal(size=_SCREENED) * random.permutation(spread) * (np.arange(_SCREENED) % 2)
    columns = []
    for axis in axes:
        if axis.open_ends:
            column = axis.centre + together + random.normal(size=_SCREENED) * spread
            column = axis.end - np.abs(axis.end - axis.start - np.abs(column - axis.start))  # reflected at the ends
        else:
            column = random.uniform(axis.start, axis.end, _SCREENED)
        columns.append(np.clip(np.append(axis.centre, column), axis.start, axis.end))
    return np.column_stack(columns)


def _screen(nlp: Programme, sample: np.ndarray, wanted: int) -> list[np.ndarray]:
    """The best of the sample, then the best of ever smaller shares of it, which spreads the starts."""
    pieces = nlp.sampled
    goal = np.fmin(pieces[nlp.is_goal].max(axis=0), scoring.UNKNOWN)
    straying = np.abs(sample - nlp.centre).mean(axis=1)
    merit = goal + 4 * nlp.violation(pieces) + straying / 4
    order = np.argsort(merit)
    possible = max(int(np.sum(merit < scoring.UNKNOWN / 2)), wanted)
    places = np.maximum(np.geomspace(1, possible / 2, wanted).astype(int) - 1, np.arange(wanted))
    return list(sample[order[places]])


def _assess(nlp: Programme, at: np.ndarray) -> Found:
    shortfall = float(np.max(scoring.shortfall(nlp.problem, nlp.problem.bind(nlp.point(at[None])))))
    goal = float(nlp.linearise(at)[0][nlp.is_goal].max())
    return Found(at, shortfall, goal, not shortfall and descent.is_stationary(nlp, at))


def _run(nlp: Programme, start: np.ndarray) -> Found:
    """Each attempt is made only if those before it have not converged."""
    found = _assess(nlp, descent.descend(nlp, start))
    if not found.converged and found.shortfall < 1e-6:  # the limits may leave no room for a margin
        found = _better(found, _assess(nlp, descent.descend(nlp, found.at, 0.0)))
    if not (found.converged or nlp.options.is_late or _is_plainly_infeasible(nlp, found)):
        stepped = _assess(nlp, descent.descend_in_trust_regions(nlp, start if found.shortfall > 1e-2 else found.at))
        _refuse_runaway(nlp, stepped, start)
        found = _better(found, stepped)
    return found


def _better(first: Found, second: Found) -> Found:
    return second if second.beats(first) else first


def _is_plainly_infeasible(nlp: Programme, found: Found) -> bool:
    """The descent kept to sound designs, and neither it nor the sample (in natural regimes) found one that fits."""
    violation = nlp.violation(nlp.linearise(found.at)[0])
    return (
        1e-4 < violation < scoring.UNKNOWN
        and descent.sensitivity(nlp, found.at) < 100
        and (bool(nlp.pins) or nlp.violation(nlp.sampled).min() > 0)
    )


def _in_best_regime(nlp: Programme, start: np.ndarray) -> Found:
    """Descends freely, then with the regimes pinned, stepping to a neighbouring regime while that pays."""
    regimes = nlp.problem.regimes
    if not regimes:
        return _run(nlp, start)
    nlp.pin({})
    at = descent.descend(nlp, start)
    nlp.pin_at(at)
    best = _assess(nlp, at)
    if best.shortfall >= scoring.UNKNOWN or (descent.sensitivity(nlp, at) > 100 and not best.converged):
        nlp.pin_at(start)
        best = _run(nlp, start)
    while True:
        here = nlp.pin_at(best.at)
        if best.converged:
            nlp.settled.add(tuple(here))
        before = best
        for pins in _near_regimes(nlp, best.at, here):
            if tuple(pins) not in nlp.settled and not nlp.options.is_late:
                nlp.pin({regime.name: pin for regime, pin in zip(regimes, pins, strict=True)})
                found = _run(nlp, best.at)
                if found.converged or _is_plainly_infeasible(nlp, found):
                    nlp.settled.add(tuple(pins))
                if found.beats(best):
                    best = found
                    break
        if best is before:
            return best


def _near_regimes(nlp: Programme, at: np.ndarray, here: np.ndarray) -> np.ndarray:
    """This regime, and the neighbours that the design presses against or that would ease a limit that binds it.

    A neighbour is a step in one index, or in all that are equally far from a step, as parts of one size are.
    """
    regimes = nlp.problem.regimes
    sizes, steps = np.array([regime.size for regime in regimes]), np.eye(len(regimes), dtype=int)
    pins = np.clip(here + np.vstack([0 * here, -steps, steps]), 0, sizes - 1)
    nlp.pin({regime.name: pins[:, index] for index, regime in enumerate(regimes)})
    pieces = nlp.evaluate(np.tile(at, (len(pins), 1)))
    missed = pieces[nlp.is_hard].max(axis=0, initial=-np.inf)
    binding = pieces[nlp.is_goal | ~nlp.is_hard & (pieces[:, 0] > -1e-3)]
    eases = (binding < binding[:, :1] - _SAME).any(axis=0) | nlp.is_equality.any()
    near = (pins != here).any(axis=1) & (missed < np.where(eases, _NEAR_REGIME, 1e-3))
    order = np.flatnonzero(near)[np.argsort(missed[near])]
    together = [here + (pins[near & (np.abs(missed - missed[index]) < 1e-6)] - here).sum(axis=0) for index in order]
    candidates = np.clip(np.vstack([here, *together, pins[order]]), 0, sizes - 1)
    return np.array(list(dict.fromkeys(map(tuple, candidates))))


def _closest(nlp: Programme, best: Found, start: np.ndarray) -> Found:
    """If the closest design turns out to fit, the descent goes on from there."""
    for origin in (start, best.at):
        nlp.pin({})
        at = descent.approach(nlp, origin)
        nlp.pin_at(at)
        found = _assess(nlp, at)
        if found.shortfall < 1e-3:
            nlp.settled.clear()
            found = _better(found, _in_best_regime(nlp, found.at))
        best = _better(best, found)
        if not best.shortfall:
            break
    return best


def _refuse_runaway(nlp: Programme, best: Found, start: np.ndarray) -> None:
    """Open variables can run off together, as a tube grows into foil, until rounding stops them short of their ends."""
    free = (best.at > nlp.start + _SAME) & (best.at < nlp.end - _SAME)
    if best.converged or best.shortfall > 1e-2 or descent.sensitivity(nlp, best.at) < descent.DEGENERATE:
        return
    if not free[np.abs(nlp.linearise(best.at)[1][nlp.is_goal]).max(axis=0) > 100].all():
        return
    moved = best.at - (start + nlp.centre) / 2
    for index in np.flatnonzero(np.abs(moved) >= np.abs(moved).max() / 4):
        axis, grows = nlp.axes[index], bool(moved[index] > 0)
        if any(upper == grows for _, upper in axis.open_ends):
            raise Unbounded(axis.name, grows)


def _restart_flat(nlp: Programme, best: Found) -> Found:
    """A variable too small to matter, such as a pinhole bore, has no gradient. It is restarted where it has one."""
    nlp.pin_at(best.at)
    pieces, slope = nlp.linearise(best.at)
    active = ~nlp.is_hard & (nlp.is_goal | (pieces > -_SAME))
    for index in np.flatnonzero(np.abs(slope[active]).max(axis=0) < 1e-3):
        line = np.tile(best.at, (200, 1))
        line[:, index] = np.linspace(nlp.start[index], nlp.end[index], len(line))
        goal = nlp.evaluate(line)[nlp.is_goal].max(axis=0)
        gaining = line[goal < best.goal - 1e-2]
        if len(gaining):
            nearest = gaining[np.argmin(np.abs(gaining[:, index] - best.at[index]))]
            best = _better(best, _in_best_regime(nlp, nearest))
    return best


def _centre_idle(nlp: Programme, best: Found) -> Found:
    """Variables that cost the goal nothing would otherwise stay wherever a random start left them."""
    nlp.pin_at(best.at)
    nudged = best.at + np.diag(np.clip(nlp.centre - best.at, -1e-2, 1e-2))
    change = nlp.evaluate(nudged)[nlp.is_goal].max(axis=0) - best.goal
    idle = (np.abs(change) < descent.MARGIN) & (np.abs(nlp.centre - best.at) > 1e-2)
    if not idle.any():
        return best
    centred = _assess(nlp, descent.centre_idle(nlp, best.at, idle))
    if centred.shortfall or centred.goal > best.goal + 10 * descent.MARGIN:
        return best
    return Found(centred.at, 0.0, centred.goal, best.converged)
