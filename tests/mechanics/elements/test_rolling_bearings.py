from math import pi

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shaftopt.mechanics.elements import rolling_bearings as iso

RPM, HOUR = pi / 30, 3600
TABLE_OF_E = (
    (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89),
    (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44),
)


def test_published_ball_bearing_life():
    assert iso.rating_life(22.4e3, 3.2e3, 3, 650 * RPM) / HOUR == pytest.approx(8795, rel=1e-4)


def test_published_roller_bearing_makes_1440_million_turns():
    turns = iso.rating_life(91.1e3, 10.279e3, iso.ROLLER_EXPONENT, 2 * pi)
    assert turns == pytest.approx(1440e6, rel=2e-3)


def test_ntn_example_of_a_6208_under_thrust():
    factor = iso.axial_factor(iso.relative_thrust(1.8e3, 17.8e3, 14))
    load = iso.equivalent_load(3.2e3, 1.8e3, factor)
    assert (factor, load) == pytest.approx((1.4428, 4389), rel=1e-4)
    assert iso.rating_life(29.1e3, load, 3, 650 * RPM) / HOUR == pytest.approx(7474, rel=2e-4)


def by_miner(rating, loads, speeds, shares):
    return 1 / np.sum(np.array(shares) / iso.rating_life(rating, np.array(loads), 3, np.array(speeds) * RPM))


def test_miner_over_the_lives_gives_the_mean_load_of_mott_14_6():
    life = by_miner(1e4, [650, 750, 250], [1000] * 3, [30 / 60, 10 / 60, 20 / 60])
    assert 1e4 / (life * 1000 / 60 / 1e6) ** (1 / 3) == pytest.approx(597, rel=1e-3)


def test_miner_over_two_speeds():
    assert by_miner(32.5e3, [2e3, 5e3], [1500, 500], [0.7, 0.3]) / HOUR == pytest.approx(21073, rel=1e-4)


@pytest.mark.parametrize("reliability", [0.9, 0.925, 0.95, 0.97, 0.99, 0.996, 0.999, 0.9995])
def test_life_factor_follows_the_weibull_formula_behind_its_table(reliability):
    formula = 0.95 * (np.log(reliability) / np.log(0.9)) ** (2 / 3) + 0.05
    assert iso.life_factor(reliability) == pytest.approx(formula, rel=0.025)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(entry=st.floats(0.01, 10), ratio=st.floats(0, 0.6) | st.floats(0, 10))
def test_equivalent_load_is_the_standard_rule_or_up_to_one_percent_more(entry, ratio):
    factor = iso.axial_factor(entry)
    standard = 1 if ratio <= np.interp(entry, *TABLE_OF_E) else 0.56 + factor * ratio
    assert standard <= iso.equivalent_load(1.0, ratio, factor) <= 1.011 * standard
