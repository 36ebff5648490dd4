"""Each shaft as a segment of a beam."""

from dataclasses import replace

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.bending.segment import Figures, Segment
from shaftopt.study.parts import Member
from shaftopt.study.parts.bending_figures import STATED_KEYS, bending_figures, has_outline, shear_area

SEGMENT = Working("segment", NUMBER)  # a shaft, as the beam and vibration solvers take it


def need_outline(shaft: Member) -> None:
    """Refuses a shaft whose bending cannot be found."""
    table = shaft.whole.table
    if not has_outline(shaft) and (missing := [key for key in STATED_KEYS[:2] if key not in table]):
        raise InputError(
            table.at(missing[0]),
            f"{shaft.whole.name} bends or carries thrust, and a thin_walled section has no outline to find that from. "
            f"Give its least {listed(missing)} in bending.",
        )


def add_segment(shaft: Member, shears: bool) -> None:
    """A missing modulus is NaN, and a missing density no mass. `shears` counts its shear deformation."""
    if shaft.section.shape != "round":
        _add_by_figures(shaft, shears)
        return
    model, ends = shaft.model, (shaft.end_diameter, shaft.end_bore) if shaft.section.tapered else ()
    modulus, density = model.or_number(shaft.youngs_modulus, np.nan), model.or_number(shaft.density)
    inputs = shaft.length, shaft.diameter, modulus, shaft.bore, density, *ends
    if shears:
        model.add(
            SEGMENT.of(shaft), lambda g, *rest: replace(Segment(*rest), shear_modulus=g), shaft.shear_modulus, *inputs
        )
    else:
        model.add(SEGMENT.of(shaft), Segment, *inputs)


def _add_by_figures(shaft: Member, shears: bool) -> None:
    model, whole, table = shaft.model, shaft.whole, shaft.whole.table
    if shears and not has_outline(shaft) and "shear_area" not in table:
        problem = "shear_deformation needs the shear_area of a thin_walled section. Give its least, or turn that off."
        raise InputError(table.at("shear_area"), problem)
    sizes = shaft.area, *bending_figures(shaft), shaft.torsion_modulus, *([shear_area(shaft)] if shears else [])
    figures = model.add(shaft.working("figures", NUMBER), Figures, *sizes)
    modulus, density = model.or_number(shaft.youngs_modulus, np.nan), model.or_number(shaft.density)
    inputs = shaft.length, figures, modulus, density, *([shaft.shear_modulus] if shears else [])
    model.add(SEGMENT.of(shaft), Segment.by_figures, *inputs)
    shaft.draft.note(
        "A shaft that is not round turns under forces that stand still, so it takes its weakest axis for stiffness and "
        "buckling, and its worst orientation for stress. The largest bending and shear stresses are combined as if at "
        "one point, which is on the safe side."
    )
    if whole.height in model:
        text = (
            f"Warning: {whole.name} is stiffer one way than the other. If it turns, steady forces shake it twice "
            "a turn, so it also resonates near half its critical speed."
        )
        shaft.draft.remark(lambda *sides: ~np.isclose(*sides), whole.width, whole.height, text=text)
