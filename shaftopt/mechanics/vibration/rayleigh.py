"""Upper bounds on the first critical speed that are sums over segments (Rayleigh's principle).

Both hold for any line of the same lengths, bearings and disks, whatever trial mode they are given. Its tables are
segments × designs × samples, or × the entries of a state (see `influence`), which bring shear and soft supports into
the integrals of EI below.

- For a shape v: ω² ≤ ∫ EI v″² / (∫ ρA v² + Σ m v²).
- For a load f, with F on the disks, and its moments M: ω² ≤ (∫ f² / ρA + Σ F² / m) / ∫ (M² / EI).
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shaftopt.mechanics.bending.influence import Influence
from shaftopt.mechanics.sampling import SAMPLE_COUNT
from shaftopt.mechanics.vibration.whirl import trial_shape

_ITERATIONS, _SETTLED = 60, 1e-8  # any shape gives a true bound; one nearer the mode gives a closer one
_MASSLESS = 1e9  # stands for f² / 0


class Mode(NamedTuple):
    """Curves are segments × samples, scaled so that ∫ ρA v² + Σ m v² is one."""

    weights: np.ndarray  # of the entries of a state, in a sum along the line
    shape: np.ndarray
    strains: np.ndarray  # of the shape
    loads: np.ndarray  # ρA v
    moments: np.ndarray  # the state under those loads and the disks' m v
    disk_share: float  # Σ m v²


@np.errstate(all="ignore")
def first_mode(influence: Influence, rigidities: np.ndarray, masses: np.ndarray, disks: Mapping[int, float]) -> Mode:
    """By inverse iteration (Stodola's method).

    >>> mode = first_mode(Influence([1.0], [0, 1]), np.ones((1, 17)), np.ones((1, 17)), {})  # EI = ρA, so ω = π²
    >>> round(float(np.sum(mode.weights * mode.moments**2) ** -0.5), 6)
    9.869604
    """
    hats, weights = influence.hats.reshape(-1, rigidities.size), influence.weights
    compliant = hats * (weights / rigidities).ravel()
    redundants = np.linalg.solve(compliant @ hats.T, compliant)
    samples = [min(station * SAMPLE_COUNT, masses.size - 1) for station in disks]
    carried = np.array(list(disks.values()))
    by_loads, by_disks = influence.of_loads * masses.ravel(), influence.of_forces[list(disks)] * carried[:, None, None]
    by_loads[:, samples] += by_disks.reshape(-1, rigidities.size).T

    def moments(shape: np.ndarray) -> np.ndarray:
        released = by_loads @ shape
        return released - redundants @ released @ hats

    shape = trial_shape(influence.held, len(masses)).ravel()
    deflections, inertia = influence.of_strains(), (weights[:, :SAMPLE_COUNT] * masses).ravel()
    size = 0.0
    for _ in range(_ITERATIONS):
        strains = moments(shape) / rigidities.ravel()
        shape = deflections @ strains
        before, size = size, np.sqrt(inertia @ shape**2 + carried @ shape[samples] ** 2)
        shape, strains = shape / size, strains / size
        if not abs(size - before) > _SETTLED * size:
            break
    disk_share, bending = float(carried @ shape[samples] ** 2), moments(shape).reshape(weights.shape)
    shape = shape.reshape(masses.shape)
    return Mode(weights, shape, strains.reshape(weights.shape), masses * shape, bending, disk_share)


@np.errstate(all="ignore")
def load_inertia(mode: Mode, masses: np.ndarray) -> np.ndarray:
    """∫ f² / ρA of each segment and design. What takes no load needs no mass."""
    terms = np.where(mode.loads[:, None] == 0, 0, (mode.weights[:, :SAMPLE_COUNT] * mode.loads**2)[:, None] / masses)
    return np.minimum(terms.sum(axis=2), _MASSLESS)


def shape_shortfall(mode: Mode, rigidities: np.ndarray, masses: np.ndarray, speed: float) -> np.ndarray:
    """∫ (ρA v² − EI v″² / speed²) of each segment and design. With the disks' share, their sum must not pass zero."""
    inertia = masses * (mode.weights[:, :SAMPLE_COUNT] * mode.shape**2)[:, None]
    return inertia.sum(axis=2) - np.sum(rigidities * (mode.weights * (mode.strains / speed) ** 2)[:, None], axis=2)
