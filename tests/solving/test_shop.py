"""A design read as parts to make."""

import math

import pytest

from tests.report.drawing.shafts import keyed, parts_of, steps

PLAIN = {"material": "S355", "load": {"torque": "1 N*m"}, "cautions": "off"}


def part_of(study):
    (part,) = parts_of(study)
    return part


def lengths(part):
    return [(step.start, step.end, step.diameter, step.fit and step.fit.name) for step in part.steps]


def test_equal_diameters_are_one_step_whichever_way_they_are_written():
    shafts = steps((10, 20), (30, 20), (50, 40))
    shafts[0] |= {"from": "B", "to": "C"}
    shafts[1] |= {"from": "B", "to": "A"}
    shafts[2] |= {"from": "D", "to": "C", "end_diameter": "30 mm"}
    assert [step[:4] for step in part_of(PLAIN | {"shaft": shafts}).steps] == [(0, 40, 20, 20), (40, 90, 30, 40)]


def test_a_tube_with_stubs_and_a_sleeve_are_separate_parts():
    shafts = [*steps((50, 30)), *steps((200, 40), bore="30 mm"), *steps((50, 30))]
    parts = parts_of(PLAIN | {"shaft": shafts})
    assert [part.length for part in parts] == [50, 200, 50] and "does not design that joint" in parts[1].warnings[0]
    shafts[1] |= {"from": "A", "to": "B", "name": "sleeve"}
    assert [part.name for part in parts_of(PLAIN | {"shaft": shafts[:2]})] == ["Shaft: AB", "Shaft: sleeve"]


def test_a_fillet_runs_out_at_the_edge_of_a_low_shoulder():
    notch = {"at": "B", "kind": "shoulder", "radius": "5 mm"}
    (fillet,) = part_of(PLAIN | {"shaft": steps((40, 30), (40, 34)), "notch": notch}).fillets
    assert fillet == pytest.approx((5, 36 + 20j, 36 + 15j, 40 + 17j))  # a triangle of 3, 4 and 5


def test_a_fillet_is_tangent_to_a_taper():
    shafts = [*steps((40, 60)), *steps((40, 30), end_diameter="20 mm")]
    (fillet,) = part_of(PLAIN | {"shaft": shafts}).fillets
    assert fillet.radius == 0.6 and fillet.head - fillet.centre == pytest.approx(-0.6)
    assert fillet.foot.imag == pytest.approx(15 - (fillet.foot.real - 40) / 8)
    assert fillet.centre - fillet.foot == pytest.approx(0.6 * (1 + 8j) / math.sqrt(65))


def test_a_keyseat_is_centred_and_holds_a_standard_key():
    """4 n T / (d 2 (h − t) Sy) = 25 mm, and the round ends add 12."""
    part = part_of(keyed())
    assert part.keyseats[0][:4] == (30, 70, 12, 15) and not part.warnings


def test_a_key_with_no_room_is_a_warning():
    study = keyed()
    study["load"]["torque"] = "450 N*m"  # its neighbour stands above the floor, so it cannot run out
    part = part_of(study)
    assert 20 < part.keyseats[0].start < part.keyseats[0].end < 78
    assert "needs a straight length of 50 mm" in " ".join(part.warnings)


def test_a_keyseat_goes_on_past_a_short_hub_of_the_same_diameter():
    shafts = steps((20, 30), (13, 40), (34, 40), (58, 50), (16, 30))
    shafts[2]["name"] = "wheel_seat"
    part = part_of(keyed(shaft=shafts, notch={"at": "50 mm", "kind": "keyseat"}))
    assert part.keyseats[0][:2] == (33 - 6, 33 + 25 + 6) and not part.warnings
    assert part.keyseats[0].key.endswith("AB 12 × 8 × 31")  # it stays within the hub, clear of a spacer


def test_an_inch_keyseat_is_gauged_from_the_far_side():
    """Machinists' tables give S = 0.859 in for a shaft of 1 in."""
    study = PLAIN | {"units": "US", "shaft": steps((4, 1), unit="in"), "notch": {"at": "B", "kind": "keyseat"}}
    (keyseat,) = part_of(study).keyseats
    assert keyseat.floor / 25.4 + 0.5 == pytest.approx(0.859, abs=5e-4) and keyseat.width == pytest.approx(6.35)


