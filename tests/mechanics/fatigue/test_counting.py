from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from shaftopt.mechanics.fatigue import counting, damage

ASTM = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])  # the history in ASTM E1049, section 5.4


def by_range(history):
    counts = Counter()
    for amplitude, _, count in counting.rainflow_cycles(history):
        counts[2 * amplitude] += count
    return counts


def four_point(history):
    """Another algorithm: inner ranges go while their neighbours hold them, over three periods less over two."""

    def closed(periods):
        found, stack = Counter(), []
        for value in history * periods:
            if stack and value == stack[-1]:
                continue
            if len(stack) > 1 and (stack[-1] - stack[-2]) * (value - stack[-1]) > 0:
                stack.pop()
            stack.append(value)
            while len(stack) > 3 and abs(stack[-2] - stack[-3]) <= min(abs(np.diff(stack[-4:])[::2])):
                found[abs(stack[-2] - stack[-3]) / 2, (stack[-2] + stack[-3]) / 2] += 1
                del stack[-3:-1]
        return found

    return closed(4) - closed(3)


def test_the_library_counts_the_example_of_astm_e1049():
    import rainflow

    assert rainflow.count_cycles(ASTM) == [(3, 0.5), (4, 1.5), (6, 0.5), (8, 1.0), (9, 0.5)]


def test_that_example_as_a_repeating_history():
    assert by_range(ASTM) == {3: 1, 4: 1, 7: 1, 9: 1}  # the standard's simplified counting, section 5.4.5


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=30))
def test_counting_agrees_with_the_four_point_method(history):
    found = {(amplitude, mean): count for amplitude, mean, count in counting.rainflow_cycles(np.array(history, float))}
    assert found == four_point(history)


@pytest.mark.parametrize("rule", damage.RULES)
def test_classes_bound_the_damage_on_both_sides(rule):
    cycles = counting.rainflow_cycles(np.random.default_rng(1).uniform(0, 1, 3000))
    classes = counting.in_classes(cycles, 200)

    def summed(amplitudes, means, counts):
        return np.sum(counts / damage.cycles_to_failure(400 * amplitudes / (1 - means / 2), 150, 600, 5.4, rule))

    low, high = (summed(classes.amplitudes[end], classes.means[end], classes.counts) for end in (0, 1))
    assert classes.counts.sum() == cycles[:, 2].sum()
    assert 0.9 * summed(*cycles.T) < low < summed(*cycles.T) < high < 1.1 * summed(*cycles.T)


@given(st.lists(st.floats(1, 1e4), min_size=2, max_size=2, unique=True), st.sampled_from(damage.RULES))
def test_a_higher_stress_never_lasts_longer(stresses, rule):
    low, high = damage.cycles_to_failure(np.sort(stresses), 150, 480, damage.line_exponent(150, 480), rule)
    assert high <= low * (1 + 1e-9)


def test_levels_hold_all_the_time_and_every_sample():
    history = np.sin(np.arange(5000) / 7)
    levels = counting.time_at_levels(np.arange(5000.0), history)
    assert levels.shares.sum() == approx(1)
    assert np.all(np.sign(levels.bounds[0]) * np.sign(levels.bounds[1]) >= 0)
    assert levels.shares @ levels.bounds[0] <= np.trapezoid(history) / 4999 <= levels.shares @ levels.bounds[1]
