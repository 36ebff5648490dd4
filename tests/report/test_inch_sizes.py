import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.inputs.quantities.parsing import parse_quantity
from shaftopt.report.figures import cell, size_figure
from shaftopt.solving import answer


def cells(inches, units="US", safe_side=0):
    column = answer.given(LENGTH, np.array(inches) * 0.0254, safe_side=safe_side)
    return [cell(column, row, units) for row in range(len(inches))]


def test_inch_stock_reads_in_fractions():
    assert cells([1.875, 0.75, 2, 1.9375, 0, np.nan, np.inf]) == ["1 7/8", "3/4", "2", "1 15/16", "0", "–", "∞"]
    assert cells([1.875], "SI") == ["47.625"]


def test_other_lengths_stay_decimal():
    assert cells([0.4, 0.5, 0.6]) == ["0.4", "0.5", "0.6"]
    assert cells([1.8751]) == ["1.8751"]
    assert cells([1.875], safe_side=1) == ["1.875"]
    assert cells([-0.25]) == ["-0.25"]


@given(st.integers(1, 2000))
def test_a_fraction_can_be_typed_as_it_reads(steps):
    size = steps * 0.0254 / 32
    assert parse_quantity(f"{size_figure(size, 'US')} in", LENGTH, "") == pytest.approx(size, rel=1e-12)
