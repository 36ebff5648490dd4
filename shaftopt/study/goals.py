"""[goal], and what is sought where a study does not say."""

from collections.abc import Sequence
from typing import NamedTuple

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError
from shaftopt.study.draft import Draft
from shaftopt.study.limits import as_limited
from shaftopt.study.parts import Part
from shaftopt.study.stock import names_in
from shaftopt.study.tables import Table
from shaftopt.study.variables import resolve_name

_KEYS = ("minimise", "maximise", "minimize", "maximize")


class Aim(NamedTuple):
    name: str
    key: str
    maximise: bool


def read_goals(draft: Draft, study: Table, parts: Sequence[Part]) -> list[Aim]:
    model = draft.model
    table = Table(draft, study.raw.get("goal", {}), "goal", _KEYS)
    aims: list[Aim] = []
    for direction, raw in table.raw.items():
        for name in names_in(raw, table.at(direction)):
            named = resolve_name(model, name.strip(), table.at(direction))
            if any(aim.name == named for aim in aims):
                raise InputError(table.at(direction), f"{named} is a goal twice. Keep one.")
            aims.append(Aim(named, as_limited(model, named), direction.startswith("max")))
    if not draft.variables:
        if aims:
            draft.note("Nothing is open, so the goal has no effect and the study is a check.")
        return []
    aims = aims or [_default_goal(draft, parts)]
    _note_idle_variables(draft, aims)
    return aims


def _default_goal(draft: Draft, parts: Sequence[Part]) -> Aim:
    model = draft.model

    def varies(key: str) -> bool:
        return model.has(key) and not model.depends(key).isdisjoint(draft.variables)

    size = next((key for key in ("mass", "volume") if model.has(key)), "")
    if varies(size):
        return Aim(size, size, False)
    if areas := [key for part in parts if part.kind == "fasteners" and varies(key := f"{part.name}.area")]:
        key = areas[0] if len(areas) == 1 else model.total("fastener_area", kinds.AREA, areas)
        return Aim(key, key, False)
    demands = [key for key in draft.demands if varies(key)]
    if len(demands) > 1 and len(draft.variables) > 1:
        raise InputError("goal", "several loads are open. Say which to maximise, under [goal].")
    if demands:
        return Aim(demands[0].split(":")[0], demands[0], True)
    if circles := [key for part in parts if varies(key := f"{part.name}.bolt_circle")]:
        return Aim(circles[0], circles[0], False)
    # Targets alone may settle what is open, and then any goal will do.
    targets = [check.name for check in draft.checks if check.sense == "equal"]
    fallback = size or next(iter(targets), "")
    if not fallback:
        raise InputError("goal", "values are open, yet there is nothing to minimise by default. Add a [goal].")
    return Aim(fallback, fallback, False)


def _note_idle_variables(draft: Draft, aims: Sequence[Aim]) -> None:
    model = draft.model
    deciding = [aim.key for aim in aims] + [check.key for check in draft.checks if check.sense == "equal"]
    deciding += [key for one in draft.requirements if one.sense == "equal" for key in (one.key, one.bound)]
    felt = frozenset().union(*map(model.depends, deciding))
    if not all(name not in felt for name in draft.variables):
        return
    names = ", ".join(name.split(":")[0] for name in draft.variables)
    draft.note(
        f"Warning: the goal does not depend on {names}, so this is only one of the designs that meet the limits. "
        "Name what to minimise or maximise under [goal]."
    )
