"""What ties a shaft's steps together, as its parts record it for a search. Stations count along their line."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from shaftopt.graph import Key


class Blank(NamedTuple):
    """A bar from which several steps are turned, so that they share the regime `band`."""

    band: Key
    sizes: list[Key]
    least: Key  # the size at which the band starts


@dataclass(frozen=True, eq=False)
class Beam:
    segments: list[Key]
    bearings: list[int]
    given: list[Key]  # its lengths and restraints, and the loads or masses on it
    restraints: dict[int, Key] = field(default_factory=dict, kw_only=True)  # of the bearings that are no rigid pins


@dataclass(frozen=True, eq=False)
class Whirling(Beam):
    """What the critical speed of a line follows."""

    critical: Key
    masses: dict[int, Key]


class Site(NamedTuple):
    """Where on its line a value holds, and what it follows there."""

    result: Literal["slope", "deflection", "moment", "force"]  # the force is that on a support
    at: int  # a station, or a step
    along: bool = False  # it is the worst along that step
    before: bool = False  # it is at the end of the step before that station, where the moment jumps

    @property
    def is_load(self) -> bool:
        return self.result in ("moment", "force")


@dataclass(frozen=True, eq=False)
class Bent(Beam):
    """One load case of a line on bearings."""

    forces: list[dict[int, Key]]  # in each plane
    couples: list[dict[int, Key]]
    per_length: list[dict[int, Key]]  # by step
    gravity: float  # along the first plane; zero where weight is left out
    spans: list[tuple[Key, ...]]  # of each step, in each plane
    resultants: list[Key]  # the bending moments, at stations and along steps, and the forces on supports
    sites: dict[str, Site]

    def renamed(self, twins: Mapping[str, Key]) -> "Bent":
        """In another model, which has those values that differ under other keys."""

        def own(keys: list[Key] | tuple[Key, ...]) -> list[Key]:
            return [twins.get(key, key) for key in keys]

        def in_planes(loads: list[dict[int, Key]]) -> list[dict[int, Key]]:
            return [{at: twins.get(key, key) for at, key in plane.items()} for plane in loads]

        return replace(
            self,
            given=own(self.given),
            forces=in_planes(self.forces),
            couples=in_planes(self.couples),
            per_length=in_planes(self.per_length),
            spans=[tuple(own(spans)) for spans in self.spans],
            resultants=own(self.resultants),
            sites={twins[key]: site for key, site in self.sites.items() if key in twins},
        )
