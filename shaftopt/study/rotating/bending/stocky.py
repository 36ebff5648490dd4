"""The remark on a span so stocky that the shear deformation which is left out would matter."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from shaftopt.graph import Array, Working
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import WEIGHTS
from shaftopt.study.cautions.common import is_named, limited_names
from shaftopt.study.cautions.whirl import CRITICAL_SPEED, SPEED_RATIO
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.deflections import LATERAL_DEFLECTION
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.segments import SEGMENT

_SHARE = Working("shear share", NUMBER)  # of a span: its deflection in shear over that in bending
_WORTH_SAYING = 0.05
_E_OVER_KAPPA_G = 3  # of a solid metal bar; a thin tube has about 5
# The share is this × EI / (κGA L²): for a force at the tip of a cantilever, and at the middle of a span by its clamps.
_CANTILEVER, _BY_CLAMPS = 3, (12, 27, 48)


def remark_if_stocky(line: Line) -> None:
    model, draft, stops = line.model, line.draft, line.indices(line.bearings)
    cantilever, shares = len(stops) == 1, []
    for start, end in pairwise(sorted({0, *stops, len(line.shafts)}) if cantilever else stops):
        clamps = sum(line.stations[at] in line.tilt_held for at in (start, end))
        function = partial(_share, _CANTILEVER if cantilever else _BY_CLAMPS[clamps])
        quantities = SEGMENT, Member.youngs_modulus
        inputs = [one.of(shaft) for shaft in line.shafts[start:end] for one in quantities]
        shares.append(model.add(_SHARE.of(line.stations[start]), function, *inputs))

    def text(share: float) -> str:
        owners = [*line.stations, *(shaft.whole.name for shaft in line.shafts)]
        limited = is_named(draft, limited_names(draft), (LATERAL_DEFLECTION, CRITICAL_SPEED, SPEED_RATIO), owners)
        return (
            f"{'Warning: a' if limited else 'A'} span of {line.name} is stocky, so shear adds roughly "
            f"{100 * share:.0f} % to its deflection and lowers the critical speed. Write shear_deformation = true at "
            "the top of the study to count it."
        )

    draft.remark(lambda share: share > _WORTH_SAYING, model.largest(_SHARE.of(line), shares), text=text)


def _share(factor: float, *values: Array) -> Array:
    segments: Sequence[Segment] = values[::2]
    in_shear = sum(
        _E_OVER_KAPPA_G * one.length / (modulus * (WEIGHTS * one.areas()).sum(axis=-1))
        for one, modulus in zip(segments, values[1::2], strict=True)
    )
    in_bending = sum(one.length * (WEIGHTS / one.rigidities()).sum(axis=-1) for one in segments)
    return factor * in_shear / (in_bending * sum(one.length for one in segments) ** 2)
