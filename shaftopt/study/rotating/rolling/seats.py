"""Ties each bearing's bore to its seat, once the study's variables are known.

An open bearing adds only its rank among those of the seat's diameter. So the shaft keeps its own variables, a search
still takes it apart step by step, and no limit has to hold two large choices equal.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

import numpy as np

from shaftopt.graph import Array, Key, Node
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.search.problem import Continuous, Discrete
from shaftopt.study.driveline.rolling import RANK
from shaftopt.study.language.values import choose
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.shafts import Seat, continuous_in, source_of

_FIT = 5e-6  # m; it admits a metric bore that is typed in inches
_MOST_TRIED = 10**5  # choices of a seat that are tried for a bore before the search


def add_seats(seats: Sequence[Seat]) -> None:
    """A bearing whose seat follows another bearing waits for it, and one that is named comes before an open one."""
    waiting = sorted(seats, key=lambda seat: (seat.bearing.offer.is_choice, not seat.bearing.swept))
    while waiting:
        unknown = {seat.bearing.row for seat in waiting if seat.bearing.offer.is_choice}
        seat = min(waiting, key=lambda seat: seat.follows(unknown - {seat.bearing.row}))
        waiting.remove(seat)
        if not seat.shafts:
            _leave_unseated(seat.bearing)
            continue
        bearing, diameter = seat.bearing, seat.diameter()
        bearing.may_change_step = seat.may_change_step()
        if bearing.bore not in bearing.model:
            bearing.draft.note(f"The bearing at {bearing.name} has no bore, so it does not size its seat.")
        elif bearing.offer.is_choice and not bearing.swept:
            _choose(bearing, diameter, leads=not unknown.isdisjoint(bearing.model.depends(diameter)))
        else:
            _impose(bearing, diameter)


def _leave_unseated(bearing: Rolling) -> None:
    """On a shaft that is not round, as on a hexagon with an adapter."""
    if bearing.swept:
        _sweep(bearing, np.arange(len(bearing.rows)))
    elif bearing.offer.is_choice:
        problem = f"an open bearing takes the bore of its seat, and the shaft at {bearing.name} is not round."
        raise InputError(bearing.place, f"{problem} Give it a round step there, or name the bearing.")
    bearing.draft.note(f"Warning: the shaft at {bearing.name} is not round, so the fit of its bearing is not checked.")


def _sweep(bearing: Rolling, rows: np.ndarray) -> None:
    index, _ = choose(bearing.draft, bearing.designation, len(rows), bearing.raw, bearing.place, ordered=False)
    bearing.model.replace(Node(bearing.row, rows.__getitem__, (index,)))


def _impose(bearing: Rolling, seat: Key) -> None:
    """A bearing that is named or swept sets an open seat."""
    draft, model = bearing.draft, bearing.model
    if bearing.swept:
        offered = np.ones(len(bearing.rows)) if bearing.offer.named else _offered(bearing, seat)
        _sweep(bearing, np.flatnonzero(offered))
    if source_of(model, seat) == source_of(model, bearing.bore):
        return
    if not model.depends(bearing.bore).isdisjoint(draft.variables):
        problem = f'an open bore must be the diameter of its seat. Write diameter = "={bearing.bore}" on that shaft.'
        raise InputError(f"{bearing.place}.bore", problem)
    if continuous_in(draft, seat) and not model.is_fixed(bearing.bore):
        source, low, high = _take_over(bearing, seat)
        model.replace(replace(model.nodes[source], function=lambda bore: bore, inputs=(bearing.bore,)))
        problem = f"its bore is outside the range of {source}."
        draft.require(source, "min", low, bearing.place, problem)
        draft.require(source, "max", high, bearing.place, problem)
        return
    if continuous_in(draft, seat):
        _open_to_bores(bearing, seat)
    is_open = not model.depends(seat).isdisjoint(draft.variables)
    if is_open or not bearing.offer.named or model.nodes[source_of(model, seat)].role == "open":
        if model.is_fixed(bearing.bore):
            _offered(bearing, seat)
        _require_bore(bearing, seat)
        return
    # It may be there only to be rated, so this is no error.
    draft.remark(
        lambda bore, seat: ~_fits(bore, seat),
        *(bearing.bore, seat),
        text=lambda bore, size: (
            f"Warning: the bearing at {bearing.name} does not fit: its bore is {draft.shown(bore, LENGTH)}, and its "
            f"seat is {draft.shown(size, LENGTH)}. It is rated as named, and the shaft is checked as drawn."
        ),
    )


def _choose(bearing: Rolling, seat: Key, leads: bool) -> None:
    """`leads` says that the seat is a formula of the bearing, which then needs a bore of its own."""
    draft, model, bores = bearing.draft, bearing.model, _bores(bearing)
    if leads:
        sizes = np.unique(bores)
        index, _ = choose(draft, bearing.bore, len(sizes), {}, bearing.place, ordered=True)
        model.replace(Node(bearing.bore, sizes.__getitem__, (index,), "input"))
    elif continuous_in(draft, seat):
        _open_to_bores(bearing, seat)
    offered = np.ones(len(bores), bool) if leads else _offered(bearing, seat)
    if bearing.offer.named and not offered.all():
        unfit = [one.name for one, fits in zip(bearing.rows, offered, strict=True) if not fits]
        draft.note(f"The seat at {bearing.name} does not offer the bore of {listed(unfit)}.")
    sizes, firsts, counts = np.unique(bores, return_index=True, return_counts=True)
    rank = model.put(Node(RANK.of(bearing), None, place=bearing.place))
    draft.variables[rank] = Discrete(rank, int(counts[offered[firsts]].max()), ordered=True)

    def group(diameter: Array) -> Array:
        return np.minimum(np.searchsorted(sizes, diameter - _FIT), len(sizes) - 1)

    def row(diameter: Array, rank: Array) -> Array:
        return firsts[own := group(diameter)] + np.minimum(rank, counts[own] - 1)

    def exists(diameter: Array, rank: Array) -> Array:
        return 1.0 * (_fits(sizes[own := group(diameter)], diameter) & (rank < counts[own]))

    model.replace(Node(bearing.row, row, (bearing.bore if leads else seat, rank)))
    if not leads:
        # So that a step which is a formula of the bore does not follow the rank too.
        model.replace(Node(bearing.bore, lambda diameter: sizes[group(diameter)], (seat,), "input"))
    _require(bearing, model.add(bearing.working("fit", NUMBER), exists, bearing.bore if leads else seat, rank))
    if leads and source_of(model, seat) != bearing.bore:
        _require_bore(bearing, seat)


def _fits(bore: Array, seat: Array) -> Array:
    return np.abs(bore - seat) <= _FIT


def _require(bearing: Rolling, fit: Key) -> None:
    problem = "no such bearing has the bore of its seat."
    bearing.draft.require(fit, "min", 1.0, bearing.place, problem, bearing.designation)


def _require_bore(bearing: Rolling, seat: Key) -> None:
    match = bearing.working("match", NUMBER)
    _require(bearing, bearing.model.add(match, lambda bore, seat: 1.0 * _fits(bore, seat), bearing.bore, seat))


def _bores(bearing: Rolling) -> np.ndarray:
    """Of each row."""
    return np.round([one.figures["bore"] for one in bearing.rows] or [bearing.model.fixed_value(bearing.bore)], 7)


def _offered(bearing: Rolling, seat: Key) -> np.ndarray:
    """Which rows have a bore that the seat may take, as far as can be told before the search."""
    draft, model, bores = bearing.draft, bearing.model, _bores(bearing)
    source, names = source_of(model, seat), sorted(model.depends(seat))
    variables = [one for name in names if isinstance(one := draft.variables.get(name), Discrete)]
    if bearing.may_change_step and bearing.offer.is_choice:
        offered = np.ones(len(bores), bool)
    elif isinstance(whole := draft.variables.get(source), Continuous):
        offered = (bores >= (whole.low or 0) - _FIT) & (bores <= (whole.high or np.inf) + _FIT)
    elif len(variables) < len(names) or prod(one.size for one in variables) > _MOST_TRIED:
        offered = np.ones(len(bores), bool)
    else:
        grid = dict(zip(names, np.ix_(*(np.arange(one.size) for one in variables)), strict=True))
        sizes = np.unique(model.bind(grid)(seat))
        offered = _fits(bores, sizes[np.minimum(np.searchsorted(sizes, bores - _FIT), len(sizes) - 1)])
    if not offered.any():
        raise _misfit(bearing, seat)
    return offered


def _misfit(bearing: Rolling, seat: Key) -> InputError:
    draft, model, sizes = bearing.draft, bearing.model, np.unique(_bores(bearing))
    which = f"is {draft.shown(model.fixed_value(seat), LENGTH)}" if model.is_fixed(seat) else "offers other sizes"
    if model.is_fixed(seat):
        sizes = np.sort(sizes[np.argsort(np.abs(sizes - model.fixed_value(seat)))[:2]])
    bores = " or ".join(draft.shown(size, LENGTH) for size in sizes[:6]) + " or more" * (len(sizes) > 6)
    fix = f'Give it a diameter of {bores}, or leave that open with "?".'
    return InputError(bearing.place, f"no bearing here fits the seat at {bearing.name}, which {which}. {fix}")


def _open_to_bores(bearing: Rolling, seat: Key) -> None:
    """A range of diameters becomes a choice among the bores within it."""
    draft, model, sizes = bearing.draft, bearing.model, np.unique(_bores(bearing))
    source, low, high = _take_over(bearing, seat)
    sizes = sizes[(sizes >= low - _FIT) & (sizes <= high + _FIT)]
    if not len(sizes):
        raise _misfit(bearing, seat)
    index, _ = choose(draft, source, len(sizes), {}, model.nodes[source].place, ordered=True)
    model.replace(replace(model.nodes[source], function=sizes.__getitem__, inputs=(index,)))


def _take_over(bearing: Rolling, seat: Key) -> tuple[Key, float, float]:
    """Ends the continuous variable of a seat. Gives the value that it set, and the ends of its range."""
    draft, model = bearing.draft, bearing.model
    source = source_of(model, seat)
    node = model.nodes[source]
    if node.role != "open":
        raise InputError(
            bearing.place,
            f"its seat is a formula of {listed(continuous_in(draft, seat))}, which would have to land on a bore. Give "
            f'that a step, or write the seat as "={bearing.bore}".',
        )
    draft.note(f"{source} is the seat of the bearing at {bearing.name}, so it takes that bearing's bore.")
    variable = draft.variables.pop(source)
    assert isinstance(variable, Continuous)
    return source, variable.low or -np.inf, variable.high or np.inf
