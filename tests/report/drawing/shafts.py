"""Studies to draw: one by hand, and random ones with every feature."""

from hypothesis import assume
from hypothesis import strategies as st

from shaftopt.inputs import Attachments, InputError
from shaftopt.report.drawing.parts import titled_parts
from shaftopt.solving import solve_study
from shaftopt.study.build import build_study

NAMES = ["gear", "W" * 100, "a long name with many words in it, as people write", "軸受", "Ø $x$ 5%%c"]


def answer_of(study):
    return solve_study(build_study(study, Attachments({})))


def parts_of(study):
    return titled_parts(answer_of(study), 0)


def steps(*sizes, unit="mm", **fields):
    """Each size is a length and a diameter."""
    return [{"length": f"{length} {unit}", "diameter": f"{diameter} {unit}", **fields} for length, diameter in sizes]


def keyed(**changes):
    """Two 6206 bearings and a keyed wheel, which needs a straight 25 mm of key."""
    return {
        "title": "Keyed shaft",
        "material": "42CrMo4-QT",
        "fixed": ["A"],
        "shaft": steps((20, 30), (60, 40), (45, 50), (16, 30)),
        "support": [{"at": "12 mm", "name": "left", "bearing": "6206"}, {"at": "133 mm", "bearing": "6206"}],
        "load": {"name": "wheel", "at": "50 mm", "torque": "225 N*m", "speed": "100 rpm", "force_y": "1 kN"},
        "notch": [{"at": "50 mm", "kind": "keyseat"}, {"at": "C", "kind": "shoulder", "radius": "2 mm"}],
    } | changes


@st.composite
def random_parts(draw):
    """Short collars lie beside long spans."""
    size, bore = draw(st.sampled_from([0.4, 1, 1, 6])), draw(st.sampled_from([0, 0, 8, 12]))
    lengths = draw(st.lists(st.sampled_from([2, 3.5, 18, 45, 60, 90.125, 400, 2500]), min_size=1, max_size=8))
    shafts, notches, supports, x = [], [], [], 0.0

    def mm(length):
        return f"{length * size:.6f} mm"

    for number, length in enumerate(lengths):
        diameter = draw(st.sampled_from([25, 30, 30.2, 35, 40, 41.275, 80]))
        shaft = {"length": mm(length), "diameter": mm(diameter)}
        if length > 10 and draw(st.integers(0, 5)) == 0:
            shaft["end_diameter"] = mm(diameter * draw(st.sampled_from([0.9, 1.1])))
        if bore and (number or draw(st.booleans())):
            shaft["bore"] = mm(bore + draw(st.sampled_from([0, 0, 2])))
        shafts.append(shaft)
        for share in (0, 0.3, 0.8)[: 3 if length > 80 else 2] if length > 40 else ():
            at = {"at": mm(x + share * length)}
            kind = draw(st.sampled_from(["", "", "", "keyseat", "ring", "round", "hole", "bearing", "press_fit"]))
            named = {"name": f"{draw(st.sampled_from(NAMES))[:96]}{number}{share * 10:.0f}"}
            supports += [at | named] * (kind == "bearing")
            fields = {
                "keyseat": {"kind": "keyseat"},
                "press_fit": {"kind": "press_fit"},
                "ring": {"kind": "groove", "depth": mm(1)},
                "round": {"kind": "groove", "depth": mm(1.5), "radius": mm(draw(st.sampled_from([1, 1.5, 3])))},
                "hole": {"kind": "cross_hole", "diameter": mm(6)},
            }
            notches += [at | named | fields[kind]] if kind in fields else []
        x += length
    study = {"material": "S355", "shaft": shafts, "cautions": "off"}
    hubs = [one["at"] for one in notches if one["kind"] == "keyseat"] or [mm(x)]
    study["load"] = [{"at": at, "torque": f"{draw(st.sampled_from([10, 200, 260])) * size**3} N*m"} for at in hubs]
    study |= {"title": draw(st.sampled_from([*NAMES, "word " * 80])), "units": draw(st.sampled_from(["SI", "US"]))}
    study |= ({"notch": notches} if notches else {}) | ({"support": supports} if len(supports) > 1 else {})
    try:
        return parts_of(study)
    except InputError:
        assume(False)
