"""Single runs of SLSQP on a surface: to the optimum, to the closest design, and to rest."""

import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import lsq_linear, minimize

from shaftopt.search.surface import Surface
from shaftopt.search.window import Window, frame

MARGIN = 1e-10  # aimed at inside every inequality, so that rounding leaves the answer on the safe side
_ACTIVE = 1e-7
_ITERATIONS = 40
_WINDOWS = 60
DEGENERATE = 3e4  # a goal this sensitive is the small difference of two large values

Cost = Callable[[np.ndarray], tuple[float, np.ndarray]]


def _slsqp(
    surface: Surface | Window,
    cost: Cost,
    start: np.ndarray,
    bounds: tuple[np.ndarray, np.ndarray],
    sides: np.ndarray,
    relief: np.ndarray,
    allowed: np.ndarray,
    equalities: np.ndarray,
    accuracy: float = 1e-13,
) -> np.ndarray:
    """Minimises over coordinates x and extras e, subject to sides @ pieces(x) ≤ relief @ e + allowed."""
    size = len(surface.start)

    def room(z: np.ndarray) -> np.ndarray:
        return relief @ z[size:] + allowed - sides @ surface.linearise(z[:size])[0]

    def room_slope(z: np.ndarray) -> np.ndarray:
        return np.hstack([-sides @ surface.linearise(z[:size])[1], relief])

    def gap(z: np.ndarray) -> np.ndarray:
        return surface.linearise(z[:size])[0][equalities]

    def gap_slope(z: np.ndarray) -> np.ndarray:
        return np.pad(surface.linearise(z[:size])[1][equalities], [(0, 0), (0, len(z) - size)])

    constraints = [{"type": "ineq", "fun": room, "jac": room_slope}] if len(sides) else []
    constraints += [{"type": "eq", "fun": gap, "jac": gap_slope}] if equalities.any() else []
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        result = minimize(
            cost,
            start,
            jac=True,
            method="SLSQP",
            bounds=list(zip(*bounds, strict=True)),
            constraints=constraints,
            options={"ftol": accuracy, "maxiter": _ITERATIONS + 5 * size},
        )
    found = result.x[:size] if np.isfinite(result.x).all() else start[:size]
    return np.clip(found, surface.start, surface.end)


def _independent_equalities(surface: Surface | Window, at: np.ndarray) -> np.ndarray:
    """SLSQP fails on equalities that repeat each other, which the final check will still hold."""
    slope = surface.linearise(at)[1]
    chosen = np.zeros(len(slope), dtype=bool)
    for index in np.flatnonzero(surface.is_equality):
        chosen[index] = True
        chosen[index] = np.linalg.matrix_rank(slope[chosen], tol=1e-7) == chosen.sum()
    return chosen


def descend(surface: Surface | Window, start: np.ndarray, margin: float = MARGIN) -> np.ndarray:
    """Towards the least goal that meets the limits."""
    identity, equalities = np.eye(len(surface.is_goal)), _independent_equalities(surface, start)
    if surface.is_goal.sum() == 1:
        held = ~surface.is_goal & ~surface.is_equality

        def goal(z: np.ndarray) -> tuple[float, np.ndarray]:
            pieces, slope = surface.linearise(z)
            return pieces[0], slope[0].copy()

        bounds, allowed = (surface.start, surface.end), np.full(held.sum(), -margin)
        return _slsqp(surface, goal, start, bounds, identity[held], np.empty((held.sum(), 0)), allowed, equalities)

    # The largest of several pieces has corners, so a ceiling over them all is lowered in its place.
    held = ~surface.is_equality
    weights = np.append(np.zeros(len(start)), 1.0)
    return _slsqp(
        surface,
        lambda z: (z[-1], weights.copy()),
        np.append(start, surface.linearise(start)[0][surface.is_goal].max()),
        (np.append(surface.start, -np.inf), np.append(surface.end, np.inf)),
        identity[held],
        surface.is_goal[held, None].astype(float),
        np.where(surface.is_goal[held], 0, -margin),
        equalities,
    )


