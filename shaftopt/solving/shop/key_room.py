"""Where a keyseat lies in its step, and how long it is."""

import math
from typing import NamedTuple

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.mechanics.elements.keys import longest_standard_key, standard_key_length
from shaftopt.solving.shop.chains import Chain
from shaftopt.solving.shop.features import CLEAR, free_spans
from shaftopt.solving.shop.workpiece import INCH, SAME, Step

_SHORTEST = ((5, 2), (12, 2.2), (14, 2.5), (math.inf, 2.75))  # up to each width, DIN 6885's shortest key in widths


class Slot(NamedTuple):
    start: float
    length: float  # with its round ends
    open_end: int = 0
    key: float = 0  # where it runs out past the hub: the length of the key, which is square at that end


class Room:
    """The free length round a station. Where the study has the hub's seat, `low` and `high` keep within that."""

    def __init__(self, chain: Chain, step: Step, station: str, width: float, is_inch: bool) -> None:
        self.part, self.step, self.station, self.name = chain.part, step, station, chain.name_at(station)
        self.x, self.width, self.is_inch, self.grid = chain.x[station], width, is_inch, INCH / 8 if is_inch else 1.0
        self.seat, x = chain.seat_at(station), self.x
        spans = [span for span in free_spans(self.part, step) if span[1] - span[0] > width]
        near = [span for span in spans if max(span[0] - x, x - span[1]) < step.diameter]
        self.free = min(
            near, key=lambda span: (max(span[0] - x, x - span[1], width), span[0] - span[1]), default=(x, x)
        )
        self.first, last = self.seat or (step.start, step.end)
        self.low, self.high = max(self.free[0], self.first), min(self.free[1], last)

    def place(self, needed: float, floor: float) -> Slot:
        """`needed` is the straight length that carries the torque."""
        part, width, most = self.part, self.width, self.high - self.low + 1e-6
        least = max(needed, 2 * SAME) + width - 1e-6
        usual = width * next(share for up_to, share in _SHORTEST if width <= up_to)
        lengths = (
            standard_key_length(max(least, usual) / 1e3, self.is_inch),
            longest_standard_key(most / 1e3, self.is_inch),
        )
        if (length := round(1e3 * float(np.nanmin(lengths)), 6)) >= least:
            return self._centred(length)
        length = min(math.ceil(least / self.grid), math.floor(most / self.grid)) * self.grid
        if length < least and (slot := self._run_out(needed, floor, -1) or self._run_out(needed, floor, 1)):
            part.note(f"The keyseat of {self.name} runs out past its hub, which has no room for two round ends.")
            return slot
        if length < width + SAME:
            raise InputError("drawing", f"the keyseat at {self.station} has no room on its step. Lengthen the step.")
        part.note(f"The key of {self.name} is cut to length, since a standard one has no room.")
        if length < least:
            wanted, room = part.amount(math.ceil(10 * needed / self.grid) * self.grid / 10), part.amount(length - width)
            part.warnings.append(
                f"The key of {self.name} needs a straight length of {wanted}, and its step has room for {room} between "
                "round ends. Lengthen the step, or take a stronger key."
            )
        return self._centred(length)

    def _centred(self, length: float) -> Slot:
        """On its station, in round figures. With no hub to centre it in, it also keeps off the edges."""
        low, high, half = self.low, self.high, self.grid / 2
        margin = 0 if self.seat else min(self.width / 2, (high - low - length) / 2)
        start = min(max(self.x - length / 2, low + margin), high - margin - length)
        tidy = [self.first + rounded((start - self.first) / half) * half for rounded in (round, math.ceil, math.floor)]
        return Slot(next((one for one in tidy if low - 1e-6 <= one <= high - length + 1e-6), start), length)

    def _run_out(self, needed: float, floor: float, side: int) -> Slot | None:
        """Past one end of the hub: through a face that reaches below the floor, or on along the same diameter."""
        step, half, end = self.step, self.width / 2, side > 0
        edge, face = (self.seat or step[:2])[end], step[:2][end]
        most = abs(edge - (self.low if end else self.high))
        if needed + half > most + 1e-6 or step.is_tapered:
            return None
        least = max(needed + half, self.width)
        tidy = (math.ceil(least / grid - 1e-6) * grid for grid in (self.grid, self.grid / 2, self.grid / 10))
        reach = next((one for one in tidy if one <= most), most)
        if side * (self.free[end] - edge) >= half:
            return Slot(edge - (reach if end else half), reach + half, key=reach)
        is_clear = all(one.head.imag < floor - CLEAR for one in self.part.fillets if one.head.real == face)
        is_face = face in (0, self.part.length, *(one.head.real for one in self.part.fillets))
        if is_face and is_clear and abs(self.free[end] - face) < CLEAR + SAME:
            length = reach + abs(face - edge)
            return Slot(face - length * end, length, side, reach)
        return None
