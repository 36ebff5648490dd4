"""Limits of size to ISO 286, and the class that suits a seat. Sizes are in metres, up to 500 mm.

The deviations are those of ISO 286-2. The choice of class is the bearing makers' for a normal load on a turning shaft.
"""

from bisect import bisect_left

LARGEST_SIZE = 0.5
_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500)  # mm; the rows of the tables below, which are in µm
_GRADES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155),
}
_FINE_UP_TO = (3, 6, 10, 18, 30, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500)
_LOWER = {
    "k": (_UP_TO, (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5)),
    "m": (_UP_TO, (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23)),
    "s": (
        _FINE_UP_TO,
        (14, 19, 23, 28, 35, 43, 53, 59, 71, 79, 92, 100, 108, 122, 130, 140, 158, 170, 190, 208, 232, 252),
    ),
}


def standard_tolerance(size: float, grade: int) -> float:
    """IT5, IT6 or IT9.

    >>> round(standard_tolerance(0.04, 6) * 1e6)
    16
    """
    return _GRADES[grade][_row(_UP_TO, size)] * 1e-6


def deviations(size: float, tolerance_class: str) -> tuple[float, float]:
    """The lower and the upper, for a shaft of h, js, k, m or s, or for a keyseat's width of N9.

    >>> [round(one * 1e6) for one in deviations(0.04, "k6")]
    [2, 18]
    """
    letters, width = tolerance_class[:-1], standard_tolerance(size, int(tolerance_class[-1]))
    if letters in _LOWER:
        rows, values = _LOWER[letters]
        lower = values[_row(rows, size)] * 1e-6
    elif letters == "N" and _row(_UP_TO, size) == 0:
        lower = -4e-6 - width
    else:
        lower = {"h": -width, "N": -width, "js": -width / 2}[letters]
    return lower, lower + width


def bearing_class(diameter: float, has_rollers: bool) -> str:
    """For an inner ring that turns under a load of 0.06 to 0.13 of the dynamic rating.

    >>> bearing_class(0.017, False), bearing_class(0.05, False), bearing_class(0.05, True)
    ('js5', 'k6', 'm6')
    """
    if has_rollers:
        return ("k6", "m6")[_row((40,), diameter)]
    return ("js5", "k6", "m6")[_row((17.9, 100), diameter)]


def hub_class(diameter: float) -> str:
    """For a keyed hub that is bored to H7.

    >>> hub_class(0.05), hub_class(0.055)
    ('k6', 'm6')
    """
    return ("k6", "m6")[_row((50,), diameter)]


def _row(up_to: tuple[float, ...], size: float) -> int:
    return bisect_left(up_to, round(size * 1e3, 6))
