"""One design's forced torsional response against speed, sampled for drawing."""

from dataclasses import dataclass

import numpy as np

from shaftopt.mechanics.vibration.torsional_elements import Gauge
from shaftopt.mechanics.vibration.torsional_response import response_curves
from shaftopt.solving.design import Design
from shaftopt.study.rotating.vibration.forced import FORCING, Forcing


@dataclass(frozen=True)
class SpeedSweep:
    """Of one train. Speeds are those of the load `name`, and like the modes are in rad/s."""

    name: str
    speeds: np.ndarray
    torques: dict[str, np.ndarray]  # by part
    modes: np.ndarray
    orders: list[tuple[str, float, float]]  # the load, its order, and the cycles in a turn of `name`


def speed_sweeps(design: Design) -> list[SpeedSweep]:
    sweeps = []
    for load in (load for load in design.study.loads if FORCING.of(load) in design.model):
        forcing: Forcing = design.raw(FORCING.of(load))
        gauges = [Gauge(part=index) for index in range(len(forcing.parts))]
        if curves := response_curves(forcing.train, forcing.orders, forcing.damping, forcing.low, forcing.high, gauges):
            speeds, along, modes = curves
            torques: dict[str, np.ndarray] = {}
            for name, values in zip(forcing.parts, along, strict=True):
                torques[name] = np.maximum(torques.get(name, 0), values)
            pairs = zip(forcing.sources, forcing.orders, strict=True)
            orders = [(name, np.ravel(own)[0], np.ravel(order.cycles)[0]) for (name, own), order in pairs]
            sweeps.append(SpeedSweep(load.name, speeds, torques, modes, orders))
    return sweeps
