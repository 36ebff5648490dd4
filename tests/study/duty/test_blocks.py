from math import hypot, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import shaftopt
from tests.study.duty.lines import RESERVES, block, borne
from tests.study.rotating.shafts import MODULUS, STEEL, TESTED, ULTIMATE, beam, shafts
from tests.study.studies import designs, notes, refusal, values

LOAD = {"at": "B", "force_y": "4 kN", "torque": "500 N*m"}
BENDING, MEAN = 1000 / MODULUS, sqrt(3) * 250 / MODULUS
BLOCKS = [(2, 60, 1.5), (4000, 900, 0.6), (10, 100, -1.2), (500, 0, 1), (100, 1500, 0)]
DUTY = [block(*one) for one in BLOCKS]


@pytest.mark.parametrize("criterion", RESERVES)
@pytest.mark.parametrize("miner", ["haibach", "original", "elementary"])
def test_damage_and_life_are_miners_sum(criterion, miner):
    found = values(beam(load=LOAD, duty=DUTY, fatigue={"criterion": criterion, "miner": miner}))
    shares = [60 * h * rpm / borne(abs(s) * BENDING, s * MEAN, miner, criterion) for h, rpm, s in BLOCKS]
    assert [found[key] for key in ("damage", "AB.damage", "B.damage")] == approx([sum(shares)] * 3)
    assert found["life"] == found["B.life"] == approx(4612 * 3600 / sum(shares))
    assert [found[f"duty{number}.damage"] for number in range(1, 6)] == approx(shares)


@settings(max_examples=5)
@given(st.lists(st.tuples(*[st.sampled_from([-2, -0.5, 0, 0.7, 1.3])] * 2), min_size=1, max_size=3), st.booleans())
def test_each_result_is_the_worst_of_the_blocks_as_studies_of_their_own(scales, weighs):
    def study(gear, push):
        loads = [
            {
                "name": "gear",
                "at": "B",
                "torque": f"{300 * gear} N*m",
                "pitch_diameter": "0.2 m",
                "direction": "30 deg",
            },
            {"name": "push", "at": "620 mm", "force_z": f"{2 * push} kN", "axial_force": f"{9 * push} kN"},
            {"name": "tilt", "at": "C", "moment_y": f"{80 * push} N*m"},
        ]
        notch = {"at": "B", "kind": "keyseat"}
        return beam(shaft=shafts(0.3, 0.5, 0.4), bearings=["A", "C", "D"], load=loads, notch=notch, self_weight=weighs)

    duty = [block(1, 100, {"gear": gear, "push": push, "tilt": push}) for gear, push in scales]
    found, each = values(study(1, 1) | {"duty": duty}), [values(study(*one)) for one in scales]
    for name in ("von_mises_stress", "slope", "C.bearing_force", "BC.lateral_deflection", "twist", "B.key_length"):
        assert found[name] == approx(max(one[name] for one in each), abs=1e-12)
    for name in ("safety_factor", "first_cycle_factor", "B.fatigue_factor", "column_factor"):
        assert found[name] == approx(min((one[name] for one in each if one[name]), default=None))
    assert found["AB.torque"] == approx(max((one["AB.torque"] for one in each), key=abs))


def test_the_guard_and_what_replaces_it():
    def limits(**own):
        result = shaftopt.run(beam(load=LOAD, duty=DUTY, limits={"safety_factor": 1} | own))
        return result.status, "Guard: damage" in " ".join(result.notes), "Guard: fatigue" in " ".join(result.notes)

    assert limits(**{"B.damage": 0.001}) == ("fail", True, False)
    assert limits(life="1 h") == limits(damage=50) == ("pass", False, False)
    assert "Guard for BC: damage" in notes(beam(load=LOAD, duty=DUTY, limits={"AB.life": "1 h"}))


