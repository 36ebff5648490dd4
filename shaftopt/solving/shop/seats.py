"""The fit of each bearing and hub, and the length of its step that must hold it."""

import math
from typing import NamedTuple

from shaftopt.inputs import listed
from shaftopt.mechanics.elements import fits
from shaftopt.mechanics.elements.rolling_bearings import BALL_EXPONENT
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.workpiece import INCH, SAME, Fit, Seat, Step, Workpiece
from shaftopt.study.language import Table
from shaftopt.study.rotating.rolling.bearing import Rolling

_HUB_LENGTH, _BEARING_WIDTH = 1.5, 0.5  # of the diameter, where the study gives none
_PASSED_OVER, _SLIDING, _PRESSED = "h9", "h6", "s6"
_FINE_UP_TO = 80  # the largest bearing seat that is ground to Ra 0.8 µm


class Mounted(NamedTuple):
    """A bearing or a hub, on its step."""

    step: Step
    x: float
    width: float
    name: str
    what: str
    fit: str
    is_bearing: bool = False


def mounted_on(chain: Chain, has_bearings: bool) -> list[Mounted]:
    found = [*(_bearings(chain) if has_bearings else ()), *_hubs(chain)]
    for one in found:
        if one.step.is_tapered or one.step.diameter > fits.LARGEST_SIZE * 1e3:
            chain.part.note(f"The seat of {one.name} is tapered or over 500 mm, and is given no fit.")
    return [one for one in found if not one.step.is_tapered and one.step.diameter <= fits.LARGEST_SIZE * 1e3]


def _bearings(chain: Chain) -> list[Mounted]:
    design, part, found, plain, at_ends = chain.design, chain.part, [], [], []
    for station, support in design.study.driveline.bearings.items():
        if station not in chain.x:
            continue
        is_named = design.model.has(Rolling.designation.of(station))
        bore, width, fillet = (
            design.get(one.of(station), 0) * 1e3 if is_named else 0
            for one in (Rolling.bore, Rolling.width, Rolling.largest_fillet)
        )
        x, name = chain.x[station], chain.name_at(station)
        step = chain.step_under(station, support.table, bore if bore > 0 else 0)
        if not is_named and (support.tilt_stiffness or not _is_bearing_bore(step.diameter)):
            plain.append(name)
            continue
        if not is_named:
            part.note("A bearing that the study does not name is taken as a ball bearing.")
        if bore > 0 and abs(bore - 2 * step.radius_at(x)) > 5 * SAME:
            part.warnings.append(f"The bearing at {name} has a bore of {part.amount(bore)}, and does not fit its seat.")
        width = width if width > 0 else _BEARING_WIDTH * step.diameter
        for one in part.fillets:
            is_touched = one.head.real in (step.start, step.end) and step.start < one.foot.real < step.end
            if is_touched and abs(one.foot.real - x) < width / 2 and one.radius - SAME > fillet > 0:
                part.warnings.append(f"The bearing at {name} clears a fillet of only R{part.figure(fillet)}.")
        at_ends += [name] * (x in (0, part.length))
        has_rollers = is_named and design.value(Rolling.exponent.of(station)) != BALL_EXPONENT
        what = f"bearing {design.item(Rolling.designation.of(station))}" if is_named else "bearing"
        found.append(Mounted(step, x, width, name, what, fits.bearing_class(step.diameter / 1e3, has_rollers), True))
    if plain:
        part.note(f"The study names no bearing at {listed(plain)}, so no fit is given there.")
    if at_ends:
        part.warnings.append(
            f"The shaft is drawn as studied, and ends at the middle of its bearing at {listed(at_ends)}. Add half of "
            "the bearing's width to it there."
        )
    if found:
        part.note("The fit of a bearing is for a normal load that stands still while the shaft turns.")
    return found


def _is_bearing_bore(diameter: float) -> bool:
    size = round(diameter)
    return abs(diameter - size) < SAME and (size in (12, 17) or size % 5 == 0)


