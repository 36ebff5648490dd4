"""The caution `weight`: a limit that the weight of shafts and disks would break, where the study leaves it out."""

from functools import partial

from shaftopt.graph import Array, Key, Model
from shaftopt.graph.twins import add_twin
from shaftopt.search.problem import meets
from shaftopt.study.language import Check, Draft
from shaftopt.study.language.cautions import add_caution, enforce

_NEGLIGIBLE = 0.01  # an optimum sits on its limit, so any weight at all would break it by a hair


def add_weight_cautions(draft: Draft, weighed: Draft) -> None:
    """`weighed` is the same study, read as if self_weight were true."""
    limits = [check for check in weighed.checks if check.sense != "equal" and check.origin != "caution"]
    twins = _graft(draft, weighed.model, [key for check in limits for key in (check.key, check.bound)])
    draft.bent += [twin for line in weighed.bent if (twin := line.renamed(twins)).sites]
    if twins and draft.caution_modes["weight"] == "enforce":
        draft.note("Each limit is held both with and without the weight of a level line. Results are shown without.")
    for check in limits:
        if check.key in twins and check.key in draft.model and check.bound in draft.model:
            value, bound = twins[check.key], twins.get(check.bound, check.bound)
            keys = value, bound, check.key, check.bound
            add_caution(draft, "weight", partial(_breaks, check), *keys, text=partial(_text, draft, check))
            part = ", ".join(filter(None, (check.part, "with weight")))
            enforce(draft, "weight", Check(check.name, value, check.sense, bound, part=part))


def _graft(draft: Draft, weighed: Model, wanted: list[Key]) -> dict[str, Key]:
    """Adds a twin of each value that weight changes, and gives the twins' keys."""
    twins: dict[str, Key] = {}
    for name in weighed.in_order(wanted, lambda _: False):
        node, own = weighed.nodes.get(name), draft.model.nodes.get(name)
        if node is not None and (own is None or own.inputs != tuple(twins.get(key, key) for key in node.inputs)):
            twin = add_twin(draft.model, weighed, name, twins, "with weight", "w")
            if name in draft.formulas:  # so that no cut takes it to grow with the moment
                draft.formulas[twin] = draft.formulas[name]
    return twins


def _breaks(check: Check, value: Array, bound: Array, unweighed: Array, own_bound: Array) -> Array:
    slack = _NEGLIGIBLE * abs(bound) * (1 if check.sense == "max" else -1)
    beyond = value > bound + slack if check.sense == "max" else value < bound + slack
    return beyond & meets(unweighed, check.sense, own_bound)


def _text(draft: Draft, check: Check, value: float, bound: float, *_: float) -> str:
    kind, end = draft.model.nodes[check.key].kind, "most" if check.sense == "max" else "least"
    return (
        f"On a level line the weight of shafts and disks makes {check.label} {draft.shown(value, kind)}, against at "
        f"{end} {draft.shown(bound, kind)}. Write self_weight = true to size for it, or false if the shaft is upright."
    )