def test_an_open_size_time_or_scale_ends_at_the_guard():
    loose, force = {"safety_factor": 1}, {"at": "B", "force_y": "4 kN"}
    sized = beam(load=LOAD, duty=DUTY, limits=loose, shaft=shafts(0.5, 0.5, diameters=["=d"] * 2), variables={"d": "?"})
    assert values(sized)["damage"] == approx(0.3, rel=1e-4)
    timed = beam(load=force, duty={"time": "?", "speed": "100 rpm"}, goal={"maximise": "duty.time"})
    assert values(timed)["duty.cycles"] == approx(0.3 * borne(BENDING), rel=1e-4)
    scaled = beam(load=force, duty={"cycles": 3e5, "scale": "?"}, goal={"maximise": "duty.scale"}, limits=loose)
    assert borne(values(scaled)["duty.scale"] * BENDING) == approx(1e6, rel=1e-4)


def test_a_swept_scale():
    found = designs(beam(duty={"cycles": 1e6, "scale": {"choices": [4, 6], "sweep": True}}))
    assert [one["damage"] for one in found] == approx([1e6 / borne(s * 250 / MODULUS) for s in (4, 6)])


def test_limits_on_formulas_and_from_below_hold_in_every_block():
    def status(limits):
        study = beam(duty=[block(1, 1, 1), block(1, 1, 2)], outputs={"spare": "=room - bending_moment"}, limits=limits)
        return shaftopt.run(study | {"variables": {"room": "600 N*m"}}).status

    assert [status({"spare": {"min": f"{least} N*m"}}) for least in (99, 101)] == ["pass", "fail"]
    assert [status({"bending_moment": {"min": f"{least} N*m"}}) for least in (249, 251)] == ["pass", "fail"]
    assert [status({"bending_moment": f"={share} * spare"}) for share in (5.1, 4.9)] == ["pass", "fail"]


def test_a_reversed_thrust_is_guarded_as_a_column():
    study = beam(shaft=shafts(1, 1, diameters=[15] * 2), load={"at": "C", "axial_force": "1 kN"}, self_weight=False)
    assert shaftopt.run(study | {"duty": [block(1, 1, 1), block(1, 1, 0)]}).status == "pass"
    result = shaftopt.run(study | {"duty": [block(1, 1, 1), block(1, 1, -1)]})
    assert result.to_dict()["designs"][0]["governing"] == ["column_factor"]


def test_speeds_and_turns_pass_through_gears():
    study = {
        "material": TESTED,
        "bearings": ["C", "E"],
        "shaft": [
            one | {"from": a, "to": b} for one, (a, b) in zip(shafts(0.2, 0.5, 0.5), ["AB", "CD", "DE"], strict=True)
        ],
        "gear": {"between": ["B", "C"], "teeth": [60, 20]},
        "load": {"at": "D", "force_y": "5 kN"},
    }
    found = values(study | {"duty": [block(10, 100), block(1, 200, 0)]})
    assert found["CD.running_speed"] == approx(600 * 3.14159265 / 30)
    assert found["damage"] == approx(600 * 300 / borne(1250 / MODULUS))
    assert values(study | {"duty": block(10, 100, at="D")})["damage"] == approx(found["damage"] / 3)


def test_a_fast_block_raises_the_whirl_caution_and_weight_names_its_block():
    fast = shaftopt.run(beam(duty=[block(1, 100), block(1, 9000)]))
    assert [one["check"] for one in fast.cautions[0]] == ["whirl"]
    duty = [block(1, 10, -0.1, name="light"), block(1, 10, -1, name="heavy")]
    sagging = shaftopt.run(beam(duty=duty, limits={"lateral_deflection": "0.85 mm"}))
    assert [one["text"][-23:] for one in sagging.cautions[0]] == ["That is in block heavy."]


def test_weight_can_break_the_guard_on_damage():
    study = beam(load={"at": "B", "force_y": "-4 kN"}, disk={"at": "B", "mass": "60 kg"}, duty={"cycles": 2e6})
    assert "makes damage" in shaftopt.run(study).cautions[0][0]["text"]
    assert shaftopt.run(study, cautions="enforce").status == "fail"


def test_a_steady_torque_does_no_damage_until_it_starts():
    study = {"material": TESTED, "shaft": shafts(1), "load": {"torque": "2000 N*m"}}
    assert "Warning: nothing cycles" in notes(study | {"duty": [block(1, 100), block(1, 100, -1)]})
    half = sqrt(3) * 1000 / (2 * MODULUS)
    assert values(study | {"duty": {"time": "1 h", "starts": 1e5}})["damage"] == approx(1e5 / borne(half, half))
    shaken = study | {"load": {"alternating_torque": "1000 N*m"}, "duty": block(1, 100)}
    assert values(shaken)["damage"] == approx(6000 / borne(half))


