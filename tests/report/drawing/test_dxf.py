"""The DXF rereads with no error or fix, and its dimensions measure the design."""

import io
import re

import ezdxf
import pytest
from ezdxf import bbox, recover
from hypothesis import given, settings

from shaftopt.report.drawing import drawing_bytes
from shaftopt.report.drawing.dxf import dxf_bytes
from shaftopt.report.drawing.sheet import sheets_of
from tests.report.drawing.shafts import answer_of, keyed, random_parts, steps


def reread(content):
    document, auditor = recover.read(io.BytesIO(content))
    assert not auditor.errors and not auditor.fixes
    assert all(entity.dxf.layer in document.layers for entity in document.modelspace())
    return document


def measured(document):
    """What each dimension measures, by its points and its style, and the text that it shows."""
    found = []
    for dimension in document.modelspace().query("DIMENSION"):
        (text,) = dimension.get_geometry_block().query("MTEXT")
        found.append((dimension.get_measurement() * dimension.override()["dimlfac"], text.plain_text()))
    return found


def test_the_dimensions_are_those_of_the_study():
    document = reread(drawing_bytes(answer_of(keyed()), 0, "dxf"))
    lengths, keyseat = ["20", "60", "(45)", "16", "141"], ["10", "40", "12 N9", "5 +0.2/−0"]
    diameters, fillets = ["Ø30 k6", "Ø40 k6", "Ø50", "Ø30 k6"], ["R0.6", "R2", "R0.6"]
    assert sorted(text for _, text in measured(document)) == sorted([*lengths, *keyseat, *diameters, *fillets])
    (outline,) = document.modelspace().query("*[layer=='OUTLINE']")
    box = bbox.extents([outline])
    assert outline.closed and document.units == ezdxf.units.MM
    assert (*box.extmin.vec2, *box.extmax.vec2) == pytest.approx((0, -25, 141, 25))


def test_a_long_inch_shaft_is_full_size_and_prints_at_its_scale():
    study = {"units": "US", "material": "1045", "shaft": steps((60, 1.4375), unit="in"), "load": {"torque": "1 N*m"}}
    document = reread(drawing_bytes(answer_of(study), 0, "dxf"))
    assert sorted(measured(document)) == [(pytest.approx(1.4375), "Ø1.4375"), (pytest.approx(60), "60")]
    assert document.units == ezdxf.units.IN
    assert document.layouts.get("Sheet 1").viewports()[-1].get_scale() == pytest.approx(1 / 8)
    assert "1:8" in [one.plain_text() for one in document.modelspace().query("MTEXT")]


@settings(max_examples=6)
@given(random_parts())
def test_each_figure_of_a_random_shaft_is_what_its_dimension_measures(parts):
    document = reread(dxf_bytes(sheets_of(parts)))
    found = measured(document)
    for value, text in found:
        assert 0 < value == pytest.approx(float(re.search(r"[\d.]+", text)[0]), abs=5.1e-4)
    for part, outline in zip(parts, document.modelspace().query("*[layer=='OUTLINE']"), strict=True):
        size = bbox.extents([outline]).size * part.unit
        assert (size.x, size.y) == pytest.approx((part.length, part.diameter))
        for length in (part.length, *(size for step in part.steps for size in (step.length, step.diameter))):
            assert any(value * part.unit == pytest.approx(length) for value, _ in found)


@pytest.mark.parametrize(
    "title", [r"%%c 5%%%d \P {\H9x;a} ^J ^", r"\U+0041 \M+18140 %<a>% \S1/2; <> ü 軸", "a\n0\nEOF"]
)
def test_a_title_stays_text(title):
    texts = reread(drawing_bytes(answer_of(keyed(title=title)), 0, "dxf")).modelspace().query("MTEXT")
    assert title.replace("\n", " ") in [one.plain_text() for one in texts]
    assert title.replace("\n", " ") in [one.plain_text(fast=False) for one in texts]
