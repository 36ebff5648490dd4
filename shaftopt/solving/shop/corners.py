"""The fillet of each shoulder, and the chamfer of each end that a part is pushed over."""

import math
from itertools import pairwise

from shaftopt.inputs import InputError
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.workpiece import INCH, SAME, Fillet, Step, Workpiece
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS

_SHARP = 0.02  # of the smaller diameter: the fillet that a study checks where it states none
_CHAMFERS = {  # each size, after the diameter above which it is taken
    "SI": ((0, 0.5), (18, 1.0), (50, 2.0), (120, 3.0)),
    "US": ((0, 0.02 * INCH), (0.75 * INCH, 0.04 * INCH), (2 * INCH, 0.08 * INCH)),
}


def add_fillets(chain: Chain) -> None:
    part, grid = chain.part, 0.005 * INCH if chain.part.units == "US" else 0.1
    stated = {chain.x[at]: chain.size(RADIUS.of(table)) for table, at in chain.notches("shoulder") if "radius" in table}
    for left, right in pairwise(part.steps):
        if left.end_diameter == right.diameter:
            continue
        x, thin, thick = left.end, *sorted((left, right), key=lambda step: step.radius_at(left.end))
        if x not in stated:
            part.note("A fillet that the study does not size is 0.02 of the smaller diameter, rounded up.")
        radius = stated.get(x) or round(math.ceil(_SHARP * 2 * thin.radius_at(x) / grid - 1e-6) * grid, 6)
        fillet = _fillet(thin, complex(x, thick.radius_at(x)), radius)
        if abs(fillet.foot.real - x) > plain_length(part, thin) - SAME:
            station = next(name for name, place in chain.x.items() if place == x)
            problem = f"the fillet of {part.amount(radius)} at {station} has no room on its step."
            raise InputError("drawing", f"{problem} Give that shoulder a smaller radius, or lengthen the step.")
        part.fillets.append(fillet)


def plain_span(part: Workpiece, step: Step) -> tuple[float, float]:
    """What its fillets leave of a step."""
    start, end = step.start, step.end
    for fillet in part.fillets:
        start = max(start, fillet.foot.real) if fillet.head.real == step.start else start
        end = min(end, fillet.foot.real) if fillet.head.real == step.end else end
    return start, end


def plain_length(part: Workpiece, step: Step) -> float:
    start, end = plain_span(part, step)
    return end - start


def _fillet(thin: Step, edge: complex, radius: float) -> Fillet:
    """Tangent to the thin step, and to the shoulder if that is high enough."""
    x = edge.real
    far = thin.start if x == thin.end else thin.end
    corner = complex(x, thin.radius_at(x))
    along = complex(far, thin.radius_at(far)) - corner
    along /= abs(along)
    normal = along * (1j if far > x else -1j)
    reach = radius * math.sqrt((1 + along.imag) / (1 - along.imag))  # from the corner to either tangent point
    head = corner + 1j * reach
    if head.imag > edge.imag - SAME:
        head, rise = edge, (edge - corner) * along.conjugate()
        reach = rise.real + math.sqrt(max(radius**2 - (radius - abs(rise.imag)) ** 2, 0))
    foot = corner + reach * along
    return Fillet(radius, foot + radius * normal, foot, head)


def add_chamfers(part: Workpiece) -> None:
    """It comes after the features, and gives way to them."""

    def chamfer(step: Step, x: float) -> float:
        sizes = [size for over, size in _CHAMFERS[part.units] if step.diameter > over]
        wall = step.radius_at(x) - max(part.bore_radius_at(x), part.bore_radius_at(abs(x - sizes[-1])))
        edges = [edge for one in part.cuts for edge in (one.start, one.end)] + [one.end for one in part.bores[:-1]]
        room = min(wall / 2, plain_length(part, step) / 4, *(abs(edge - x) - 0.1 for edge in edges))
        return 0.0 if step.is_tapered else max((size for size in sizes if size <= room), default=0.0)

    part.chamfers = chamfer(part.steps[0], 0), chamfer(part.steps[-1], part.length)
