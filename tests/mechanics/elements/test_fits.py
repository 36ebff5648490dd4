import pytest

from shaftopt.mechanics.elements.fits import deviations

PUBLISHED = {  # ISO 286-2, in µm, by the largest size of each row in mm
    "h6": {10: (-9, 0), 18: (-11, 0), 30: (-13, 0), 50: (-16, 0), 80: (-19, 0), 120: (-22, 0)},
    "k6": {10: (1, 10), 18: (1, 12), 30: (2, 15), 50: (2, 18), 80: (2, 21), 120: (3, 25), 400: (4, 40)},
    "m6": {10: (6, 15), 18: (7, 18), 30: (8, 21), 50: (9, 25), 80: (11, 30), 120: (13, 35), 250: (17, 46)},
    "js5": {10: (-3, 3), 18: (-4, 4)},
    "s6": {18: (28, 39), 50: (43, 59), 65: (53, 72), 80: (59, 78), 100: (71, 93)},
    "h9": {30: (-52, 0), 50: (-62, 0)},
    "N9": {3: (-29, -4), 6: (-30, 0), 10: (-36, 0), 18: (-43, 0)},
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_deviations_hold_up_to_and_including_the_end_of_a_row(name):
    for size, expected in PUBLISHED[name].items():
        for own in (size - 0.5, size):
            assert [one * 1e6 for one in deviations(own * 1e-3, name)] == pytest.approx(expected)
