"""The bearings and hubs that sit on a part, and the fit that each takes."""

from typing import NamedTuple

from shaftopt.inputs import listed
from shaftopt.mechanics.elements import fits
from shaftopt.mechanics.elements.rolling_bearings import BALL_EXPONENT
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.workpiece import SAME, Step
from shaftopt.study.language import Table
from shaftopt.study.rotating.rolling.bearing import Rolling

_HUB_LENGTH, _BEARING_WIDTH = 1.5, 0.5  # of the diameter, where the study gives none
PRESSED = "s6"
_THINNEST_SEAT = 0.8  # as a bore ratio; the supports of a thinner tube are likelier to be joints than bearings
_OTHER_BORES = (3, 4, 6, 7, 8, 9, 12, 17, 22, 28, 32)  # of rolling bearings, besides the multiples of 5 mm


class Mounted(NamedTuple):
    """A bearing or a hub, on its step."""

    step: Step
    x: float
    width: float
    name: str
    what: str
    fit: str
    seat: tuple[float, float] | None  # its ends, where the study has them
    is_bearing: bool = False


def mounted_on(chain: Chain, has_bearings: bool) -> list[Mounted]:
    found = [*(_bearings(chain) if has_bearings else ()), *_hubs(chain)]
    for one in found:
        if one.step.is_tapered or one.step.diameter > fits.LARGEST_SIZE * 1e3:
            chain.part.note(
                f"The seat of {one.name} is {'tapered' if one.step.is_tapered else 'over 500 mm'}, and has no fit."
            )
    return [one for one in found if not one.step.is_tapered and one.step.diameter <= fits.LARGEST_SIZE * 1e3]


def _bearings(chain: Chain) -> list[Mounted]:
    design, part, found, plain, cut_short = chain.design, chain.part, [], [], []
    for station, support in design.study.driveline.bearings.items():
        if station not in chain.x:
            continue
        is_named = design.model.has(Rolling.designation.of(station))
        bore, width, fillet = (
            design.get(one.of(station), 0) * 1e3 if is_named else 0
            for one in (Rolling.bore, Rolling.width, Rolling.largest_fillet)
        )
        x, name = chain.x[station], support.table.name if "name" in support.table else station
        step = chain.step_under(station, support.table, bore if bore > 0 else 0)
        is_thin = part.bore_radius_at(x) > _THINNEST_SEAT * step.radius_at(x)
        if (
            not is_named
            and not chain.seat_at(station)
            and (support.tilt_stiffness or is_thin or not _is_bore(step.diameter))
        ):
            plain.append(name)
            continue
        if not is_named:
            part.note("A bearing that the study does not name is taken as a ball bearing.")
        if bore > 0 and abs(bore - 2 * step.radius_at(x)) > 5 * SAME:
            part.warnings.append(f"The bearing at {name} has a bore of {part.amount(bore)}, and does not fit its seat.")
        room = min(x - step.start, step.end - x)
        if width > 0 and (lacking := width / 2 - room) > SAME:
            where = "the shaft" if x in (0, part.length) else "its seat"
            part.warnings.append(
                f"As studied, the bearing at {name} reaches {part.amount(lacking)} past the end of {where}. "
                f"Lengthen {where} by that much."
            )
        elif room < SAME:
            cut_short.append(name)
        width = width if width > 0 else _BEARING_WIDTH * step.diameter
        for one in part.fillets:
            is_touched = one.head.real in (step.start, step.end) and step.start < one.foot.real < step.end
            if is_touched and abs(one.foot.real - x) < width / 2 and one.radius - SAME > fillet > 0:
                part.warnings.append(f"The bearing at {name} clears a fillet of only R{part.figure(fillet)}.")
        has_rollers = is_named and design.value(Rolling.exponent.of(station)) != BALL_EXPONENT
        what = f"bearing {design.item(Rolling.designation.of(station))}" if is_named else "bearing"
        fit = fits.bearing_class(step.diameter / 1e3, has_rollers)
        found.append(Mounted(step, x, width, name, what, fit, chain.seat_at(station), is_bearing=True))
    if plain:
        part.note(f"The study names no bearing at {listed(plain)}, so no fit is given there.")
    if cut_short:
        part.warnings.append(
            f"As studied, the seat at {listed(cut_short)} ends at the middle of the bearing. "
            "Lengthen it by half the bearing's width."
        )
    if found:
        part.note("Bearing fits are for a normal load that stands still while the shaft turns.")
    return found


def _is_bore(diameter: float) -> bool:
    size = round(diameter)
    return abs(diameter - size) < SAME and (size in _OTHER_BORES or size % 5 == 0)


def _hubs(chain: Chain) -> list[Mounted]:
    part, found, loose = chain.part, dict[str, Mounted](), list[str]()

    def add(table: Table | None, station: str, what: str, fit: str = "") -> None:
        step = chain.step_under(station, table)
        width, fit = _HUB_LENGTH * step.diameter, fit or fits.hub_class(step.diameter / 1e3)
        found[station] = Mounted(
            step, chain.x[station], width, chain.name_at(station), what, fit, chain.seat_at(station)
        )

    for table, station in chain.notches("keyseat"):
        add(table, station, "keyed hub")
    for table, station in chain.notches("press_fit"):
        add(table, station, "pressed hub", PRESSED)
        part.warnings.append(
            f"The grip of the press fit at {found[station].name} is not checked: {PRESSED} is assumed."
        )
    fixed = {
        *found,
        *chain.design.study.driveline.bearings,
        *(station for kind in ("spline", "cross_hole") for _, station in chain.notches(kind)),
    }
    wheels = [station for table, station in chain.tables("load") if "pitch_diameter" in table]
    wheels += [at for kind in ("load", "disk") for _, at in chain.tables(kind) if chain.seat_at(at)]
    for station in dict.fromkeys(wheels):
        if station not in fixed:
            add(None, station, "hub")
            loose.append(found[station].name)
    if at_ends := [found[at].name for at in dict.fromkeys(wheels) if at in found and chain.x[at] in (0, part.length)]:
        part.note(f"The study has the load of {listed(at_ends)} at the very end. Its seat is drawn inwards from there.")
    if loose:
        part.note(f"The study has no key for {listed(loose)}, so none is drawn.")
    if found:
        part.note("Hubs are bored to H7. What holds a hub or a bearing against its shoulder is not designed.")
    return list(found.values())
