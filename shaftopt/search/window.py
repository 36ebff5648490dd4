"""A small, well-scaled part of a surface, for problems on which SLSQP left to itself oversteps.

A thin tube given by its diameter and bore is one: the two may grow together freely, but hardly at all apart.
"""

import numpy as np

from shaftopt.search.surface import Surface, differentiate

_DISTANT = -2.0  # a limit with more margin than this has no say in the shape of a window


def frame(surface: Surface, at: np.ndarray) -> np.ndarray:
    """Directions, as columns, each so long that the goal and the near limits change by at most one along it."""
    pieces, slope = surface.linearise(at)
    near = slope[surface.is_goal | (pieces > _DISTANT) & ~surface.is_hard]
    squares, directions = np.linalg.eigh(near.T @ near)
    return directions / np.sqrt(np.maximum(squares, 1))


class Window:
    """Has coordinates along the frame at its origin. The surface's bounds become further limits."""

    def __init__(self, surface: Surface, origin: np.ndarray, radius: float) -> None:
        self.surface, self.origin, self.frame = surface, origin, frame(surface, origin)
        self.end = np.full(len(origin), radius)
        self.start = -self.end
        walls = np.zeros(2 * len(origin), dtype=bool)
        self.is_goal, self.is_equality = np.append(surface.is_goal, walls), np.append(surface.is_equality, walls)
        self._remembered: tuple[bytes, np.ndarray, np.ndarray] | None = None

    def on_surface(self, at: np.ndarray) -> np.ndarray:
        return self.origin + at @ self.frame.T

    def _evaluate(self, coordinates: np.ndarray) -> np.ndarray:
        surface, moved = self.surface, self.on_surface(coordinates)
        return np.vstack([surface.evaluate(moved), (surface.start - moved).T, (moved - surface.end).T])

    def linearise(self, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if self._remembered is None or self._remembered[0] != at.tobytes():
            self._remembered = at.tobytes(), *differentiate(self._evaluate, at)
        return self._remembered[1:]
