"""Each shaft as a segment of a beam."""

from dataclasses import replace

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.study.parts import Member

SEGMENT = Working("segment", NUMBER)  # a shaft, as the beam and vibration solvers take it


def need_outline(shaft: Member) -> None:
    """Refuses a shaft whose bending cannot be found."""
    if shaft.section.shape != "round":
        problem = f"bending and thrust are found for round shafts only, and {shaft.name} is not round."
        raise InputError(shaft.table.place, problem)


def add_segment(shaft: Member, shears: bool) -> None:
    """A missing modulus is NaN, and a missing density no mass. `shears` counts its shear deformation."""
    model, ends = shaft.model, (shaft.end_diameter, shaft.end_bore) if shaft.section.tapered else ()
    modulus, density = model.or_number(shaft.youngs_modulus, np.nan), model.or_number(shaft.density)
    inputs = shaft.length, shaft.diameter, modulus, shaft.bore, density, *ends
    if shears:
        model.add(
            SEGMENT.of(shaft), lambda g, *rest: replace(Segment(*rest), shear_modulus=g), shaft.shear_modulus, *inputs
        )
    else:
        model.add(SEGMENT.of(shaft), Segment, *inputs)
