"""Limits that a design must meet even with no vibration. They are cheap, and spare a search most of the responses."""

from collections.abc import Sequence
from dataclasses import replace

from shaftopt.graph import Key, Model, Working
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
    for check in draft.checks:
        if check.name.rpartition(".")[2] not in _WORSENED.get(check.sense, ()) or not model.has(check.key):
            continue
        between = [name for name in model.in_order([check.key], torques.__contains__) if name in model]
        # A mesh's vibration bends the shaft, perhaps against another force; and a formula may do anything.
        follows = {name for name in draft.formulas if not set(torques).isdisjoint(model.upstream(name))}
        if follows.isdisjoint(between) and model.costly.isdisjoint(between) and not model.costly_among([check.bound]):
            for name in between:
                _add_twin(model, name, twins)
            if check.key in twins:
                draft.implied.append(replace(check, key=twins[check.key]))


def _add_twin(model: Model, name: str, twins: dict[str, Key]) -> None:
    node = model.nodes[name]
    if name in twins or twins.keys().isdisjoint(node.inputs):
        return

    def own(keys: Sequence[Key]) -> tuple[Key, ...]:
        return tuple(twins.get(key, key) for key in keys)

    terms = tuple(term._replace(key=own([term.key])[0], factors=own(term.factors)) for term in node.terms)
    key = Working("with no vibration", node.kind).of(name)
    twins[name] = model.put(replace(node, key=key, inputs=own(node.inputs), terms=terms, role="result", typed=""))
