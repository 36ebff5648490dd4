"""The steady torsional response of a train to orders of its speed, with one damping ratio in every mode."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.vibration.torsional_elements import MOST_INTERVALS, Gauge, Modes, Train, intervals, solve_modes

_RATED_AT = 2 * np.pi * 10  # rad/s, the frequency of a coupling's permitted vibratory torque
_BESIDE = np.array([-3, -1.2, -0.5, 0, 0.5, 1.2, 3])  # damping ratios from a crossing, where the search starts
_EVEN = np.linspace(0, 1, 13)
_RIVALS, _REFINEMENTS = 2, 6  # the highest peaks of each gauge that are refined, and how often
_SLOWEST = 1e-6  # of the top speed; it stands in for rest, where a free train has no steady state
_AT_ONCE = 2**18  # numbers in a working array


class Order(NamedTuple):
    """A harmonic torque at a station, with this many cycles in each turn of the reference speed."""

    station: Hashable
    cycles: Real
    amplitude: Real


class Response(NamedTuple):
    torques: list[Real]  # of each gauge, the largest amplitude over the range
    speeds: list[Real]  # at which each is reached
    resonant_speed: Real  # the lowest crossing within the range; infinite where there is none
    margin: Real  # the least share by which a crossing clears the range; negative where one is within it


@np.errstate(all="ignore")
def peak_response(
    train: Train, orders: Sequence[Order], damping: Real, low: Real, high: Real, gauges: Sequence[Gauge]
) -> Response:
    """The largest Σ |T_j| over the speeds from `low` to `high`, where order j forces the train at ω = j × speed.

    θ = Σ φ (φᵀ T) / (ω_r² − ω² + 2 i ζ ω_r ω) over every mode r, the rigid turn included. Torques are elastic. The
    search tries the ends, each crossing and the speeds beside it, and then refines the highest peaks. Linear, with no
    backlash. A design is NaN where its data are, or where a segment holds more than eight half waves.
    Source: the modal superposition of any text on vibration.

    >>> from shaftopt.mechanics.vibration.torsional_modes import TorsionSegment
    >>> train = Train([[TorsionSegment("A", "B", 12000.0)]], {"A": 1.2, "B": 0.4})
    >>> found = peak_response(train, [Order("A", 2, 100.0)], 0.05, 60.0, 190.0, [Gauge(part=0)])
    >>> round(float(found.torques[0]), 2), round(float(found.resonant_speed), 6)  # 25 / (2 ζ √(1 − ζ²))
    (250.31, 100.0)
    """
    designs = _Designs(train, orders, damping, low, high)
    results = np.full((2 * len(gauges) + 2, designs.count), np.nan)
    for rows, forced in designs.batches(gauges):
        results[:, rows] = np.column_stack([*forced.peaks(), *forced.clearance()]).T
    shaped = [values.reshape(designs.shape)[()] for values in results]
    return Response(shaped[: len(gauges)], shaped[len(gauges) : -2], *shaped[-2:])


@np.errstate(all="ignore")
def response_curves(
    train: Train, orders: Sequence[Order], damping: Real, low: Real, high: Real, gauges: Sequence[Gauge]
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """For one design: speeds, each gauge's torque at them, and the natural frequencies in rad/s."""
    for _, forced in _Designs(train, orders, damping, low, high).batches(gauges):
        speeds = np.linspace(forced.low[0, 0], forced.high[0, 0], 300)
        beside = forced.samples(np.linspace(-4, 4, 25))[0]
        speeds = np.unique(np.concatenate([speeds, beside, forced.peaks()[1][0]]))
        natural = forced.modes.speeds[0]
        return speeds, forced.torques(speeds[None])[0].T, np.sort(natural[np.isfinite(natural)])
    return None


