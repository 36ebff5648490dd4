"""What a part is made of, and the heat treatment and the surface that its strength rests on."""

import math
from collections.abc import Mapping

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import LENGTH, STRESS
from shaftopt.solving.shop.chains import Chain
from shaftopt.study.parts import Member
from shaftopt.study.parts.bands import BLANK_DIAMETER

_ROUGHNESS = Quantity("roughness", LENGTH).of("fatigue")
_SURFACES = {
    "ground": "Grind all over, to Ra 0.8 µm (32 µin) or finer: the fatigue check rests on it.",
    "hot_rolled": "Surfaces other than seats may stay as rolled.",
    "forged": "Surfaces other than seats may stay as forged.",
}


def add_material(chain: Chain) -> None:
    design, part, shaft = chain.design, chain.part, chain.shafts[0]
    mass = sum(design.get(one.mass) for one in chain.shafts)
    part.mass = mass if math.isfinite(mass) else None
    option = shaft.material.options[int(design.value(shaft.material.index))] if shaft.material else None
    grade = option.grade if option else None
    part.material = (grade.label or grade.name) if grade else option.name if option else "as given"
    if part.material == "as given":
        part.material = "Not named: see the notes"
    strengths = [
        f"{word} strength {text}"
        for word, quantity in (("yield", Member.yield_strength), ("tensile", Member.ultimate_strength))
        if (text := _strength(chain, quantity))
    ]
    if strengths:
        part.note(f"The material must have at least: {', '.join(strengths)}.")
    elif not grade:
        part.note("The study gives no grade or strength. Choose a material that bears its stresses.")
    if design.model.has(BLANK_DIAMETER.of()):
        part.note(f"Turn from a bar that is heat treated at Ø{part.figure(chain.size(BLANK_DIAMETER.of()))} or less.")
    elif "after" in str(design.study.raw.get("heat_treated", "")).lower():
        part.note("Heat treat after turning: each step has the strength of its own size.")
    elif grade and len(grade.bands) > 1 and len(part.steps) > 1:
        part.note("Turn from stock in this condition, with no later heat treatment. A thicker bar may be weaker.")
    part.note(_surface(chain))


def _strength(chain: Chain, quantity: Quantity) -> str:
    values = [chain.design.get(quantity.of(shaft)) for shaft in chain.shafts]
    if not all(map(math.isfinite, values)):
        return ""
    low, high = (chain.design.study.draft.shown(pick(values), STRESS, 1) for pick in (min, max))
    return low if low == high else f"{high} in the thinnest steps and {low} in the thickest"


def _surface(chain: Chain) -> str:
    settings = chain.design.study.raw.get("fatigue")
    finish = str(settings.get("finish", "")) if isinstance(settings, Mapping) else ""
    if chain.design.model.has(_ROUGHNESS):
        return f"Surfaces are Rz {chain.design.value(_ROUGHNESS) * 1e6:.3g} µm or finer: the fatigue check rests on it."
    usual = "125 µin" if chain.part.units == "US" else "3.2 µm"
    otherwise = f"Surfaces are Ra {usual} or finer, fillets included."
    return _SURFACES.get(finish.strip().lower().replace("-", "_").replace(" ", "_"), otherwise)
