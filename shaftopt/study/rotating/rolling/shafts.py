"""Which diameter of the shaft is a bearing's seat."""

from collections.abc import Set

from shaftopt.graph import Key, Model
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.search.problem import Continuous
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Draft
from shaftopt.study.parts import Member
from shaftopt.study.places.distances import DISTANCE
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rolling.bearing import Rolling


class Seat:
    """The shafts that a bearing may sit on: one, or the two of a step, with that towards the nearer end first.

    Only round shafts count, so there may be none.
    """

    def __init__(self, bearing: Rolling, line: Line, driveline: Driveline) -> None:
        self.bearing, table, station = bearing, bearing.table, bearing.name
        shafts = [shaft for shaft in line.shafts if station in (shaft.start, shaft.end)]
        if "on" in table:
            shafts = [shaft for shaft in shafts if shaft in driveline.pieces_on(table)]
            if not shafts:
                raise InputError(table.at("on"), f"that shaft does not reach {station}. Name one that does.")
        if 2 * line.bearings.index(station) >= len(line.bearings):
            shafts.reverse()
        self.shafts = {_diameter_at(one, station): one.whole for one in shafts if one.section.shape == "round"}
        self.lengths = list(dict.fromkeys(shaft.whole.length for shaft in line.shafts))

    def may_change_step(self) -> bool:
        """Whether other designs of the study may have it on another shaft."""
        model, distance = self.bearing.model, DISTANCE.of(self.bearing.table)
        return distance in model and len(self.lengths) > 1 and not model.is_fixed(distance, *self.lengths)

    def follows(self, names: Set[str]) -> bool:
        return any(not names.isdisjoint(self.bearing.model.depends(key)) for key in self.shafts)

    def diameter(self) -> Key:
        """It rests on what is open, so it is asked for once the variables are known."""
        bearing, draft, model = self.bearing, self.bearing.draft, self.bearing.model
        by_source = {source_of(model, key): key for key in self.shafts}
        if bearing.bore in model and (written := by_source.get(source_of(model, bearing.bore))):
            return written
        # A shaft that is a formula of the bearing's other figures is its shoulder.
        keys = [key for key in self.shafts if key in by_source.values()]
        keys = [key for key in keys if bearing.row not in model.upstream(key)] or keys
        if len(keys) == 1:
            return keys[0]
        ranges = [key for key in keys if continuous_in(draft, key)]
        ranges.sort(key=lambda key: model.nodes[source_of(model, key)].role != "open")
        which = self.shafts[ranges[0]].name if ranges else "the thinner shaft"
        if ranges or not model.is_fixed(*keys) or len(set(map(model.fixed_value, keys))) > 1:
            draft.note(f"At the step {bearing.name}, the bearing sits on {which}. The support's `on` names another.")
        return ranges[0] if ranges else model.smallest(bearing.working("seat", LENGTH), keys)


def source_of(model: Model, key: Key) -> Key:
    """The value that this one merely repeats, as "=d" repeats d."""
    while model.nodes[key].is_alias:
        key = model.nodes[key].terms[0].key
    return key


def continuous_in(draft: Draft, key: Key) -> list[str]:
    """The continuous variables that a value follows, by the names that users know."""
    names = [name for name in draft.model.depends(key) if isinstance(draft.variables.get(name), Continuous)]
    return sorted(draft.model.nodes[name].key.shown_as for name in names)


def _diameter_at(piece: Member, station: str) -> Key:
    if not piece.section.tapered:
        return piece.whole.diameter
    shaft = piece.whole if station in (piece.whole.start, piece.whole.end) else piece
    return shaft.ring(far_end=station == shaft.end).diameter
