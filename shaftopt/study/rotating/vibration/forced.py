"""The forced torsional response of each train that a load's orders excite, over its range of speeds."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED, TORQUE
from shaftopt.mechanics.vibration.torsional_elements import Gauge, Train
from shaftopt.mechanics.vibration.torsional_response import Order, Response, peak_response
from shaftopt.study.language import NOT_NEGATIVE, Rule
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.speed_range import speeds_of
from shaftopt.study.parts.coupling import Coupling
from shaftopt.study.rotating.rotor import Analysis, Rotor
from shaftopt.study.rotating.vibration import forced_notes
from shaftopt.study.rotating.vibration.steady_limits import add_steady_limits
from shaftopt.study.rotating.vibration.train import TorsionalTrain
from shaftopt.study.torsion.alternating import HUB_VIBRATION, ORDER, ORDERS_AMPLITUDE, VIBRATORY_TORQUE, shaft_factors

RESONANT_SPEED = Quantity("resonant_speed", SPEED, "ω_res", "Lowest resonant speed in the range", "min")
RESONANCE_MARGIN = Quantity("resonance_margin", NUMBER, "m_res", "Margin from the range to a resonance", "min")
WORST_SPEED = Quantity("worst_speed", SPEED, "ω_v", "Speed of the largest vibratory torque")
FORCING = Working("forcing", NUMBER)  # of the load whose speeds count
_DAMPING_RATIO = Quantity("damping_ratio", NUMBER, "ζ", "Damping ratio")
_AMPLITUDE = Quantity("amplitude", TORQUE, "T_j", "Amplitude of the order")
_UNDERDAMPED = Rule("a share of critical damping from 0.0001 to below 1, such as 0.02", 1e-4, 1 - 1e-9)
_MOST_ORDERS = 64  # of one load
_PEAK = (
    "The largest Σ_j |T_j| over the speeds. Order j forces at ω = j × speed, and gives the elastic torque of "
    "θ = Σ_r φ_r (φ_rᵀ T) / (ω_r² − ω² + 2 i ζ ω_r ω) over the train's modes r."
)
_NEEDS = 'it needs a load with orders, as orders = [{ order = 2, amplitude = "120 N*m" }].'


class Forcing(NamedTuple):
    """All that a train's response follows, and what a diagram calls it."""

    train: Train
    orders: list[Order]
    damping: Array
    low: Array
    high: Array
    parts: list[str]  # the name of each of the train's parts
    sources: list[tuple[str, Array]]  # of each order: its load, and its number as that load has it


def _add_forced_response(rotor: Rotor) -> None:
    study, model, trains = rotor.study, rotor.study.model, rotor.driveline.trains()
    roots = dict.fromkeys(trains[load.station] for load in rotor.loads if "orders" in load.table)
    if not roots:
        study.refuse(["damping_ratio"], "has no effect unless a load has orders. Give them, or remove it.")
        return
    if "damping_ratio" not in study:
        problem = "orders need the damping of the modes, which sets the height of each resonance. Write it at the top"
        raise InputError("damping_ratio", f"{problem} of the study, as damping_ratio = 0.02; 0.01 to 0.05 is common.")
    damping = study.value(_DAMPING_RATIO, _UNDERDAMPED)
    found = [_add_train(rotor, TorsionalTrain(rotor, root), damping) for root in roots]
    for result, keys in zip((RESONANT_SPEED, RESONANCE_MARGIN), zip(*found, strict=True), strict=True):
        model.smallest(study.draft.whole(result), keys)
    torques = model.defined(map(VIBRATORY_TORQUE.of, rotor.driveline.members))
    whole = model.largest(study.draft.whole(VIBRATORY_TORQUE), torques)
    study.draft.later.append(partial(forced_notes.on_study, study.draft, whole, RESONANT_SPEED.of(), damping))
    # From a later step, so that it follows those that add the guards.
    study.draft.later.append(lambda: study.draft.later.append(partial(add_steady_limits, study.draft, torques)))