def _hubs(chain: Chain) -> list[Mounted]:
    part, found, loose = chain.part, dict[str, Mounted](), list[str]()

    def add(table: Table | None, station: str, what: str, fit: str = "") -> None:
        step = chain.step_under(station, table)
        width, fit = _HUB_LENGTH * step.diameter, fit or fits.hub_class(step.diameter / 1e3)
        found[station] = Mounted(step, chain.x[station], width, chain.name_at(station), what, fit)

    for table, station in chain.notches("keyseat"):
        add(table, station, "keyed hub")
    for table, station in chain.notches("press_fit"):
        add(table, station, "pressed hub", _PRESSED)
        part.warnings.append(
            f"The grip of the press fit at {found[station].name} is not checked: {_PRESSED} is assumed."
        )
    fixed = {*found, *(station for kind in ("spline", "cross_hole") for _, station in chain.notches(kind))}
    wheels = [station for table, station in chain.tables("load") if "pitch_diameter" in table]
    for station in dict.fromkeys([*wheels, *(station for _, station in chain.tables("disk"))]):
        if station not in fixed:
            add(None, station, "hub")
            loose.append(found[station].name)
    if loose:
        part.note(f"The study has no key for {listed(loose)}, so none is drawn.")
    if found:
        part.note("The fit of a hub is for a bore of H7.")
    return list(found.values())


def add_seats(part: Workpiece, mounted: list[Mounted]) -> None:
    """Cuts each step into its seats, and the lengths beside them that a part must pass over."""
    part.steps = [piece for step in part.steps for piece in _cut(part, step, [m for m in mounted if m.step == step])]


def _cut(part: Workpiece, step: Step, mounted: list[Mounted]) -> list[Step]:
    grid, has_bearing = INCH / 8 if part.units == "US" else 1.0, any(one.is_bearing for one in mounted)
    groups: list[tuple[float, float, str, list[Mounted]]] = []
    for one in sorted(mounted, key=lambda one: one.x):
        # A bearing must pass over a hub's seat of its own size.
        fit = _SLIDING if has_bearing and not one.is_bearing and one.fit != _PRESSED else one.fit
        low, high = _reach(part, one)
        start = step.start + math.floor((low - step.start) / grid + 1e-6) * grid
        end = min(step.start + math.ceil((high - step.start) / grid - 1e-6) * grid, step.end)
        if not groups or start - groups[-1][1] >= step.diameter:
            groups.append((step.start if start - step.start < step.diameter and not groups else start, end, fit, [one]))
            continue
        first, last, former, sitting = groups.pop()
        border = step.start + round(((last + start) / 2 - step.start) / grid) * grid
        if former == fit or not first + SAME < border < end - SAME:
            groups.append((first, max(last, end), fit if one.is_bearing else former, [*sitting, one]))
        else:
            groups += [(first, border, former, sitting), (border, end, fit, [one])]
    pieces, x = [], step.start
    for index, (start, end, fit, sitting) in enumerate(groups, 1):
        end = step.end if index == len(groups) and step.end - end < step.diameter else end
        pieces += [_fitted(step, x, start, _PASSED_OVER, [])] * (start > x) + [_fitted(step, start, end, fit, sitting)]
        x = end
    return pieces + [_fitted(step, x, step.end, _PASSED_OVER, [])] * (x < step.end) if groups else [step]


def _reach(part: Workpiece, one: Mounted) -> tuple[float, float]:
    """Within its step, and over its keyseat."""
    step = one.step
    low = max(min(one.x - one.width / 2, step.end - one.width), step.start)
    high = low + one.width
    for keyseat in part.keyseats:
        if keyseat.name == one.name and not one.is_bearing:
            low, high = min(low, keyseat.start - keyseat.width / 2), max(high, keyseat.end + keyseat.width / 2)
    return max(low, step.start), min(high, step.end)


def _fitted(step: Step, start: float, end: float, name: str, sitting: list[Mounted]) -> Step:
    size = step.diameter / 1e3
    lower, upper = fits.deviations(size, name)
    is_fine = any(one.is_bearing for one in sitting) and step.diameter <= _FINE_UP_TO
    names, carries = tuple(one.name for one in sitting), tuple(one.what for one in sitting)
    seat = Seat(names, carries, 0.8 if is_fine else 1.6, fits.standard_tolerance(size, 6) * 1e3) if sitting else None
    return step._replace(start=start, end=end, fit=Fit(name, lower * 1e3, upper * 1e3), seat=seat)
