"""The sheet: nothing overlaps, and every size is given."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from shaftopt.report.drawing.sheet import sheets_of
from shaftopt.report.drawing.sheet.lettering import CAPITALS, FONT
from shaftopt.report.drawing.sheet.shapes import Dimension, Line, Text, bounds, strokes
from tests.report.drawing.shafts import keyed, parts_of, random_parts, steps

SCALES = {"SI": (1, 2, 5), "US": (1, 2, 4, 8)}


def crosses(box, starts, ends):
    """Which segments enter a box, by clipping."""
    enter, leave = np.zeros(len(starts)), np.ones(len(starts))
    for low, high, part in ((box.left, box.right, np.real), (box.bottom, box.top, np.imag)):
        run = part(ends - starts) + 1e-12
        shares = np.sort([(low - part(starts)) / run, (high - part(starts)) / run], axis=0)
        enter, leave = np.maximum(enter, shares[0]), np.minimum(leave, shares[1])
    return enter < leave


def assert_clear(sheet):
    texts = [shape for shape in strokes(sheet.shapes) if isinstance(shape, Text)]
    lines = [shape for shape in strokes(sheet.shapes) if isinstance(shape, Line)]
    starts, ends = np.array([pair for line in lines for pair in pairwise(line.traced())]).T
    boxes = [(text.text, text.box) for text in texts]
    for text, box in boxes:
        assert not crosses(box, starts, ends).any(), f"a line crosses {text}"
    for (text, a), (other, b) in combinations(boxes, 2):
        assert a.right <= b.left or b.right <= a.left or a.top <= b.bottom or b.top <= a.bottom, (text, other)
    assert bounds(sheet.shapes) == pytest.approx((20, 10, sheet.paper.width - 10, sheet.paper.height - 10))


def assert_all_given_once(sheet):
    """The lengths join every edge of the part to its left end, and none closes a loop."""
    part, found = sheet.part, [shape for shape in sheet.shapes if isinstance(shape, Dimension)]
    along = [one for one in found if one.kind == "along" and "/" not in one.wording]
    groups = [{0.0}]
    for one in (one for one in along if one.wording == "<>"):
        ends = {round((end - sheet.origin).real / sheet.scale + 1e-7, 3) for end in one.ends}
        assert not any(ends <= group for group in groups)
        groups = [ends.union(*(g for g in groups if g & ends)), *(g for g in groups if not g & ends)]
    edges = [x for one in (*part.steps, *part.keyseats, *part.splines) for x in one[:2]]
    edges += [sum(one[:2]) / 2 for one in part.holes]
    edges += [x for one in part.grooves for x in ([sum(one[:2]) / 2] if one.is_round else one[:2])]
    assert len(groups) == 1 and {round(x + 1e-7, 3) for x in edges} <= groups[0]
    across = [abs((one.ends[1] - one.ends[0]).imag) / one.scale for one in found if one.kind == "across"]
    sizes = [size for step in (*part.steps, *part.bores) for size in step[2:4] if size]
    for size in [*sizes, *(one.root for one in part.grooves), *(one.width for one in part.keyseats)]:
        assert any(abs(size - one) < 1e-6 for one in across)


@settings(max_examples=25)
@given(random_parts())
def test_a_random_shaft_is_clear_and_fully_dimensioned_at_a_standard_scale(parts):
    for sheet in sheets_of(parts):
        assert_clear(sheet)
        assert_all_given_once(sheet)
        ratio = max(sheet.scale, 1 / sheet.scale)
        assert int(str(round(ratio)).rstrip("0")) in SCALES[sheet.part.units] and ratio == pytest.approx(round(ratio))


@pytest.mark.parametrize("sizes", [[(2, 30 + n % 2) for n in range(40)], [(9, 400), (3, 900), (9, 400)], [(30000, 6)]])
def test_extreme_proportions(sizes):
    (sheet,) = sheets_of(parts_of({"shaft": steps(*sizes), "material": "S355", "load": {"torque": "1 N*m"}}))
    assert_clear(sheet)
    assert_all_given_once(sheet)


@pytest.mark.parametrize("text", ["Ø40 k6", "(gyp) 1 × 45°", "WWW mmm jf", "5 +0.2/−0"])
def test_the_box_of_a_text_holds_its_letters(text):
    box = Text(text, 1.5j, 3).box
    ink = TextPath((0, 0), text, 3 / CAPITALS, FontProperties(family=[FONT])).get_extents()
    assert box.left - 0.1 <= ink.x0 and box.right - 1 < ink.x1 <= box.right + 0.1
    assert box.bottom - 0.05 <= ink.y0 and ink.y1 <= box.top


def test_what_the_sheet_says():
    (sheet,) = sheets_of(parts_of(keyed()))
    texts = [shape.text for shape in strokes(sheet.shapes) if isinstance(shape, Text)]
    assert (sheet.paper.name, sheet.scale) == ("A3", 1)
    for text in ("Ø30 k6", "Ø40 k6", "Ø50", "R2", "(45)", "141", "12 N9", "5 +0.2/−0", "A–A", "1:1", "Keyed shaft"):
        assert text in texts
    for text in ("30.002 to 30.015", "11.957 to 12.000", "left: bearing 6206", "Key DIN 6885 A 12 × 8 × 40"):
        assert text in texts
    assert "42CrMo4, quenched and tempered (+QT)" in texts


def test_the_sections_of_a_sheet_share_a_scale():
    notches = [{"at": at, "kind": "keyseat"} for at in ("100 mm", "500 mm")]
    study = {"material": "S355", "shaft": steps((300, 32), (300, 38)), "notch": notches, "load": {"torque": "50 N*m"}}
    (sheet,) = sheets_of(parts_of(study))
    titles = [shape.text for shape in sheet.shapes if isinstance(shape, Text) and shape.text[1:2] == "–"]
    assert titles == ["A–A (1:1)", "B–B (1:1)"]