def test_a_start_has_the_bending_stress_too():
    turns, starts = (values(beam(load=LOAD, duty=block(1, 10, starts=count)))["damage"] for count in (0, 1e4))
    assert starts - turns == approx(1e4 / borne(hypot(BENDING, MEAN / 2), MEAN / 2))


def test_beyond_a_thousand_cycles_the_line_runs_to_the_ultimate_strength():
    study = beam(duty={"cycles": 1, "scale": 0.9**0.5 * ULTIMATE * MODULUS / 250})
    assert values(study)["damage"] == approx(1000**-0.5)
    assert "under 1,000 cycles" in notes(study)


def test_take_offs_balance_in_each_block():
    loads = [
        {"name": name, "at": at, "torque": f"{size} N*m"}
        for name, at, size in (("m", "A", 90), ("p", "B", -90), ("q", "C", -90))
    ]
    study = beam(bearings=None, load=loads, duty=[block(1, 1, {"p": 0}), block(1, 1, {"p": 0.5, "q": 0.5001})])
    assert abs(values(study)["BC.torque"]) == approx(90)
    assert "in block duty2 the design" in str(refusal(study | {"duty": [block(1, 1, {"p": 0}), block(1, 1)]}))


def test_bearing_life_over_the_blocks():
    supports = [{"at": at, "bearing": "6208"} for at in "AC"]
    duty = [block(70, 1500, 4), block(30, 500, 10)]
    found = values(beam(bearings=None, support=supports, duty=duty, fatigue="none"))
    assert found["A.bearing_life"] / 3600 == approx(21073, rel=1e-4)  # 2 kN and 5 kN on a rating of 32.5 kN
    assert found["A.static_factor"] == approx(found["A.static_rating"] / 5000)


def test_a_material_with_no_fatigue_data_is_said_to_go_unchecked():
    assert "Warning: the damage of AB is not checked" in notes(beam(material={"yield_strength": "300 MPa"}, duty=DUTY))


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"duty": {"speed": "1 rpm"}}, "duty", "no length"),
        ({"duty": {"time": "1 h"}}, "duty.speed", "needs its speed"),
        ({"duty": block(1, 1, cycles=5)}, "duty", "cannot both"),
        ({"duty": block(1, 1, {"lode": 2})}, "duty.scale", '"load"'),
        ({"duty": {"time": 5, "speed": "1 rpm"}}, "duty.time", "unit"),
        ({"duty": block(1, 1, name="B")}, "duty.name", "a station"),
        ({"duty": []}, "duty", "needs a block"),
        ({"duty": DUTY, "load": None}, "duty", "needs a load"),
        ({"duty": {"cycles": 5}, "limits": {"life": "1 h"}}, "limits.life", "has no time"),
        ({"limits": {"damage": 1}}, "limits.damage", "[[duty]]"),
        ({"fatigue": {"miner": "original"}}, "fatigue.miner", "[[duty]]"),
        ({"duty": DUTY, "fatigue": "none", "limits": {"life": "1 h"}}, "limits.life", '"none"'),
        ({"duty": DUTY, "material": STEEL | {"endurance_limit": "580 MPa"}}, "material", "below 0.9"),
        (
            {"duty": DUTY, "disk": {"at": "B", "mass": "=bearing_force / g"}, "variables": {"g": "9 m/s^2"}},
            "disk.mass",
            "differs",
        ),
    ],
)
def test_refusals(changes, place, words):
    error = refusal(beam(**changes))
    assert (error.place, words in error.problem) == (place, True)