class _Designs:
    """Each design is cut as finely as it needs itself, so that its result does not hang on the others."""

    def __init__(self, train: Train, orders: Sequence[Order], damping: Real, low: Real, high: Real) -> None:
        self.train, self.orders, self.range = train, orders, (damping, low, high)
        positive = [damping, high, *(one.stiffness for one in train.segments), *(one.cycles for one in orders)]
        unsigned = [low, high - low, *(one.inertia for one in train.segments), *train.disks.values()]
        others = [*(one.ratio for one in train.meshes), *(one.amplitude for one in orders)]
        self.valid = np.isfinite(sum(positive) + sum(unsigned) + sum(others))
        for holds in (*(value > 0 for value in positive), *(value >= 0 for value in unsigned)):
            self.valid = self.valid & holds
        self.shape, self.count = np.shape(self.valid), np.size(self.valid)

    def _flat(self, values: Real) -> np.ndarray:
        return np.broadcast_to(np.asarray(values, float), self.shape or (1,)).flat  # type: ignore[return-value]

    def batches(self, gauges: Sequence[Gauge]) -> Iterator[tuple[np.ndarray, "_Forced"]]:
        top = self.range[2] * np.max(np.broadcast_arrays(*(order.cycles for order in self.orders)), axis=0)
        cuts = np.column_stack([self._flat(intervals(one, top))[:] for one in self.train.segments])
        valid = np.flatnonzero(np.ravel(self.valid) & (cuts <= MOST_INTERVALS).all(axis=1))
        alike = (cuts[valid] == cuts[valid[:1]]).all()  # the usual case, and far quicker to see than to sort
        plans = cuts[valid[:1]] if alike else np.unique(cuts[valid], axis=0)
        for plan in plans.astype(int):
            same = valid[(cuts[valid] == plan).all(axis=1)]
            size = int(plan.sum()) + 2 * len(plan)
            step = max(_AT_ONCE // (size * max(size, 40)), 1)
            for rows in np.split(same, range(step, len(same), step)):
                train, orders, rest = self._taken(lambda values, rows=rows: self._flat(values)[rows])  # type: ignore[misc]
                modes = solve_modes(train, plan.tolist(), gauges, self._flat(top)[rows])
                yield rows, _Forced(modes, orders, gauges, *(values[:, None] for values in rest))

    def _taken(self, take: Callable[[Real], np.ndarray]) -> tuple[Train, list[Order], list[np.ndarray]]:
        train = self.train
        parts = [[replace(s, stiffness=take(s.stiffness), inertia=take(s.inertia)) for s in p] for p in train.parts]
        disks = {station: take(inertia) for station, inertia in train.disks.items()}
        meshes = [replace(mesh, ratio=take(mesh.ratio)) for mesh in train.meshes]
        orders = [Order(station, take(cycles), take(amplitude)) for station, cycles, amplitude in self.orders]
        return Train(parts, disks, meshes, train.fixed), orders, list(map(take, self.range))


class _Forced:
    """A batch of designs. Speeds are designs × samples."""

    def __init__(self, modes: Modes, orders: Sequence[Order], gauges: Sequence[Gauge], *limits: np.ndarray) -> None:
        self.modes, self.orders, (self.damping, low, self.high) = modes, orders, limits
        self.low = np.maximum(low, _SLOWEST * self.high)
        self.crossings = np.hstack([modes.speeds / order.cycles[:, None] for order in orders])
        counts = np.diff([*modes.starts, modes.torques.shape[1]])
        self.derated = np.flatnonzero(np.repeat([gauge.derated for gauge in gauges], counts))

    def torques(self, speeds: np.ndarray) -> np.ndarray:
        """Designs × speeds × gauges."""
        step = max(_AT_ONCE // (len(speeds) * max(self.modes.torques.shape[1:])), 1)
        pieces = [self._torques(speeds[:, start : start + step]) for start in range(0, speeds.shape[1], step)]
        return np.concatenate(pieces, axis=2).mT

    def _torques(self, speeds: np.ndarray) -> np.ndarray:
        modes, total = self.modes, 0.0
        k, m = modes.stiffness[..., None], modes.mass[..., None]
        c = 2 * self.damping[..., None] * np.sqrt(k * m)
        for station, cycles, amplitude in self.orders:
            omega = (cycles[:, None] * speeds)[:, None]
            # In real numbers, which NumPy multiplies several times faster.
            real, imaginary = k - m * omega**2, c * omega
            share = modes.shapes[station][..., None] / (real**2 + imaginary**2)
            in_phase, lagging = modes.torques @ (real * share), modes.torques @ (imaginary * share)
            size = np.sqrt((in_phase + modes.direct[station][..., None]) ** 2 + lagging**2)
            size[:, self.derated] *= np.sqrt(np.maximum(omega / _RATED_AT, 1))
            total = total + np.abs(amplitude)[:, None, None] * size
        return np.stack([own.max(axis=1) for own in np.split(total, modes.starts[1:], axis=1)], axis=1)

    def samples(self, beside: np.ndarray) -> np.ndarray:
        """Rising. A design with fewer than the others repeats its top speed."""
        near = (self.crossings[..., None] * np.exp(self.damping[..., None] * beside)).reshape(len(self.low), -1)
        speeds = np.hstack([near, self.low + (self.high - self.low) * _EVEN])
        speeds = np.sort(np.where((speeds >= self.low) & (speeds < self.high), speeds, self.high), axis=1)
        repeated = np.diff(speeds, axis=1, prepend=0) < 1e-9 * speeds
        speeds = np.sort(np.where(repeated, self.high, speeds), axis=1)
        return speeds[:, : (speeds < self.high).sum(axis=1).max() + 1]

    def peaks(self) -> tuple[np.ndarray, np.ndarray]:
        """Each gauge's largest torque, and its speed."""
        speeds = self.samples(_BESIDE)
        torques, last = self.torques(speeds), speeds.shape[1] - 1
        if not last:
            return torques[:, 0], np.broadcast_to(speeds, torques[:, 0].shape)
        rises = np.diff(torques, axis=1, prepend=-np.inf) > 0
        rises &= np.diff(speeds, axis=1, prepend=0)[..., None] > 0
        crests = np.where(rises & (np.diff(torques, axis=1, append=-np.inf) <= 0), torques, -np.inf)
        best = np.argsort(-crests, axis=1, kind="stable")[:, :_RIVALS]
        best = np.where(np.take_along_axis(crests, best, 1) > -np.inf, best, torques.argmax(axis=1)[:, None])
        around = [np.clip(best + step, 0, last) for step in (-1, 0, 1)]
        a, b, c = (np.take_along_axis(speeds[..., None], index, 1) for index in around)
        fa, fb, fc = (np.take_along_axis(torques, index, 1) for index in around)
        for _ in range(_REFINEMENTS):
            left, right = (b - a) * (fb - fc), (c - b) * (fb - fa)
            x = b + ((c - b) * right - (b - a) * left) / (2 * (left + right))  # the top of the parabola
            x = np.where((x > a) & (x < c) & (x != b), x, b + 0.05 * np.where(c - b > b - a, c - b, a - b))
            fx = np.einsum("drgg->drg", self.torques(x.reshape(len(x), -1)).reshape(*x.shape, -1))
            higher, after = fx > fb, x > b
            edge, at_edge = np.where(higher, b, x), np.where(higher, fb, fx)
            a, fa = np.where(higher == after, edge, a), np.where(higher == after, at_edge, fa)
            c, fc = np.where(higher == after, c, edge), np.where(higher == after, fc, at_edge)
            b, fb = np.where(higher, x, b), np.where(higher, fx, fb)
        peak = fb.max(axis=1)
        return peak, np.where(np.isnan(peak), np.nan, np.take_along_axis(b, fb.argmax(axis=1)[:, None], 1)[:, 0])

    def clearance(self) -> tuple[np.ndarray, np.ndarray]:
        margins = np.maximum(1 - self.crossings / self.low, self.crossings / self.high - 1)
        return np.where(margins > 1e-9, np.inf, self.crossings).min(axis=1), margins.min(axis=1)
