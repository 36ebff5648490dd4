"""Limits that a design must meet even with no vibration. They are cheap, and spare a search most of the responses."""

from collections.abc import Sequence
from dataclasses import replace

from shaftopt.graph import Key
from shaftopt.graph.twins import add_twin
from shaftopt.study.language import Draft

# Each of these grows worse with its part's vibratory torque, whatever the design.
_WORSENED = {
    "max": ("shear_stress", "von_mises_stress", "combined_shear_stress"),
    "min": ("safety_factor", "buckling_factor", "fatigue_factor", "first_cycle_factor"),
}


def add_steady_limits(draft: Draft, torques: Sequence[Key]) -> None:
    """`torques` are the parts' vibratory ones. Comes after the limits and the guards."""
    model = draft.model
    twins: dict[str, Key] = dict.fromkeys(torques, model.number(0))
    # A mesh's vibration bends the shaft, perhaps against another force; and a formula may do anything.
    follows = {name for name in draft.formulas if not set(torques).isdisjoint(model.upstream(name))}
    for check in draft.checks:
        if check.name.rpartition(".")[2] not in _WORSENED.get(check.sense, ()) or not model.has(check.key):
            continue
        between = [name for name in model.in_order([check.key], torques.__contains__) if name in model]
        if follows.isdisjoint(between) and model.costly.isdisjoint(between) and not model.costly_among([check.bound]):
            for name in between:
                if name not in twins and not twins.keys().isdisjoint(model.nodes[name].inputs):
                    add_twin(model, model, name, twins, "with no vibration")
            if check.key in twins:
                draft.implied.append(replace(check, key=twins[check.key]))
