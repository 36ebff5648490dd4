"""The keyseat of each parallel key: round-ended, and as long as the shortest standard key that serves."""

import math

from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.keys import standard_keys
from shaftopt.mechanics.elements.fits import deviations
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.features import free_spans, nearest_start, require_wall
from shaftopt.solving.shop.workpiece import INCH, SAME, Fit, Keyseat, Step
from shaftopt.study.language import Table
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_HEIGHT, KEY_LENGTH, KEY_WIDTH
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS

_DIN, _ANSI = "DIN 6885", "ANSI B17.1"
_DIN_LENGTHS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140)
_DIN_LENGTHS += (160, 180, 200, 220, 250, 280, 320, 360, 400)  # type: ignore[assignment]
_SHORTEST = 2  # widths


def add_keyseats(chain: Chain) -> None:
    for table, station in sorted(chain.notches("keyseat"), key=lambda pair: chain.x[pair[1]]):
        chain.part.keyseats.append(_keyseat(chain, table, station))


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
    if "key_yield_strength" in table:
        part.note(f"The key and the hub of {name} must have the key_yield_strength of the study.")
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
    spans = free_spans(part, step)
    if not spans:
        raise InputError("drawing", f"the keyseat at {station} has no room on its step. Lengthen the step.")
    low, high = min(spans, key=lambda span: (max(span[0] - x, x - span[1], width), span[0] - span[1]))
    least = max(needed + width, _SHORTEST * width) - 1e-6
    series = [float(one) for one in _DIN_LENGTHS if standard == _DIN and one >= least]
    length = series[0] if series else math.ceil(least / grid) * grid
    if length > high - low + 1e-6:
        length = min(math.ceil(least / grid), math.floor((high - low) / grid + 1e-6)) * grid
    if length < width + SAME:
        raise InputError("drawing", f"the keyseat at {station} has no room on its step. Lengthen the step.")
    if length < needed + width - SAME:
        part.warnings.append(
            f"The key at {chain.name_at(station)} needs a straight length of {part.amount(math.ceil(needed / grid) * grid)}, "
            f"and its step has room for {part.amount(length - width)} between round ends. Lengthen the step, or take a "
            "stronger key."
        )
    part.note("A keyseat is end-milled for the shortest standard key that serves, or for a shorter one where it must.")
    # A margin from an end of the shaft keeps the keyseat from breaking out.
    margin = min(math.ceil(width / 2 / grid) * grid, (high - low - length) / 2)
    start = nearest_start([(max(low, margin), min(high, part.length - margin))], x, length)
    assert start is not None
    half = grid / 2
    tidy = [step.start + rounded((start - step.start) / half) * half for rounded in (round, math.ceil, math.floor)]
    return next((one for one in tidy if low - 1e-6 <= one <= high - length + 1e-6), start), length
