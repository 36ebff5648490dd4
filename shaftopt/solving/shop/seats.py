"""Cuts each step into the seats of what is mounted on it, and the lengths beside them that a part must pass over."""

import math
from typing import NamedTuple

from shaftopt.mechanics.elements import fits
from shaftopt.solving.shop.mounted import PRESSED, Mounted
from shaftopt.solving.shop.workpiece import INCH, SAME, Fit, Seat, Step, Workpiece

_PASSED_OVER, _SLIDING = "h9", "h6"
_FINE_UP_TO = 80  # the largest bearing seat that is ground to Ra 0.8 µm
_SHORTEST = 3  # of a length beside a seat that the study gives; beside any other seat, it is a diameter


class _Zone(NamedTuple):
    start: float
    end: float
    fit: str
    sitting: tuple[Mounted, ...] = ()


def add_seats(part: Workpiece, mounted: list[Mounted]) -> None:
    steps = []
    for step in part.steps:
        own = sorted((one for one in mounted if one.step == step), key=lambda one: one.x)
        steps += [_fitted(part, step, zone) for zone in _zones(part, step, own)] if own else [step]
    part.steps = steps


def _zones(part: Workpiece, step: Step, mounted: list[Mounted]) -> list[_Zone]:
    """From end to end of the step."""
    grid, has_bearing = INCH / 8 if part.units == "US" else 1.0, any(one.is_bearing for one in mounted)
    shortest = _SHORTEST - SAME if all(one.seat for one in mounted) else step.diameter
    zones: list[_Zone] = []
    for one in mounted:
        # A bearing must pass over a hub's seat of its own size.
        fit = _SLIDING if has_bearing and not one.is_bearing and one.fit != PRESSED else one.fit
        (start, end), reached = one.seat or _reach(part, one, grid), zones[-1].end if zones else step.start
        border = step.start + round(((reached + start) / 2 - step.start) / grid) * grid
        if start - reached >= shortest:
            zones += [_Zone(reached, start, _PASSED_OVER), _Zone(start, end, fit, (one,))]
        elif not zones:
            zones.append(_Zone(step.start, end, fit, (one,)))
        elif (last := zones[-1]).fit != fit and last.start + SAME < border < end - SAME:
            zones[-1:] = [last._replace(end=border), _Zone(border, end, fit, (one,))]
        else:
            zones[-1] = _Zone(last.start, max(reached, end), fit if one.is_bearing else last.fit, (*last.sitting, one))
    if step.end - zones[-1].end >= shortest:
        return [*zones, _Zone(zones[-1].end, step.end, _PASSED_OVER)]
    return [*zones[:-1], zones[-1]._replace(end=step.end)]


def _reach(part: Workpiece, one: Mounted, grid: float) -> tuple[float, float]:
    """Of a seat whose ends the study does not give: within its step, over its keyseat, and in round figures."""
    step = one.step
    low = max(min(one.x - one.width / 2, step.end - one.width), step.start)
    high = low + one.width
    for keyseat in part.keyseats:
        if keyseat.name == one.name and not one.is_bearing:
            low, high = min(low, keyseat.start - keyseat.width / 2), max(high, keyseat.end + keyseat.width / 2)
    start = step.start + max(math.floor((low - step.start) / grid + 1e-6), 0) * grid
    return start, min(step.start + math.ceil((high - step.start) / grid - 1e-6) * grid, step.end)


def _fitted(part: Workpiece, step: Step, zone: _Zone) -> Step:
    size, sitting = step.diameter / 1e3, zone.sitting
    lower, upper = fits.deviations(size, zone.fit)
    is_fine = any(one.is_bearing for one in sitting) and step.diameter <= _FINE_UP_TO
    names, carries = tuple(one.name for one in sitting), tuple(one.what for one in sitting)
    seat = Seat(names, carries, min(0.8 if is_fine else 1.6, part.roughness), fits.standard_tolerance(size, 6) * 1e3)
    fit = Fit(zone.fit, lower * 1e3, upper * 1e3)
    return step._replace(start=zone.start, end=zone.end, fit=fit, seat=seat if sitting else None)
