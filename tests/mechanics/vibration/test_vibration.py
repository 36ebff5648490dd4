import numpy as np
import pytest
from scipy.linalg import eigh

from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.vibration.whirl import critical_speed, order_crossings

E, DENSITY, D = 207e9, 7850.0, 0.04
EI = E * np.pi * D**4 / 64
WAVE = D / 4 * np.sqrt(E / DENSITY)


def test_long_tube_between_two_bearings():
    tube = Segment(2.5, 0.06, E, bore=0.054, density=DENSITY)
    assert critical_speed([tube], [0, 1]) == pytest.approx(163.644201, rel=1e-8)


@pytest.mark.parametrize("spans", [1, 2, 3, 6])
def test_equal_spans_whirl_like_one(spans):
    line = [Segment(1.0, D, E, density=DENSITY)] * spans
    assert critical_speed(line, range(spans + 1)) == pytest.approx(np.pi**2 * WAVE, rel=1e-9)


def test_bearings_at_the_nodes_of_a_free_bar_give_its_free_mode():
    line = [Segment(length, D, E, density=DENSITY) for length in (0.224158, 0.551684, 0.224158)]
    assert critical_speed(line, [1, 2]) == pytest.approx(4.730041**2 * WAVE, rel=1e-6)


def test_one_disk_on_a_massless_shaft():
    line = [Segment(0.3, D, E), Segment(0.7, D, E)]
    assert critical_speed(line, [0, 2], {1: 20.0}) == pytest.approx(np.sqrt(3 * EI / (20 * 0.3**2 * 0.7**2)))


def test_nothing_whirls_where_no_mass_can_move():
    assert critical_speed([Segment(0.3, D, E), Segment(0.7, D, E)], [0, 1, 2], {1: 20.0}) == np.inf


def test_designs_broadcast_across_blocks_and_bad_ones_stay_apart():
    diameters = np.linspace(0.01, 0.1, 3000)
    diameters[[7, 2900]] = np.nan
    lengths = np.array([[1.0], [2.0]])
    speeds = critical_speed([Segment(lengths, diameters, E, density=DENSITY)], [0, 1])
    np.testing.assert_allclose(speeds, (np.pi / lengths) ** 2 * WAVE * diameters / D, rtol=1e-9)
    assert np.isnan(critical_speed([Segment(1.0, D, E, bore=np.array([D, 2 * D]), density=DENSITY)], [0, 1])).all()


def finite_element_speed(segments, bearings, disks, pieces=12):
    """Solve the same shaft with cubic beam elements, integrating each one's taper by Gauss' rule."""
    points, weights = np.polynomial.legendre.leggauss(5)
    s, weights = (points + 1) / 2, weights / 2
    size = 2 * (len(segments) * pieces + 1)
    stiffness, mass = np.zeros((size, size)), np.zeros((size, size))
    for element in range(len(segments) * pieces):
        segment = segments[element // pieces]
        h = segment.length / pieces
        d = np.interp((element % pieces + s) / pieces, [0, 1], [segment.diameter, segment.end_diameter])
        shapes = np.array([1 - 3 * s**2 + 2 * s**3, h * s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, h * s**2 * (s - 1)])
        bends = np.array([12 * s - 6, h * (6 * s - 4), 6 - 12 * s, h * (6 * s - 2)]) / h**2
        at = slice(2 * element, 2 * element + 4)
        stiffness[at, at] += bends * (h * weights * E * np.pi * d**4 / 64) @ bends.T
        mass[at, at] += shapes * (h * weights * segment.density * np.pi * d**2 / 4) @ shapes.T
    for station, disk in disks.items():
        mass[2 * station * pieces, 2 * station * pieces] += disk
    free = np.setdiff1d(range(size), [2 * station * pieces for station in bearings])
    return eigh(mass[np.ix_(free, free)], stiffness[np.ix_(free, free)], eigvals_only=True)[-1] ** -0.5


def difference_from_finite_elements(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(4, 8))
    density = random.choice([0, DENSITY, DENSITY])
    segments = [
        Segment(random.uniform(0.1, 0.6), d, E, density=density, end_diameter=d * random.choice([1, 1, 0.7, 1.5]))
        for d in random.uniform(0.02, 0.06, count)
    ]
    bearings = random.choice(count + 1, random.integers(2, 5), replace=False).tolist()
    disks = {station: random.uniform(0, 10) for station in range(count + 1) if not density or random.random() < 0.3}
    return abs(critical_speed(segments, bearings, disks) / finite_element_speed(segments, bearings, disks) - 1)


@pytest.mark.parametrize("seed", range(30))
def test_random_shafts_agree_with_finite_elements(seed):
    assert difference_from_finite_elements(seed) < 5e-5


def test_orders_that_cross_a_mode():
    rpm = np.pi / 30
    crossings = order_crossings(200.0, 5000 * rpm, 2500 * rpm, range(1, 13))
    assert {crossing.order: crossing.speed / rpm for crossing in crossings} == pytest.approx({3: 4000, 4: 3000})
    assert order_crossings(np.inf, 500.0) == order_crossings(np.nan, 500.0) == []
