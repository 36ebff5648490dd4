"""The keyseat of each parallel key: its section and its tolerances, by the key's standard."""

import math

from shaftopt.graph import Quantity
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.catalogs.keys import standard_keys
from shaftopt.inputs.quantities.kinds import STRESS
from shaftopt.mechanics.elements.fits import deviations
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.features import require_wall
from shaftopt.solving.shop.key_room import Room
from shaftopt.solving.shop.workpiece import INCH, SAME, Fit, Keyseat
from shaftopt.study.language import Table
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_HEIGHT, KEY_LENGTH, KEY_WIDTH
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS

_DIN, _ANSI = "DIN 6885", "ANSI B17.1"
_KEY_STRENGTH = Quantity("key_yield_strength", STRESS)


def add_keyseats(chain: Chain) -> None:
    part, by_strength = chain.part, dict[str, list[str]]()
    for table, station in sorted(chain.notches("keyseat"), key=lambda pair: chain.x[pair[1]]):
        part.keyseats.append(_keyseat(chain, table, station))
        strength = chain.design.study.draft.shown(chain.design.value(_KEY_STRENGTH.of(table)), STRESS, 1)
        by_strength.setdefault(strength, []).append(part.keyseats[-1].name)
    for strength, names in by_strength.items():
        whose = f" of {listed(names)}" * (len(by_strength) > 1)
        part.note(f"Keys and hubs{whose} must have a yield strength of at least {strength}.")


def _keyseat(chain: Chain, table: Table, station: str) -> Keyseat:
    part, step, name = chain.part, chain.step_under(station, table), chain.name_at(station)
    standard = table.option("standard", (_DIN, _ANSI), _ANSI if part.units == "US" else _DIN)
    width, height, needed = (chain.size(one.of(station)) for one in (KEY_WIDTH, KEY_HEIGHT, KEY_LENGTH))
    if math.isnan(width):
        problem = f"{standard} has no key for the diameter at {station}, so its keyseat has no size."
        raise InputError("drawing", f"{problem} Take a diameter within the standard, or remove the keyseat.")
    row = next(row for row in standard_keys(standard) if math.isclose(row.width * 1e3, width, abs_tol=SAME))

    def floor_at(x: float) -> float:
        radius = step.radius_at(x)
        return (math.sqrt(max(radius**2 - width**2 / 4, 0)) if standard == _ANSI else radius) - row.shaft_depth * 1e3

    room = Room(chain, step, station, width, standard == _ANSI)
    start, length, open_end, square_ended = room.place(needed, floor_at(chain.x[station]))
    floor, ends = floor_at(start + length / 2), (step.radius_at(start), step.radius_at(start + length))
    if math.hypot(floor + SAME, width / 2) > min(ends) or floor <= 0:
        raise InputError("drawing", f"the keyseat at {station} runs out of its taper. Make the taper gentler.")
    require_wall(part, start, start + length, floor, f"keyseat at {station}")
    if step.is_tapered:
        part.note("A keyseat in a taper has its floor parallel to the axis, and its depth at its middle.")
    if "radius" in table:
        part.note(f"Round the floor of the keyseat for {name} to R{part.figure(chain.size(RADIUS.of(table)))}.")
    shape = start, round(start + length, 9), width, floor
    if standard == _ANSI:
        sizes = " × ".join(f"{size / INCH:.5g}" for size in (width, height, square_ended or length))
        fit = Fit("", 0, (0.002 if width < 0.6 * INCH else 0.003 if width < 1.1 * INCH else 0.004) * INCH)
        return Keyseat(*shape, fit, 0.015 * INCH, True, name, f"{sizes} in, {standard}", open_end)
    lower, upper = (one * 1e3 for one in deviations(width / 1e3, "N9"))
    key = f"{standard} {'AB' if square_ended else 'A'} {width:g} × {height:g} × {square_ended or length:.4g}"
    deeper = 0.1 if width <= 6 else 0.2 if width <= 32 else 0.3
    return Keyseat(*shape, Fit("N9", lower, upper), deeper, False, name, key, open_end)
