"""The formats, the pictures, and which designs can be drawn."""

import hashlib
import os
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
from matplotlib import rc_context

import shaftopt
from shaftopt.inputs import Attachments, InputError
from shaftopt.report.drawing import FORMATS, drawing_bytes, format_of
from shaftopt.report.drawing.parts import titled_parts
from shaftopt.tasks.layout import solve_layout
from tests.report.drawing.shafts import answer_of, keyed, steps

ROOT = Path(__file__).parents[3]


def svg_texts(content):
    return [one.text for one in ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")]


def drawn(result, folder, **options):
    result.drawing(folder / "shaft.svg", **options)
    return svg_texts((folder / "shaft.svg").read_bytes())


def test_a_name_gives_the_format():
    assert [format_of(name) for name in ("a.DXF", "a.b.stp", Path("a.step"), "a.pdf")] == ["dxf", "step", "step", "pdf"]
    with pytest.raises(InputError, match=r"End it in \.dxf"):
        format_of("shaft.png")
    with pytest.raises(InputError, match="not a format"):
        drawing_bytes(answer_of(keyed()), 0, "dwg")


def test_a_title_stays_text_whatever_the_users_own_settings():
    title = r"$\frac{a$ <script>&amp; --> (ü\)"
    answer = answer_of(keyed(title=title + "\n\x1b"))
    with rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        assert title in svg_texts(drawing_bytes(answer, 0, "svg"))
        (page,) = pypdfium2.PdfDocument(drawing_bytes(answer, 0, "pdf"))
    assert title in page.get_textpage().get_text_bounded()
    assert page.get_size() == pytest.approx((420 / 25.4 * 72, 297 / 25.4 * 72))


def test_each_line_has_a_page(tmp_path):
    shaftopt.run(ROOT / "studies/geared-drive.toml").drawing(tmp_path / "drive.pdf")
    texts = [page.get_textpage().get_text_bounded() for page in pypdfium2.PdfDocument(tmp_path / "drive.pdf")]
    assert len(texts) == 2 and "input" in texts[0] and "400" in texts[0] and "2 of 2" in texts[1] and "700" in texts[1]


def test_the_same_design_gives_the_same_bytes():
    script = (
        "import hashlib; from tests.report.drawing.shafts import *; from shaftopt.report.drawing import *; "
        "print(*(hashlib.md5(drawing_bytes(answer_of(keyed()), 0, one)).hexdigest() for one in FORMATS))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True)
    answer = answer_of(keyed())
    assert other.stdout.split() == [hashlib.md5(drawing_bytes(answer, 0, one)).hexdigest() for one in FORMATS]


def test_a_layout_has_each_mount_on_a_seat_of_its_own_width():
    layout = tomllib.loads((ROOT / "tests/cases/layout/countershaft.toml").read_text("utf-8"))
    answer = solve_layout(layout, Attachments({}))
    (part,), first = titled_parts(answer, 0), answer.layout.steps(0)[0].start
    seats = {step.seat.names: step[:2] for step in part.steps if step.seat}
    assert len(seats) == 4 and not part.warnings and len(part.keyseats) == 2
    for name, _, position, width in answer.layout.mounts:
        assert seats[name,] == pytest.approx([1e3 * (position - first + side * width / 2) for side in (-1, 1)])
    for keyseat in part.keyseats:
        start, end = seats[keyseat.name,]
        assert 0 < keyseat.start - start == pytest.approx(end - keyseat.end, abs=1)
        assert keyseat.end - keyseat.start - keyseat.width >= 1e3 * answer.column(keyseat.name, "key_length").values[0]


def test_a_tube_has_a_section_and_its_stock_name(tmp_path):
    texts = drawn(shaftopt.run(ROOT / "studies/propeller-shaft.toml"), tmp_path)
    assert any(text.startswith("Section") for text in texts) and any(text.endswith(" bore") for text in texts)
    assert "stock section" in " ".join(texts)


def test_a_size_needs_its_length(tmp_path):
    fields = {"torque": "200 N*m", "material": "C45E-QT", "keyway": True, "diameter": "30 mm"}
    texts = drawn(shaftopt.size(**fields, length="300 mm", top_speed="500 rpm"), tmp_path)
    assert {"300", "Ø30 k6", "Ø30 h9", "8 N9"} <= set(texts) and not any(text.endswith(": bearing") for text in texts)
    with pytest.raises(InputError, match="no length"):
        drawn(shaftopt.size(**fields), tmp_path)


def test_any_row_is_drawn_and_one_that_fails_says_so(tmp_path):
    shaft = {"length": "100 mm", "diameter": {"choices": ["10 mm", "40 mm"], "sweep": True}}
    result = shaftopt.run({"material": "S355", "shaft": shaft, "load": {"torque": "500 N*m"}})
    first, second = (drawn(result, tmp_path, design=number) for number in (1, 2))
    assert "Ø10" in first and any(text.startswith("WARNING: Do not make") for text in first)
    assert {"Ø40", "Shaft, design 2 of 2"} <= set(second) and not any("WARNING" in text for text in second)


@pytest.mark.parametrize(
    ("study", "problem"),
    [
        ({"shaft": {"length": "1 m", "shape": "rectangle", "width": "30 mm", "height": "20 mm"}}, "AB is not"),
        ({"shaft": steps((100, 30), (0.5, 20), (100, 30))}, "fillet of 0.4 mm at C has no room"),
        ({"shaft": steps((8, 40)), "notch": {"at": "B", "kind": "keyseat"}}, "keyseat at B has no room"),
        ({"shaft": steps((50, 5)), "notch": {"at": "B", "kind": "keyseat"}}, "DIN 6885 has no key"),
    ],
)
def test_what_cannot_be_drawn(study, problem):
    with pytest.raises(InputError, match=problem):
        drawing_bytes(answer_of({"material": "S355", "load": {"torque": "1 N*m"}} | study), 0, "step")


@pytest.mark.parametrize("other", [{"bore_ratio": 0.6}, {"other_material": "6061-T6"}])
def test_a_comparison_has_no_length_to_draw(tmp_path, other):
    with pytest.raises(InputError, match="no length"):
        drawn(shaftopt.compare(diameter="50 mm", material="1045", **other), tmp_path)


def test_a_solid_gives_its_warnings_aloud():
    study = keyed(notch={"at": "50 mm", "kind": "press_fit"})
    with pytest.warns(UserWarning, match="grip of the press fit"):
        assert b"Warning: The grip" in drawing_bytes(answer_of(study), 0, "step")


def test_a_spring_is_not_drawn(tmp_path):
    with pytest.raises(InputError, match="only round shafts"):
        drawn(shaftopt.run(ROOT / "studies/coil-spring.toml"), tmp_path)
