"""What a part is made of, and the heat treatment and the surface that its strength rests on."""

import math
from collections.abc import Mapping

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import LENGTH, MODULUS, STRESS
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.workpiece import ROUGHNESSES
from shaftopt.study.parts import Member
from shaftopt.study.parts.bands import BLANK_DIAMETER

_ROUGHNESS = Quantity("roughness", LENGTH).of("fatigue")
_STRENGTHS = {
    "yield strength": Member.yield_strength,
    "tensile strength": Member.ultimate_strength,
    "yield strength in shear": Member.shear_yield_strength,
    "allowable shear stress": Member.allowable_shear,
    "endurance limit": Member.endurance_limit,
}
_RZ_PER_RA = 6  # on the safe side, for turned and ground surfaces


def add_material(chain: Chain) -> None:
    design, part, shaft = chain.design, chain.part, chain.shafts[0]
    mass = sum(design.get(one.mass) for one in chain.shafts)
    part.mass = mass if math.isfinite(mass) else None
    option = shaft.material.options[int(design.value(shaft.material.index))] if shaft.material else None
    grade = option.grade if option else None
    part.material = (grade.label or grade.name) if grade else option.name if option else "as given"
    if part.material == "as given":
        part.material = f"{'Steel' if option and option.steel else 'Not named'}: see the notes"
    strengths = [f"{word} {text}" for word, quantity in _STRENGTHS.items() if (text := _strength(chain, quantity))]
    if strengths:
        part.note(f"The material must have at least: {'; '.join(strengths)}.")
    elif not grade:
        part.note("The study gives no grade or strength. Choose a material that bears its stresses.")
    moduli = {"Young's": design.get(shaft.youngs_modulus), "shear": design.get(shaft.shear_modulus)}
    for word in [word for word, value in moduli.items() if not grade and math.isfinite(value)][:1]:
        part.note(f"The study takes a {word} modulus of {design.study.draft.shown(moduli[word], MODULUS)}.")
    if design.model.has(BLANK_DIAMETER.of()):
        part.note(f"Turn from a bar that is heat treated at Ø{part.figure(chain.size(BLANK_DIAMETER.of()))} or less.")
    elif "after" in str(design.study.raw.get("heat_treated", "")).lower() or " to " in "".join(strengths):
        roughing = "rough turning" + " and boring" * any(bore.diameter for bore in part.bores)
        part.note(f"Each step has the strength of its own thickness, so any heat treatment comes after {roughing}.")
    elif grade and len(grade.bands) > 1 and len(part.steps) > 1:
        part.note("Turn from stock in this condition, with no later heat treatment. A thicker bar may be weaker.")
    if len(chain.shafts) == 1 and design.model.has(shaft.section_name):
        part.note(f"Cut it from the stock section {design.item(shaft.section_name)}, which keeps its own tolerances.")
    elif any(bore.diameter for bore in part.bores):
        part.note("Take the general tolerance of a hollow step on the side that thickens its wall.")
    _add_surface(chain)


def _strength(chain: Chain, quantity: Quantity) -> str:
    values = [chain.design.get(quantity.of(shaft)) for shaft in chain.shafts]
    if not all(map(math.isfinite, values)):
        return ""
    low, high = (chain.design.study.draft.shown(pick(values), STRESS, 1) for pick in (min, max))
    return low if low == high else f"{low} to {high}, from the thickest step to the thinnest"


def _add_surface(chain: Chain) -> None:
    part, settings = chain.part, chain.design.study.raw.get("fatigue")
    finish = str(settings.get("finish", "")).lower() if isinstance(settings, Mapping) else ""
    if chain.design.model.has(_ROUGHNESS):
        height = chain.design.value(_ROUGHNESS) * 1e6
        part.roughness = max((one for one in ROUGHNESSES if one <= height / _RZ_PER_RA), default=ROUGHNESSES[0])
        part.note(f"Surfaces are Rz {height:.3g} µm or finer, fillets included: the fatigue check rests on it.")
        return
    part.roughness = 0.8 if "ground" in finish else 3.2
    figure = f"Ra {part.finish(part.roughness)} {'µin' if part.units == 'US' else 'µm'} or finer"
    if "ground" in finish:
        part.note(f"Grind all over to {figure}, fillets included: the fatigue check rests on it.")
    else:
        part.note(f"Machined surfaces are {figure}, fillets included.")
