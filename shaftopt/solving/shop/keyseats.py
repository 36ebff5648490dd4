"""The keyseat of each parallel key: round-ended, and as long as the shortest standard key that serves."""

import math

from shaftopt.graph import Quantity
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.catalogs.keys import standard_keys
from shaftopt.inputs.quantities.kinds import STRESS
from shaftopt.mechanics.elements.fits import deviations
from shaftopt.mechanics.elements.keys import standard_key_length
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.features import free_spans, require_wall
from shaftopt.solving.shop.workpiece import INCH, SAME, Fit, Keyseat, Step
from shaftopt.study.language import Table
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_HEIGHT, KEY_LENGTH, KEY_WIDTH
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS

_DIN, _ANSI = "DIN 6885", "ANSI B17.1"
_KEY_STRENGTH = Quantity("key_yield_strength", STRESS)
_SHORTEST = 2  # widths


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
    start, length = _place(chain, step, station, width, needed, standard)
    radius, ends = step.radius_at(start + length / 2), (step.radius_at(start), step.radius_at(start + length))
    row = next(row for row in standard_keys(standard) if math.isclose(row.width * 1e3, width, abs_tol=SAME))
    depth, rim = row.shaft_depth * 1e3, math.sqrt(max(radius**2 - width**2 / 4, 0))
    floor = (rim if standard == _ANSI else radius) - depth
    if math.hypot(floor + SAME, width / 2) > min(ends) or floor <= 0:
        raise InputError("drawing", f"the keyseat at {station} runs out of its taper. Make the taper gentler.")
    require_wall(part, start, start + length, floor, f"keyseat at {station}")
    if step.is_tapered:
        part.note("A keyseat in a taper has its floor parallel to the axis, and its depth at its middle.")
    if "radius" in table:
        part.note(f"Round the floor of the keyseat for {name} to R{part.figure(chain.size(RADIUS.of(table)))}.")
    if standard == _ANSI:
        sizes = " × ".join(f"{size / INCH:.5g}" for size in (width, height, length))
        fit = Fit("", 0, (0.002 if width < 0.6 * INCH else 0.003 if width < 1.1 * INCH else 0.004) * INCH)
        return Keyseat(start, start + length, width, floor, fit, 0.015 * INCH, True, name, f"{sizes} in, {standard}")
    lower, upper = (one * 1e3 for one in deviations(width / 1e3, "N9"))
    key = f"{standard} A {width:g} × {height:g} × {length:g}"
    deeper = 0.1 if width <= 6 else 0.2 if width <= 32 else 0.3
    return Keyseat(start, start + length, width, floor, Fit("N9", lower, upper), deeper, False, name, key)


def _place(chain: Chain, step: Step, station: str, width: float, needed: float, standard: str) -> tuple[float, float]:
    """Its start and its whole length. `needed` is the straight length that carries the torque."""
    part, x, grid = chain.part, chain.x[station], INCH / 8 if standard == _ANSI else 1.0
    name = chain.name_at(station)
    first, last = chain.seat_at(station) or (step.start, step.end)
    spans = [(max(low, first), min(high, last)) for low, high in free_spans(part, step)]
    spans = [span for span in spans if span[1] - span[0] > width and max(span[0] - x, x - span[1]) < step.diameter]
    low, high = min(spans, key=lambda span: (max(span[0] - x, x - span[1], width), span[0] - span[1]), default=(x, x))
    least = max(needed + width, _SHORTEST * width) - 1e-6
    length = round(1e3 * float(standard_key_length(least / 1e3, standard == _ANSI)), 6)
    if not length <= high - low + 1e-6:
        length = min(math.ceil(least / grid), math.floor((high - low) / grid + 1e-6)) * grid
        part.note(f"The key of {name} is cut to length, since a standard one has no room.")
    if length < width + SAME:
        raise InputError("drawing", f"the keyseat at {station} has no room on its step. Lengthen the step.")
    if length < needed + width - SAME:
        wanted, room = part.amount(math.ceil(10 * needed / grid) * grid / 10), part.amount(length - width)
        part.warnings.append(
            f"The key of {name} needs a straight length of {wanted}, and its step has room for {room} between round "
            "ends. Lengthen the step, or take a stronger key."
        )
    # It is centred on its station if it can be, and keeps off an edge by up to half its width.
    margin = min(width / 2, (high - low - length) / 2)
    start = min(max(x - length / 2, low + margin), high - margin - length)
    half = grid / 2
    tidy = [first + rounded((start - first) / half) * half for rounded in (round, math.ceil, math.floor)]
    return next((one for one in tidy if low - 1e-6 <= one <= high - length + 1e-6), start), length