def _add_train(rotor: Rotor, train: TorsionalTrain, damping: Key) -> tuple[Key, Key]:
    """Gives the keys of its resonant speed and its margin."""
    model, exciting = train.model, [load for load in train.loads if "orders" in load.table]
    if not (speeds := speeds_of(train.loads, rotor.driveline)):
        fix = "Add speed_range, or speed"
        fix += ", to the load: a block's speed does not set them." if "duty" in rotor.study else "."
        raise InputError(exciting[0].table.at("orders"), f"orders need a speed. {fix}")
    first, low, high, turns = speeds
    orders = [(load, *keys) for load in exciting for keys in _read_orders(load, turns[load])]
    places, parts = [(load.name, load.station) for load, *_ in orders], [one.whole.name for one in train.members]

    def forcing(train: Train, damping: Array, low: Array, high: Array, *values: Array) -> Forcing:
        rows = list(zip(places, values[::3], values[1::3], values[2::3], strict=True))
        forces = [Order(station, cycles, amplitude) for (_, station), _, cycles, amplitude in rows]
        return Forcing(train, forces, damping, low, high, parts, [(name, own) for (name, _), own, _, _ in rows])

    given = model.add(FORCING.of(first), forcing, train.key, damping, low, high, *(k for _, *ks in orders for k in ks))
    gauges = {VIBRATORY_TORQUE.of(member): Gauge(part=index) for index, member in enumerate(train.members)}
    gauges |= {VIBRATORY_TORQUE.of(gear): Gauge(mesh=index) for index, gear in enumerate(train.gears)}
    for index, member in enumerate(train.members):
        if isinstance(member, Coupling) and member.allowable_vibratory_torque in model:
            gauges[member.derated_torque] = Gauge(part=index, derated=True)
    response = _add_peaks(train, first.working("response", NUMBER), given, gauges)
    for index, member in enumerate(train.members):
        model.add(WORST_SPEED.of(member), partial(_worst_speed, index), response)
    for station in train.stations:
        # Apart from the rest, since only a key or a spline asks for it.
        meeting = [shaft for shaft in rotor.shafts if station in (shaft.start, shaft.end)]
        if shafts := list(map(train.members.index, meeting)):
            hub = HUB_VIBRATION.of(station)
            _add_peaks(train, hub.derived("response", NUMBER), given, {hub: Gauge(hub=(station, shafts))})
    lowest = model.add(first.working("resonant speed", SPEED), _resonant_speed, response)
    margin = model.add(first.working("resonance margin", NUMBER), _margin, response)
    forced_notes.on_train(rotor.study.draft, train, first, (low, high), lowest)
    return lowest, margin


def _read_orders(load: Load, turns: Key) -> list[tuple[Key, Key, Key]]:
    """Of each order: its number, its cycles in a turn of the train's reference, and its amplitude on the shaft."""
    model, found = load.model, []
    tables = load.table.each("orders", ("order", "amplitude"))
    if not 0 < len(tables) <= _MOST_ORDERS:
        problem = f'give 1 to {_MOST_ORDERS} orders, as [{{ order = 2, amplitude = "120 N*m" }}].'
        raise InputError(load.table.at("orders"), problem)
    for number, table in enumerate(tables, 1):
        order = table.value(ORDER.of(load, number))
        amplitude = table.value(_AMPLITUDE.of(load, number), NOT_NEGATIVE)
        load.draft.demands.append(amplitude)
        cycles = Working("cycles", NUMBER, "j′", "Order, referred to the speed range").of(load, number)
        on_shaft = Working("design amplitude", TORQUE, "T_j,d", "Design amplitude of the order").of(load, number)
        cycles = order if turns == model.number(1) else model.add(cycles, np.multiply, order, turns)
        found.append((order, cycles, model.total(on_shaft, [Term(1, amplitude, shaft_factors(load))])))
    model.total(ORDERS_AMPLITUDE.of(load), [on_shaft for _, _, on_shaft in found])
    return found


def _add_peaks(train: TorsionalTrain, key: Key, forcing: Key, gauges: dict[Key, Gauge]) -> Key:
    model = train.model
    model.costly.add(model.add(key, partial(_respond, list(gauges.values())), forcing))
    torques = model.add(key.derived("torques"), lambda response: response.torques, key)
    for index, (result, gauge) in enumerate(gauges.items()):
        derating = " Each order counts max(1, √(f / 10 Hz)) times." * gauge.derated
        model.item(result, torques, index, _PEAK + derating)
    return key


def _respond(gauges: Sequence[Gauge], forcing: Any) -> Response:
    return peak_response(forcing.train, forcing.orders, forcing.damping, forcing.low, forcing.high, gauges)


def _worst_speed(index: int, response: Response) -> Array:
    """The speed at which the part's vibratory torque is largest."""
    return response.speeds[index]


def _resonant_speed(response: Response) -> Array:
    """The lowest ω_r / j within the range, over the train's modes r and its orders j."""
    return response.resonant_speed


def _margin(response: Response) -> Array:
    """The least max(1 − ω_c / ω_low, ω_c / ω_top − 1), over the crossings ω_c = ω_r / j of modes r and orders j."""
    return response.margin


FORCED_RESPONSE = Analysis(
    _add_forced_response, {}, dict.fromkeys((VIBRATORY_TORQUE, RESONANT_SPEED, RESONANCE_MARGIN, WORST_SPEED), _NEEDS)
)
