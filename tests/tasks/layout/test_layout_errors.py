"""A layout's errors name the mount and the cure."""

import pytest

import shaftopt
from tests.tasks.layout.layouts import ROOT, example

SWEPT = {"choices": ["50 mm", "60 mm"], "sweep": True}
PINNED = {"left": {"diameter": "45 mm"}, "wheel": {"diameter": "40 mm"}, "pinion": {"diameter": "40 mm"}}
CASES = [
    (example(pinion={"position": "90 mm"}), "mount[3].position", "wheel and pinion overlap", "20 mm further apart"),
    (example(wheel={"position": "26 mm"}), "mount[2].position", "left and wheel overlap", "3 mm further apart"),
    (example(pinion={"power": "-10 kW"}), "mount[3].power", "do not balance", "give pinion -11 kW"),
    (example(pinion={"service_factor": 1.5}), "mount[3].power", "takes off 16.5 kW", "under [layout]"),
    (example(without=["pinion"]), "mount[2].power", "wheel puts in 11 kW", "coupling"),
    (example(top={"duty": [{"time": "9 h", "scale": {"wheel": 2}}]}), "duty", "do not balance", "coupling"),
    (example(without=["right"]), "mount[1]", "left is the only bearing", "Add another"),
    (example({"bearing_life": "1e12 h"}), "mount[1]", "no bearing at left lasts", "shorten the bearing_life"),
    (example(right={"bearing": "6000"}), "mount[4]", "6000, which it names", "Leave out bearing"),
    (example(wheel={"position": "29.5 mm"}), "mount[1]", "no bearing at left lasts", "make room"),
    (example(left={"diameter": "26 mm"}), "mount[1].diameter", "at left", "25 mm or 30 mm"),
    (example(left={"bearing": "6305", "width": "12 mm"}), "mount[1].width", "17 mm wide", "leave width out"),
    (example(wheel={"width": "10 mm"}), "mount[2].width", "no key fits within the hub of wheel", "Widen"),
    (example(**PINNED, right={"diameter": "45 mm"}), "mount[3].diameter", "cannot slide over", "larger diameter"),
    (example(wheel={"pitch_diameter": None}), "mount[2].pitch_diameter", "wheel", "force_y"),
    (example(wheel={"power": 11}), "mount[2].power", "at wheel", "no unit"),
    (example(wheel={"position": SWEPT}), "mount[2].position", "fixed length", "--study"),
    (example(wheel={"reliability": 0.99}), "mount[2].reliability", "is for a bearing", "Remove"),
    (example(wheel={"kind": "cog"}), "mount[2].kind", "at wheel", "sprocket"),
    (example(wheel={"name": "left"}), "mount[2].name", "two mounts", "own name"),
    (example(wheel={"name": "left_end"}), "mount[2].name", "part of the shaft", "another"),
    (example({"speed": None}), "layout.speed", "wheel", "Add speed"),
    (example({"speed": 390}), "layout.speed", "no unit", "rpm"),
    (example({"bearing_life": 12000}), "layout.bearing_life", "no unit", "h"),
    (example({"speed": None}, {"speed": "390 rpm"}), "speed", "under [layout]", "Move"),
    (example(top={"material": "6061-T6"}), "material", "fatigue cannot be checked", 'fatigue = "none"'),
    (example(top={"material": None}), "material", "no material", "42CrMo4"),
    (example(top={"shaft": {"length": "1 m"}}), "shaft", "only mounts", "--study"),
]


@pytest.mark.parametrize(("study", "place", "cause", "cure"), CASES, ids=[f"{case[1]} {case[2]}" for case in CASES])
def test_an_error(study, place, cause, cure):
    with pytest.raises(shaftopt.InputError) as caught:
        shaftopt.run(study)
    assert caught.value.place == place
    assert cause in caught.value.problem
    assert cure in caught.value.problem


def test_a_slip_in_a_load_has_its_line_in_the_layout(tmp_path):
    text = (ROOT / "studies/gearbox-layout.toml").read_text().replace('"180 deg"', "180")
    (path := tmp_path / "layout.toml").write_text(text)
    with pytest.raises(shaftopt.InputError) as caught:
        shaftopt.run(path)
    assert text.splitlines()[caught.value.line - 1] == "direction = 180"


@pytest.mark.parametrize(("pitch", "is_warned"), [("40 mm", True), ("120 mm", False)])
def test_a_seat_that_leaves_its_wheel_no_rim_is_warned_of(pitch, is_warned):
    notes = shaftopt.run(example(pinion={"pitch_diameter": pitch})).to_dict()["notes"]
    assert any(note.startswith("Warning: the seat of pinion is over 60 %") for note in notes) == is_warned


@pytest.mark.slow
def test_a_closest_design_that_no_key_fits_can_still_be_reported():
    result = shaftopt.run(example(top={"cautions": "enforce"}, wheel={"position": "5500 mm"}))
    assert result.status == "infeasible"
    assert "NOT MET" in result.report()
