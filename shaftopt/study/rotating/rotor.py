"""What every check of a rotating shaft is given, and how one is described."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shaftopt.graph import Key, Quantity
from shaftopt.study.driveline import Driveline
from shaftopt.study.duty.service import Service
from shaftopt.study.language import Table
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member, Part
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.lines import NAME_SUPPORTS, Line

NEEDS_BEARINGS = f"it needs a shaft on bearings. {NAME_SUPPORTS}"


@dataclass(frozen=True)
class Rotor:
    """A study whose torsion is solved, and whose forces are on their lines."""

    study: Table
    driveline: Driveline
    parts: Sequence[Part]
    shafts: Sequence[Member]  # the round ones
    loads: Sequence[Load]
    lines: Sequence[Line]
    disks: Sequence[Disk]
    running: Mapping[str, Key]  # the highest speed of each station that has one
    service: Service | None  # its duty or its torque log


class Analysis(NamedTuple):
    """One kind of check. `add` gives the model nothing where the study does not call for it."""

    add: Callable[[Rotor], None]
    covers: Mapping[str, Quantity]  # for the note on what was checked: each topic, and the result that shows it
    needs: Mapping[Quantity, str]  # for each result, what a study must give in order to have it
    vital: bool = False  # data too scant for it draws a warning, and not only a note
