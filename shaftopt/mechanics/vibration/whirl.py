"""The first lateral critical speed, and the running speeds at which engine orders meet a mode."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.bending.beam import Beam
from shaftopt.mechanics.bending.equilibrium import Loads, Restraint, Supports, at_stations, restraints
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import FRACTIONS, WEIGHTS, along, in_blocks


@np.errstate(all="ignore")
def critical_speed(
    segments: Sequence[Segment], supports: Supports, disk_masses: Mapping[int, Real] | None = None
) -> Real:
    """First lateral critical speed in rad/s, with disk masses by station and the shaft's own mass.

    The lowest ω of (EI v'')'' = ω² ρA v, with shear deformation where the segments have it. Supports have no mass and
    disks are points; rotary inertia, gyroscopic moments and axial force are left out. Infinite where no mass can move.

    >>> bar = Segment(length=1.0, diameter=4.0, youngs_modulus=1.0, density=1.0)  # EI = ρA
    >>> round(float(critical_speed([bar], [0, 1])), 6)  # π² √(EI / (ρA L⁴))
    9.869604
    """
    held = restraints(supports, len(segments))
    # A disk on a rigid bearing cannot move, and round-off must not make it seem to.
    still = [station for station, one in held.items() if one.stiffness is None]
    disks = {station: mass * (station not in still) for station, mass in (disk_masses or {}).items()}
    return in_blocks(_first_mode, list(segments), held, disks, segments=len(segments))


def trial_shape(held: Mapping[int, Restraint], segment_count: int) -> Real:
    """Segments × samples of a shape that contains the first mode.

    On rigid supports that mode changes sign at every bearing and nowhere else. On soft ones it may instead bounce or
    rock as a whole, so a line with no symmetry is added.
    """
    spans = np.searchsorted(list(held), np.arange(segment_count), side="right")
    shape = (-1.0) ** spans[:, None] * np.ones_like(FRACTIONS)
    if all(one.stiffness is None for one in held.values()):
        return shape
    return shape - np.exp((np.arange(segment_count)[:, None] + FRACTIONS) / segment_count) / 3


def _first_mode(segments: Sequence[Segment], held: Mapping[int, Restraint], disks: Mapping[int, Real]) -> Real:
    """Run Lanczos' method on 'the deflection under a shape's own inertia forces', whose top eigenvalue is 1 / ω².

    A shape is an array over segments, designs and samples.
    """
    lengths, beam = [segment.length for segment in segments], Beam(segments, held)
    line_masses = np.stack([segment.masses_per_length() * np.ones_like(FRACTIONS) for segment in segments])
    sample_masses = line_masses * along(lengths) * WEIGHTS

    def product(one: Real, other: Real) -> Real:
        ones, others = at_stations(one), at_stations(other)
        on_disks = sum(mass * ones[station] * others[station] for station, mass in disks.items())
        return np.einsum("sdk,sdk,sdk->d", sample_masses, one, other) + on_disks

    def deflected(shape: Real) -> Real:
        heights = at_stations(shape)
        forces = {station: mass * heights[station] for station, mass in disks.items()}
        return np.stack(beam.deflect(Loads(forces, {}, line_masses * shape)))

    shape = trial_shape(held, len(segments))[:, None] * np.ones_like(line_masses)
    # Each span, overhang or soft support may have a mode close to the first. A fixed count keeps the result smooth in
    # the design.
    spans = set(np.searchsorted(list(held), np.arange(len(segments)), side="right"))
    steps = 3 + 2 * len(spans) + sum(one.stiffness is not None for one in held.values())
    projection = np.zeros((shape.shape[1], steps, steps))
    basis = []
    for step in range(steps):
        norm = np.sqrt(product(shape, shape))
        # A few disks on a massless shaft run out of modes, and only round-off is left.
        shape = shape * along(np.where(norm > 1e-10 * projection[:, 0, 0], 1 / norm, 0))
        response = deflected(shape)
        projection[:, step, step] = product(response, shape)
        if step:
            projection[:, step, step - 1] = norm
        basis.append(shape)
        # Clearing every earlier shape, not just the last two, keeps a converged mode from coming back as noise.
        for earlier in basis:
            response -= along(product(response, earlier)) * earlier
        shape = response

    valid = np.isfinite(projection).all(axis=(1, 2))
    projection[~valid] = 0
    return np.where(valid, 1 / np.sqrt(np.abs(np.linalg.eigvalsh(projection)[:, -1])), np.nan)


def resonant_speed(frequency: Real, order: Real) -> Real:
    """Speed in rad/s at which an order, in cycles a revolution, excites a mode of this frequency in Hz.

    ω = 2π f / order.

    >>> round(resonant_speed(100.0, 2.0), 3)  # 3000 rpm
    314.159
    """
    return 2 * np.pi * frequency / order


@dataclass(frozen=True)
class Crossing:
    """An engine order that meets a mode, and the engine's speed there in rad/s."""

    order: float
    speed: float


FOUR_STROKE_ORDERS = tuple(half / 2 for half in range(1, 25))


def order_crossings(
    frequency: float, top_speed: float, lowest_speed: float = 0.0, orders: Iterable[float] = FOUR_STROKE_ORDERS
) -> list[Crossing]:
    """List the orders that meet one design's mode, in Hz, within the engine's own speed range in rad/s.

    This reads a Campbell diagram. It says where resonance lies, not how strong it is.

    >>> [crossing.order for crossing in order_crossings(100.0, top_speed=320.0, lowest_speed=200.0)]
    [2.0, 2.5, 3.0]
    """
    crossings = (Crossing(order, float(resonant_speed(frequency, order))) for order in orders)
    return [crossing for crossing in crossings if lowest_speed <= crossing.speed <= top_speed]
