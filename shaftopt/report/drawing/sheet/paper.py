"""The standard sheets and scales: ISO 5457 and ISO 5455, or ASME Y14.1 for inches."""

from typing import NamedTuple


class Paper(NamedTuple):
    name: str
    width: float
    height: float


_ISO = (("A4", 297, 210), ("A3", 420, 297), ("A2", 594, 420), ("A1", 841, 594), ("A0", 1189, 841))
_ANSI = (("A", 11, 8.5), ("B", 17, 11), ("C", 22, 17), ("D", 34, 22), ("E", 44, 34))
PAPERS = {
    "SI": [Paper(*one) for one in _ISO],
    "US": [Paper(f"ANSI {name}", width * 25.4, height * 25.4) for name, width, height in _ANSI],
}
SCALES = {  # the largest first
    "SI": [50, 20, 10, 5, 2, *(1 / (one * 10**power) for power in range(5) for one in (1, 2, 5))],
    "US": [40, 20, 10, 4, 2, *(1 / one for one in (1, 2, 4, 8, 10, 20, 40, 100, 200, 400, 1000, 10_000))],
}


def ratio(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
