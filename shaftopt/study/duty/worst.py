"""Makes each result, limit, requirement and warning of a study that of its worst load case."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from shaftopt.graph import Array, Key, Node
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import TEXT, TORQUE
from shaftopt.study.duty.cases import Case, LoadCases
from shaftopt.study.language import Check
from shaftopt.study.language.draft import Remark, Requirement
from shaftopt.study.torsion.response import ROUNDING

_SENSES = {"largest": "max", "magnitude": "max", "smallest": "min"}


def keep_worst(cases: LoadCases, goals: dict[Key, bool]) -> None:
    """`goals` says of each goal's key whether it is maximised."""
    draft = cases.draft
    wanted: dict[str, str] = {key: "min" if maximised else "max" for key, maximised in goals.items()}
    checks = [*draft.implied, *draft.checks]
    wanted |= {check.key: check.sense for check in checks if check.sense != "equal"}
    named = {*wanted, *(key for check in checks for key in (check.key, check.shift))}
    for name, node in cases.originals.items():
        sense = _sense(node) or wanted.get(name, "")
        # A formula that nothing limits has no worst, so it is left to read the worst of each result.
        if (node.key.is_public or node.form == "magnitude" or name in named) and (sense or name not in draft.formulas):
            _merge(cases, node, sense)
    draft.checks = [one for check in draft.checks for one in _checks(cases, check)]
    draft.implied = [one for check in draft.implied for one in _checks(cases, check)]
    draft.requirements = [one for required in draft.requirements for one in _requirements(cases, required)]
    draft.remarks = [_remark(cases, remark) for remark in draft.remarks]
    draft.cautions = [caution._replace(remark=_remark(cases, caution.remark)) for caution in draft.cautions]


def _sense(node: Node) -> str:
    """Which way the value is limited, and so which end of it is the worse."""
    return "" if node.quantity.signed and node.key.owner else node.quantity.limit or _SENSES.get(node.form, "")


def _merge(cases: LoadCases, node: Node, sense: str) -> None:
    model, key = cases.model, node.key
    twins = [case.twins[key] for case in cases.cases]
    del model.nodes[key]
    cases.draft.formulas.pop(key, None)
    model.costly.discard(key)
    if node.kind == TEXT:
        model.alias(key, twins[0])
    elif sense:
        (model.largest if sense == "max" else model.smallest)(key, twins)
    else:
        model.add(key, _furthest_from_zero, *twins)
    model.nodes[key].role, model.nodes[key].place = node.role, node.place


def _furthest_from_zero(*values: Array) -> Array:
    """The value of the largest magnitude, with its sign."""
    return reduce(lambda kept, one: np.where((np.abs(one) > np.abs(kept)) | np.isnan(one), one, kept), values)


def _checks(cases: LoadCases, check: Check) -> Iterator[Check]:
    model = cases.model
    if cases.differ(check.bound):
        for case in cases.cases:
            key, bound = cases.keys_in(case, (check.key, check.bound))
            yield replace(
                check, key=key, bound=bound, part=", ".join(filter(None, (check.part, case.label))), shift=None
            )
    elif cases.differ(check.key) and check.sense not in ("equal", _SENSES.get(model.nodes[check.key].form)):
        # The limit is on the end that the result does not show.
        twins, key = (
            [case.twins[check.key] for case in cases.cases],
            check.key.derived(f"for {check.bound} {cases.noun}"),
        )
        yield replace(check, key=(model.largest if check.sense == "max" else model.smallest)(key, twins))
    else:
        yield check


def _requirements(cases: LoadCases, required: Requirement) -> Iterator[Requirement]:
    if not cases.differ(required.key, required.bound):
        yield required
        return
    for case in cases.cases:
        key, bound = cases.keys_in(case, (required.key, required.bound))
        if required.name == "balance" and required.sense == "equal" and cases.model.is_fixed(key, bound):
            _need_balance(cases, case, *map(cases.model.fixed_value, (key, bound)))
        else:
            yield replace(required, key=key, bound=bound, problem=f"{case.label}, {required.problem}")


def _need_balance(cases: LoadCases, case: Case, one_way: float, other_way: float) -> None:
    """Typed torques may miss their balance by rounding."""
    if abs(one_way - other_way) > ROUNDING * max(one_way, other_way):
        raise InputError(
            "fixed",
            f"no station is fixed, and {case.label} the design torques do not balance: "
            f"{cases.draft.shown(one_way - other_way, TORQUE)} is left over. Name the station that reacts it, as "
            'fixed = ["…"] at the top of the study, or make the take-offs, with a negative sign, add up to the drive.',
        )


def _remark(cases: LoadCases, remark: Remark) -> Remark:
    """A warning is raised by any case, and worded for the worst. Any other note must be true of all."""
    if not cases.differ(*remark.keys):
        return remark
    count, text = len(remark.keys), remark.text
    first = next(index for index, key in enumerate(remark.keys) if cases.differ(key))
    badness: Callable[[float], float] = np.negative if _sense(cases.originals[remark.keys[first]]) == "min" else abs
    by_all = isinstance(text, str) and not text.startswith("Warning")

    def by_case(values: tuple[Array, ...]) -> list[tuple[Array, ...]]:
        return [values[start : start + count] for start in range(0, len(values), count)]

    def raised(*values: Array) -> Array:
        return reduce(np.logical_and if by_all else np.logical_or, (remark.condition(*own) for own in by_case(values)))

    def worded(*values: float) -> str:
        found = [(case, own) for case, own in zip(cases.cases, by_case(values), strict=True) if remark.condition(*own)]
        case, _ = max(found, key=lambda pair: badness(pair[1][first]))
        said = {one.label: text if isinstance(text, str) else text(*its) for one, its in found}
        alike = len(found) == len(cases.cases) and len(set(said.values())) == 1
        return said[case.label] if alike else f"{said[case.label]} That is {case.label}."

    keys = tuple(key for case in cases.cases for key in cases.keys_in(case, remark.keys))
    return Remark(raised, keys, text if by_all else worded)