def creep(surface: Surface, start: np.ndarray) -> np.ndarray:
    """Descends a window at a time: slower than `descend`, but it cannot overstep."""

    def merit(at: np.ndarray) -> float:
        pieces = surface.linearise(at)[0]
        return float(pieces[surface.is_goal].max() + 20 * surface.violation(pieces))

    at, radius = start, 0.5
    for _ in range(_WINDOWS):
        before, window = merit(at), Window(surface, at, radius)
        step = descend(window, 0 * at)
        there = np.clip(window.on_surface(step), surface.start, surface.end)
        gain = before - merit(there)
        if gain > -1e-8:
            at = there
        if abs(gain) <= 1e-8 or radius < 1e-2 or sensitivity(surface, at) > DEGENERATE:
            break
        radius = min(radius * 1.5, 8) if gain > 0 else radius / 3
    return at


def sensitivity(surface: Surface, at: np.ndarray) -> float:
    return float(np.abs(surface.linearise(at)[1][surface.is_goal]).max())


def approach(surface: Surface, start: np.ndarray) -> np.ndarray:
    """Towards the least worst excess, within the hard limits, and then towards breaking no other limit."""
    identity, size = np.eye(len(surface.is_goal)), len(start)
    sides = np.vstack([identity[~surface.is_goal], -identity[surface.is_equality]])
    soft = np.abs(sides) @ surface.is_hard == 0
    worst = max(float(surface.violation(surface.linearise(start)[0])), 0.0)
    own = np.eye(len(sides))[:, soft]
    # Each soft limit stands twice: under the worst excess, and under an excess of its own that costs a little.
    relief = np.block([[soft[:, None], 0 * own], [np.zeros((soft.sum(), 1)), own[soft]]])
    weights = np.concatenate([np.zeros(size), [1.0], np.full(soft.sum(), 1e-2)])

    def cost(z: np.ndarray) -> tuple[float, np.ndarray]:
        offset = np.append(z[:size] - surface.centre, np.zeros(len(z) - size))
        return weights @ z + 1e-6 * offset @ offset, weights + 2e-6 * offset

    extras = np.ones(1 + soft.sum())
    bounds = np.append(surface.start, 0 * extras), np.append(surface.end, np.inf * extras)
    sides = np.vstack([sides, sides[soft]])
    allowed, equalities = np.full(len(sides), -100 * MARGIN), np.zeros_like(surface.is_goal)
    return _slsqp(surface, cost, np.append(start, worst * extras), bounds, sides, relief, allowed, equalities, 1e-11)


def rest(surface: Surface, at: np.ndarray, idle: np.ndarray) -> np.ndarray:
    """Moves the idle variables towards their centres, at no cost to the goal."""
    held = ~surface.is_equality
    pieces = surface.linearise(at)[0]
    allowed = np.where(surface.is_goal, pieces[surface.is_goal].max() + MARGIN, np.maximum(pieces, -MARGIN))[held]

    def distance(z: np.ndarray) -> tuple[float, np.ndarray]:
        offset = (z - surface.centre) * idle
        return offset @ offset / 2, offset

    bounds = np.where(idle, surface.start, at), np.where(idle, surface.end, at)
    moved = surface.is_equality & (np.abs(surface.linearise(at)[1][:, idle]).max(axis=1) > _ACTIVE)
    equalities = _independent_equalities(surface, at) & moved
    return _slsqp(
        surface, distance, at, bounds, np.eye(len(held))[held], np.empty((held.sum(), 0)), allowed, equalities
    )


def is_stationary(surface: Surface, at: np.ndarray) -> bool:
    """Whether the limits and bounds that bind balance the goal's gradient: the first-order test of an optimum."""
    pieces, slope = surface.linearise(at)
    top = surface.is_goal & (pieces >= pieces[surface.is_goal].max() - _ACTIVE)
    binding = ~surface.is_goal & (pieces >= -_ACTIVE * np.maximum(np.abs(slope).max(axis=1), 1))
    identity = np.eye(len(at))
    walls = [-identity[at <= surface.start + _ACTIVE], identity[at >= surface.end - _ACTIVE]]
    forces = np.vstack([slope[top], slope[binding], -slope[surface.is_equality], *walls])
    shares = np.arange(len(forces)) < top.sum()  # the goal's pieces share a weight of one
    balance = np.vstack([(forces @ frame(surface, at)).T, shares])
    fit = lsq_linear(balance, np.append(0 * at, 1), bounds=(0, np.inf), method="bvls")
    return bool(np.abs(fit.fun).max() < 1e-4)
