import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shaftopt.mechanics.sampling import FRACTIONS, along, peak, running_integral


@pytest.mark.parametrize("power", [0, 1, 5, 16])
def test_polynomials_integrate_exactly(power):
    assert running_integral(FRACTIONS**power, 2.0) == pytest.approx(2 * FRACTIONS ** (power + 1) / (power + 1))


def test_peak_between_samples_and_at_the_ends():
    summits = np.linspace(-0.5, 1.5, 201)
    expected = 3 - (np.clip(summits, 0, 1) - summits) ** 2
    assert peak(3 - (FRACTIONS - along(summits)) ** 2) == pytest.approx(expected, rel=1e-12)


def test_peak_of_flat_infinite_and_unknown_curves():
    assert peak(along([0.0, 2.0, np.inf, np.nan])) == pytest.approx([0, 2, np.inf, np.nan], nan_ok=True)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.integers(-20, 20), min_size=8, max_size=8))
def test_peak_of_a_resultant_of_two_cubics_matches_brute_force(coefficients):
    def resultant(x):
        return np.hypot(np.polyval(coefficients[:4], x), np.polyval(coefficients[4:], x))

    assert peak(resultant(FRACTIONS)) == pytest.approx(resultant(np.linspace(0, 1, 5001)).max(), rel=1e-4)
