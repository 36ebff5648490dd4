"""The tutorial, step by step: what it quotes is what is printed, and its figures are those of closed forms."""

import math
import re

import pytest

from tests.docs.pages import blocks, commands, text_of

pytestmark = pytest.mark.slow
PAGE = "docs/tutorial.md"


def _spaced(text):
    return " ".join(text.split())


def test_each_step_prints_what_is_quoted(command, folder):
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text_of(PAGE), re.DOTALL):
        if language == "sh":
            (arguments,) = commands(block)
            outcome = command(*arguments)
            assert outcome.status == 0, outcome.err
        elif language == "toml":
            assert (folder / "tutorial.toml").read_text("utf-8").endswith(block)
        else:
            assert [line for line in block.splitlines() if _spaced(line) not in _spaced(outcome.out)] == []
    assert "C4-012" in (folder / "calculation.html").read_text("utf-8")
    assert (folder / "shaft.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "shaft.step").read_bytes().startswith(b"ISO-10303-21")


def _quoted(start):
    """The numbers of each quoted line that starts so."""
    lines = [line.split() for block in blocks(PAGE, "text") for line in block.splitlines()]
    return [[float(word) for word in line if re.fullmatch(r"[\d.]+", word)] for line in lines if line[:1] == [start]]


def test_the_bar_has_the_closed_forms():
    torque, length, speed, youngs, shear, density = 275, 2.5, 480, 210e9, 81e9, 7850
    strong, clear = _quoted("EX-55")
    assert strong[0] == pytest.approx(1e3 * math.cbrt(2 * 16 * math.sqrt(3) * torque / (math.pi * 305e6)), abs=0.01)

    rpm_per_mm = (math.pi / length) ** 2 * 1e-3 / 4 * math.sqrt(youngs / density) * 30 / math.pi
    twist = math.degrees(32 * torque * length / (math.pi * shear * 0.026**4))
    assert f"critical speed of {26 * rpm_per_mm:.0f} rpm" in text_of(PAGE)
    assert f"winds up {math.ceil(10 * twist) / 10} deg" in text_of(PAGE)  # rounded to the safe side
    assert clear[0] == pytest.approx(speed / 0.75 / rpm_per_mm, abs=0.01)
    assert clear[-1] == pytest.approx(density * math.pi / 4 * 0.035**2 * length, abs=0.005)


def test_the_bearings_have_the_closed_forms():
    # Forces are y + iz. Each gear's is its radial one, towards the shaft, and its tangential one.
    tan = math.tan(math.radians(20))
    feed, screw = 175 / 0.07 * (-tan - 1j), 100 / 0.05 * (-tan - 1j) * 1j
    back = abs((feed * 60 + screw * 160) / 220)
    front = abs((feed * 160 + screw * 60) / 220)
    assert _quoted("front")[0][-3] == pytest.approx(front, abs=0.5)
    assert _quoted("back")[0][-3:-1] == pytest.approx([back, (14300 / back) ** 3 * 1e6 / (60 * 480)], abs=0.5)
