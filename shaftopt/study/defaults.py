"""What holds where a study is silent: the guards, since an optimiser goes wherever nothing stops it, and the goal."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Key, Quantity
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import AREA, NUMBER
from shaftopt.study.language import Draft, glossary
from shaftopt.study.language.glossary import BUCKLING_FACTOR, SAFETY_FACTOR
from shaftopt.study.language.goals import Goal
from shaftopt.study.language.limits import add_guard
from shaftopt.study.parts import Part
from shaftopt.study.parts.coupling import Coupling
from shaftopt.study.parts.fasteners import Fasteners
from shaftopt.study.torsion.alternating import VIBRATORY_TORQUE
from shaftopt.study.torsion.ratings import add_rating_guards

_STRESSES = (glossary.SHEAR_STRESS, glossary.VON_MISES_STRESS, glossary.COMBINED_SHEAR_STRESS)


def add_guards(draft: Draft, parts: Sequence[Part]) -> None:
    model, couplings = draft.model, [part for part in parts if isinstance(part, Coupling)]
    parts = [part for part in parts if part not in couplings]
    for coupling in couplings:
        add_rating_guards(coupling)
    capped = {check.key for check in draft.checks if check.sense != "min" and check.origin == "study"}
    by_stress = [part for part in parts if any({stress.of(), stress.of(part)} & capped for stress in _STRESSES)]
    allowed = [part for part in parts if part not in by_stress and part.allowable_shear in model]
    others = [part for part in parts if part not in by_stress and part not in allowed]
    add_guard(draft, by_stress, SAFETY_FACTOR, model.number(1), "≥ 1, beside the stress limit")
    add_guard(draft, others, SAFETY_FACTOR, model.number(2), "≥ 2 against yield")
    for part in allowed:
        # In a catalog, some grades may have an allowable and others none.
        least = part.working("least factor", NUMBER)
        model.add(least, lambda allowable: np.where(np.isfinite(allowable), 1.0, 2.0), part.allowable_shear)
        add_guard(draft, [part], SAFETY_FACTOR, least, "≥ 1 where there is an allowable_shear, and else ≥ 2")
    add_guard(draft, parts, BUCKLING_FACTOR, model.number(2), "≥ 2 on round tubes, which covers the usual knock-down")
    if unchecked := [part.name for part in others if not model.has(part.safety_factor)]:
        fix = "Give a yield_strength or a stress limit."
        draft.note(f"Warning: the strength of {listed(unchecked)} is not checked. {fix}")


def default_goal(draft: Draft, parts: Sequence[Part]) -> Goal:
    model, groups = draft.model, [part for part in parts if isinstance(part, Fasteners)]

    def varying(*keys: Key) -> list[Key]:
        return [key for key in keys if model.has(key) and not model.depends(key).isdisjoint(draft.variables)]

    def least(key: Key) -> Goal:
        return Goal(str(key), key, False)

    size = [key for key in (glossary.MASS.of(), glossary.VOLUME.of()) if model.has(key)][:1]
    if varying(*size):
        return least(size[0])
    if areas := varying(*(group.area for group in groups)):
        return least(areas[0] if len(areas) == 1 else model.total(Quantity("fastener_area", AREA).of(), areas))
    demands = varying(*draft.demands)
    if len(demands) > 1 and len(draft.variables) > 1:
        raise InputError("goal", "several loads are open. Say which to maximise, under [goal].")
    if demands:
        return Goal(demands[0].shown_as, demands[0], True)
    # Targets alone may settle what is open, and then any goal will do.
    targets = [model.nodes[check.name].key for check in draft.checks if check.sense == "equal"]
    for key in (*varying(*(group.bolt_circle for group in groups), VIBRATORY_TORQUE.of()), *size, *targets):
        return least(key)
    raise InputError("goal", "values are open, yet there is nothing to minimise by default. Add a [goal].")
