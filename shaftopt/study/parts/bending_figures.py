"""What bending needs of a section that is not round. The figures are added only for a shaft that needs them."""

from collections.abc import Callable

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import AREA, LENGTH, NUMBER, SECOND_MOMENT, VOLUME
from shaftopt.mechanics.bending import sections, slender
from shaftopt.study.parts.member import Member

LEAST_SECOND_MOMENT = Quantity("second_moment", SECOND_MOMENT, "I", "Least second moment of area")
SECTION_MODULUS = Quantity("section_modulus", VOLUME, "Z_b", "Section modulus in bending, at the worst orientation")
SHEAR_AREA = Quantity("shear_area", AREA, "A_s", "Shear area")
STATED_KEYS = (LEAST_SECOND_MOMENT.word, SECTION_MODULUS.word, SHEAR_AREA.word)  # of a section with no outline
_GREATEST = Working("greatest second moment", SECOND_MOMENT, "I_max", "Greatest second moment of area")
_KAPPA = Working("shear coefficient", NUMBER, "κ", "Shear coefficient")
# By Wirtinger's inequality, with a tenth to spare for a wall that is not quite thin.
_BEYOND_A_TUBE: dict[Quantity, Callable[..., Array]] = {
    LEAST_SECOND_MOMENT: lambda figure, midline, wall: figure > 1.1 * wall * midline**3 / (8 * np.pi**2),
    SECTION_MODULUS: lambda figure, midline, wall: figure > 1.1 * wall * midline**2 / (4 * np.pi),
    SHEAR_AREA: lambda figure, midline, wall: figure > wall * midline,
}


def has_outline(shaft: Member) -> bool:
    return shaft.section.shape == "round" or shaft.section.shape in _OUTLINES


def bending_figures(shaft: Member) -> tuple[Key, Key]:
    """The least second moment and the section modulus. Such a shaft has no taper, so its pieces share them."""
    whole = shaft.whole
    if LEAST_SECOND_MOMENT.of(whole) not in whole.model:
        _OUTLINES[whole.section.shape](whole)
    return LEAST_SECOND_MOMENT.of(whole), SECTION_MODULUS.of(whole)


def gyration(shaft: Member) -> Key:
    """The least radius of gyration of any uniform section."""
    key = Working("gyration", LENGTH, "k", "Least radius of gyration").of(shaft)
    if shaft.section.shape == "round":
        return shaft.model.shared(key, slender.round_gyration, shaft.diameter, shaft.bore)
    return shaft.model.shared(key, sections.radius_of_gyration, bending_figures(shaft)[0], shaft.area)


def shear_area(shaft: Member) -> Key:
    """κ A, for shear along the weakest direction."""
    whole, model = shaft.whole, shaft.model
    if SHEAR_AREA.of(whole) in model:
        return SHEAR_AREA.of(whole)
    if whole.section.shape == "ellipse":
        model.add(_KAPPA.of(whole), _ellipse_kappa, whole.poisson_ratio, *short_and_long(whole))
    elif whole.section.shape == "box":
        model.add(_KAPPA.of(whole), _box_kappa, whole.poisson_ratio, *short_and_long(whole), whole.wall)
    else:
        model.add(_KAPPA.of(whole), sections.rectangle_shear_coefficient, whole.poisson_ratio)
    return model.add(SHEAR_AREA.of(whole), np.multiply, _KAPPA.of(whole), whole.area)


def read_stated_figures(shaft: Member, midline: Key, thickest: Key) -> None:
    """Those of a thin-walled cell. None is stiffer than the round tube of its mid-line and its thickest wall."""
    table, draft, model = shaft.table, shaft.draft, shaft.model
    stated = [table.value(one) for one in (LEAST_SECOND_MOMENT, SECTION_MODULUS, SHEAR_AREA) if one.word in table]
    for key in stated:
        text = f"Warning: {key} is more than such walls can give. Check its unit."
        draft.remark(_BEYOND_A_TUBE[key.quantity], key, midline, thickest, text=text)

    def check_use() -> None:
        used = {source for node in model.nodes.values() for source in node.inputs}
        for key in stated:
            if key not in used:
                needs = "shear_deformation = true" if key.quantity == SHEAR_AREA else "bearings, thrust or a moment"
                table.refuse([key.quantity.word], f"has no effect without {needs}. Remove it.")
            if not model.depends(shaft.area) <= model.depends(key):
                draft.note(f"Warning: the walls of {shaft.name} vary, and {key} does not follow. Give it as a formula.")

    if stated:
        draft.later.append(check_use)


def _ellipse_kappa(poisson_ratio: Array, short: Array, long: Array) -> Array:
    """Cowper's coefficient of an ellipse."""
    return sections.ellipse_shear_coefficient(poisson_ratio, long / short)


def _box_kappa(poisson_ratio: Array, short: Array, long: Array, wall: Array) -> Array:
    """Cowper's coefficient of a thin box."""
    return sections.box_shear_coefficient(poisson_ratio, (long - wall) / (short - wall))


def short_and_long(shaft: Member) -> tuple[Key, Key]:
    model, sides = shaft.model, (shaft.width, shaft.height)
    short, long = (
        shaft.working("short side", LENGTH, "s", "Short side"),
        shaft.working("long side", LENGTH, "a", "Long side"),
    )
    return (short, long) if short in model else (model.smallest(short, sides), model.largest(long, sides))


def _solid(second_moment: Callable[..., Array], modulus: Callable[..., Array]) -> Callable[[Member], None]:
    def add(shaft: Member) -> None:
        sizes = (shaft.width,) if shaft.section.shape == "hexagon" else short_and_long(shaft)
        shaft.model.add(LEAST_SECOND_MOMENT.of(shaft), second_moment, *sizes)
        shaft.model.add(SECTION_MODULUS.of(shaft), modulus, *sizes)

    return add


def _box(shaft: Member) -> None:
    model, (short, long), corner = shaft.model, short_and_long(shaft), shaft.model.defined([shaft.corner_radius])
    second_moment = sections.rounded_box_second_moment if corner else sections.box_second_moment
    least = model.add(LEAST_SECOND_MOMENT.of(shaft), second_moment, short, long, shaft.wall, *corner)
    greatest = model.add(_GREATEST.of(shaft), second_moment, long, short, shaft.wall, *corner)
    modulus: Callable[..., Array] = sections.rounded_box_section_modulus if corner else sections.box_section_modulus
    model.add(SECTION_MODULUS.of(shaft), modulus, short, long, least, greatest, *corner)


_OUTLINES = {
    "ellipse": _solid(sections.ellipse_second_moment, sections.ellipse_section_modulus),
    "rectangle": _solid(sections.rectangle_second_moment, sections.rectangle_section_modulus),
    "hexagon": _solid(sections.hexagon_second_moment, sections.hexagon_section_modulus),
    "box": _box,
}