@pytest.mark.parametrize(
    ("scale", "tables"),
    [
        (-1.3, {}),
        ({"load1": 1.5, "load2": -0.5}, {"limits": {"life": "9000 h", "slope": "0.2 deg"}}),
        (1.3, {"self_weight": True}),
        (0, {"cautions": "enforce"}),
    ],
)
def test_branch_and_bound_finds_what_enumeration_does(scale, tables):
    sizes = {"min": "22 mm", "max": "52 mm", "step": "6 mm"}
    loads = [{"at": "B", "force_y": "-6 kN", "torque": "200 N*m"}, {"at": "D", "force_z": "5 kN"}]
    study = beam(shaft=shafts(0.3, 0.2, 0.25, 0.3, diameters=[sizes] * 4), bearings=["A", "C", "E"], load=loads)
    study |= {"duty": [block(5000, 900), block(300, 200, scale)], "limits": {"safety_factor": 1.1}} | tables
    assert values(study, method="branch")["mass"] == approx(values(study, method="enumerate")["mass"])


def test_the_report_and_the_plot_say_which_block():
    result = shaftopt.run(beam(load=LOAD, duty=DUTY))
    assert "block by block" in (report := result.report())
    assert "Cycles to failure, in block duty" in report
    assert "Drawn in block duty1" in " ".join(
        text.get_text() for text in result.plot().findobj(lambda one: hasattr(one, "get_text"))
    )


def test_a_helical_gear_that_reverses_needs_its_hand():
    gear = {"at": "B", "torque": "200 N*m", "pitch_diameter": "0.1 m", "direction": "0 deg", "helix_angle": "15 deg"}
    duty = [block(1, 10), block(1, 10, -1)]
    assert refusal(beam(load=gear | {"thrust": "+x"}, duty=duty)).place == "load.thrust"
    each = [values(beam(load=gear | {"hand": "left", "torque": f"{size} N*m"})) for size in (200, -200)]
    found = values(beam(load=gear | {"hand": "left"}, duty=duty))
    for name in ("A.bearing_force", "C.bearing_force"):
        assert found[name] == approx(max(one[name] for one in each))


def test_din_743_holds_in_the_worst_block_and_has_no_damage():
    study = beam(material="42CrMo4", fatigue="din743", load=LOAD, notch={"at": "B", "kind": "keyseat"})
    found, alone = values(study | {"duty": DUTY}), values(study | {"load": LOAD | {"service_factor": 1.5}})
    factors = [name for name in alone if name.endswith(("fatigue_factor", "first_cycle_factor", "safety_factor"))]
    assert [found[name] for name in factors] == approx([alone[name] for name in factors])
    assert "There is no damage or life" in notes(study | {"duty": DUTY})


def test_an_engines_cycles_come_at_its_highest_order():
    orders = [{"order": 0.5, "amplitude": "100 N*m"}, {"order": 3, "amplitude": "900 N*m"}]
    engine = {"speed_range": ["100 rpm", "200 rpm"], "orders": orders}
    study = {"material": TESTED, "shaft": shafts(1), "fixed": ["A"], "damping_ratio": 0.05, "load": engine}
    study |= {"disk": {"at": "B", "inertia": "0.1 kg*m^2"}, "duty": [block(10, 150, 1.5), block(1, 900, 0)]}
    found = values(study)
    assert found["vibratory_torque"] == approx(1500, rel=0.03)  # far below resonance
    assert found["damage"] == approx(3 * 90000 / borne(sqrt(3) * found["vibratory_torque"] / (2 * MODULUS)))
    assert "block duty2 runs outside" in notes(study)
    assert "block duty1 runs outside" not in notes(study)


def test_a_search_under_orders_does_not_mix_the_worst_of_two_blocks():
    engine = {"name": "engine", "torque": "600 N*m", "speed": "100 rpm", "orders": {"order": 1, "amplitude": "1 N*m"}}
    study = beam(load=[engine, {"name": "belt", "at": "B", "force_y": "2 kN"}], damping_ratio=0.05, fatigue="none")
    study |= {"disk": {"at": "C", "inertia": "0.01 kg*m^2"}, "shaft": shafts(0.5, 0.5, diameters=["=d"] * 2)}
    study |= {"variables": {"d": {"min": "25 mm", "max": "40 mm", "step": "1 mm"}}, "fixed": ["A"]}
    duty = [block(1, 100, {"engine": 0}), block(1, 100, {"belt": 0})]
    assert values(study | {"duty": duty})["d"] == approx(0.030)  # 16 √3 × 601 N·m / (π d³) ≤ 200 MPa