def test_a_long_step_is_fitted_only_at_its_seats():
    study = keyed(shaft=steps((400, 30)), notch={"at": "50 mm", "kind": "keyseat"})
    study["load"]["torque"] = "50 N*m"
    study["support"][0]["at"], study["support"][1]["at"] = "150 mm", "390 mm"
    expected = [(0, 73, "h6"), (73, 142, "h9"), (142, 158, "k6"), (158, 382, "h9"), (382, 400, "k6")]
    assert [(start, end, fit) for start, end, _, fit in lengths(part_of(study))] == expected


def test_a_shaft_that_is_named_as_a_seat_is_the_whole_seat():
    shafts = steps((24, 30), (16, 30), (20, 40), (45, 50), (20, 30))
    shafts[0]["name"] = "left_seat"
    study = keyed(shaft=shafts, notch={"at": "C", "kind": "shoulder"})
    study["support"][1]["at"] = "115 mm"
    assert lengths(part_of(study))[:2] == [(0, 24, 30, "k6"), (24, 40, 30, "h9")]


@pytest.mark.parametrize(("diameter", "bore", "fits"), [(30, 0, {"k6", "h9"}), (31, 0, {None}), (30, 26, {None})])
def test_an_unnamed_bearing_has_a_fit_only_where_a_ball_bearing_could_sit(diameter, bore, fits):
    part = part_of(PLAIN | {"shaft": steps((300, diameter), bore=f"{bore} mm"), "bearings": ["A", "B"]})
    assert {fit for *_, fit in lengths(part)} == fits


def test_what_would_spoil_a_bearing_is_a_warning():
    study = keyed(notch={"at": "B", "kind": "shoulder", "radius": "2.5 mm"})
    study["support"][1] |= {"at": "E", "bearing": "6207"}
    warnings = " ".join(part_of(study).warnings)
    for text in ("clears a fillet of only R1", "does not fit its seat"):
        assert text in warnings
    assert "reaches 8.5 mm past the end of the shaft" in warnings  # a 6207 is 17 mm wide


@pytest.mark.parametrize(
    ("support", "words"),
    [
        ({"at": "35 mm", "bearing": "6206"}, "reaches 3 mm past the end of its seat"),  # it is 16 mm wide
        ({"at": "40 mm"}, "ends at the middle of the bearing"),
        ({"at": "32 mm", "bearing": "6206"}, ""),
    ],
)
def test_a_bearing_that_its_shoulder_would_displace_is_a_warning(support, words):
    shafts = steps((40, 30), (100, 40), (40, 30))
    load = {"torque": "1 N*m", "speed": "100 rpm"}
    part = part_of(PLAIN | {"shaft": shafts, "load": load, "support": [support, {"at": "160 mm"}]})
    assert [words in text for text in part.warnings] == [True] * bool(words)


def test_features_at_an_end_move_in_and_say_so():
    notches = [{"at": "A", "kind": "cross_hole", "diameter": "6 mm"}, {"at": "B", "kind": "groove", "depth": "0.7 mm"}]
    part = part_of(PLAIN | {"shaft": steps((100, 30)), "notch": notches})
    assert part.holes == [(9, 15)] and part.grooves[0][:3] == pytest.approx((96.3, 97.9, 28.6))
    assert "The cross hole is 12 mm from station A" in " ".join(part.notes)


def test_a_notch_of_no_shape_is_a_warning():
    notch = {"at": "50 mm", "bending_factor": 2, "torsion_factor": 2}
    assert "is not drawn" in part_of(PLAIN | {"shaft": steps((100, 30)), "notch": notch}).warnings[0]


@pytest.mark.parametrize(
    ("fields", "text"),
    [
        ({}, "yield strength 650 MPa"),
        ({"heat_treated": "after turning"}, "650 MPa to 750 MPa"),
        ({"blank_diameter": "60 mm"}, "heat treated at Ø60"),
        ({"fatigue": {"finish": "ground"}}, "Grind all over"),
        ({"fatigue": {"criterion": "din743", "roughness": "4 um"}}, "Rz 4 µm"),
    ],
)
def test_the_notes_hold_what_the_strength_rests_on(fields, text):
    assert text in " ".join(part_of(keyed(**fields)).notes)
