"""Random layouts can be assembled, pass as plain studies, and are as light as brute force finds."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.solving import design_of
from shaftopt.solving.plain import plain_study
from tests.tasks.layout.layouts import KEY_LENGTHS, STEEL, assert_assembles, figure, key_for, radius_within

pytestmark = pytest.mark.slow


def random_layout(seed):
    random = np.random.default_rng(seed)
    hubs = list(random.choice(["gear", "pulley", "sprocket", "coupling"], 2)) + ["disk"] * int(random.random() < 0.3)
    kinds = list(random.permutation([*hubs, "bearing", "bearing"]))
    power, mounts, end = float(random.choice([2, 5, 9])), [], float(random.integers(-50, 50))
    for number, kind in enumerate(kinds):
        width = 30 if kind == "bearing" else int(random.choice([40, 45, 60]))
        mount = {"name": f"m{number}", "kind": str(kind), "position": f"{end + width / 2} mm"}
        end += width + (int(random.choice([0, 2, 15, 70])) if number else 40)
        mount |= {} if kind == "bearing" else {"width": f"{width} mm"}
        if kind == "disk":
            mount["mass"] = "6 kg"
        elif kind != "bearing":
            mount["power"], power = f"{power} kW", -power
        if kind in ("gear", "pulley", "sprocket"):
            mount |= {"pitch_diameter": f"{random.integers(90, 250)} mm", "direction": f"{random.integers(360)} deg"}
        mounts.append(mount)
    layout = {"speed": "900 rpm", "bearing_life": "10000 h"}
    layout |= [{}, {}, {"bore": "8 mm"}, {"seats": "r40"}][random.integers(4)]
    fatigue = str(random.choice(["goodman", "gerber", "none"]))
    return {"material": "C45E-QT", "fatigue": fatigue, "layout": layout, "mount": mounts}


@settings(max_examples=3)
@given(st.integers(0, 10**6))
def test_a_layout_can_be_assembled_and_its_plain_study_passes(seed):
    study = random_layout(seed)
    result = shaftopt.run(study)
    assert (result.status, result.proof) == ("solved", "exact")
    (design,) = result.to_dict()["designs"]
    assert_assembles(study, design)
    check = shaftopt.run(plain_study(design_of(result._answer, 0)))
    assert check.status == "pass"
    assert check.table["mass"][0] == pytest.approx(design["values"]["mass"], rel=1e-9)
    volume = sum(math.pi / 4 * (x["diameter"] ** 2 - x["bore"] ** 2) * x["length"] for x in design["steps"])
    assert design["values"]["volume"] == pytest.approx(volume, rel=1e-9)


SEATS, STEPS = [24, 28, 32, 38, 45], [25, 29, 33, 37, 44, 52]
OFFERED = ["6204", "6305", "NU 205", "6206"]
SPEED, LIFE, BEARING_SEAT, HUB = 900, 4000, 18, 50


class Small:
    """A gear and a coupling on two bearings, in mm and N. The coupling is overhung, and the gear may be."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.names = [["A", "gear", "B", "out"], ["gear", "A", "B", "out"], ["out", "A", "gear", "B"]][seed % 3]
        self.at = dict(zip(self.names, np.cumsum(random.integers(55, 130, 4)).tolist(), strict=True))
        self.widths = {name: BEARING_SEAT if name in "AB" else HUB for name in self.names}
        self.torque, self.force = int(random.integers(40, 130)), int(random.integers(500, 2400))
        self.edges = [self.at[name] + side * self.widths[name] / 2 for name in self.names for side in (-1, 1)]
        right = self.force * (self.at["gear"] - self.at["A"]) / (self.at["B"] - self.at["A"])
        self.forces = {"A": right - self.force, "B": -right, "gear": self.force}

    def layout(self):
        fields = {name: {"kind": "bearing", "bearing": {"choices": OFFERED}} for name in "AB"}
        fields["gear"] = {"kind": "gear", "torque": f"{self.torque} N*m", "force_y": f"{self.force} N"}
        fields["out"] = {"kind": "coupling"}
        mounts = [
            {"name": name, "position": f"{self.at[name]} mm", "width": f"{self.widths[name]} mm", **fields[name]}
            for name in self.names
        ]
        sizes = {word: [f"{size} mm" for size in own] for word, own in (("seats", SEATS), ("steps", STEPS))}
        layout = {"speed": f"{SPEED} rpm", "bearing_life": f"{LIFE} h", **sizes}
        return {"material": STEEL, "layout": layout, "mount": mounts}

    def parts(self, name):
        """Those that bear their own loads: name, diameter, least and most shoulder, and fillet."""
        if name in "AB":
            for one in OFFERED:
                load, is_roller = abs(self.forces[name]) / 1e3, one.startswith("NU")
                hours = (figure(one, "dynamic_rating") / load) ** (10 / 3 if is_roller else 3) * 1e6 / (60 * SPEED)
                if hours >= LIFE and figure(one, "static_rating") / load >= (1.5 if is_roller else 1):
                    bore, least, fillet = (figure(one, word) for word in ("bore", "least_shoulder", "largest_fillet"))
                    yield one, bore, least, (bore + figure(one, "outside_diameter")) / 2, fillet
            return
        for size in SEATS:
            (width, height, depth), fillet = key_for(size), radius_within(0.04 * size)
            needed = 2e3 * self.torque / (size * 300) * max(2 * 3**0.5 / width, 2 / min(depth, height - depth))
            if needed <= min(max(x for x in KEY_LENGTHS if x <= HUB - 2 * fillet) - width, 1.5 * size):
                yield "", size, 1.14 * size, math.inf, fillet

    def assemblies(self):
        """Each with its mass, its seven diameters and its parts."""
        offered = [list(self.parts(name)) for name in self.names]
        series = [{figure(one, "bore") for one in OFFERED} if name in "AB" else set(SEATS) for name in self.names]
        for parts, high in product(product(*offered), range(3)):
            if sum(part[0].startswith("NU") for part in parts) == 2:
                continue
            gaps = []
            for gap, pair in enumerate(pairwise(parts)):
                sizes = {*STEPS, *series[gap], *series[gap + 1]}
                for (_, size, least, most, _), stops in zip(pair, (gap <= high, gap >= high), strict=True):
                    sizes = {x for x in sizes if (least - 1e-9 <= x <= most if stops else x == size or x <= size - 1)}
                gaps.append(sorted(sizes))
            for between in product(*gaps):
                sizes = [size for part, gap in zip(parts, (*between, 0), strict=True) for size in (part[1], gap)][:-1]
                yield 7850e-9 * math.pi / 4 * np.dot(np.square(sizes), np.diff(self.edges)), sizes, parts

    def is_stiff(self, sizes):
        """With a little room for the error of the sums, since the full check follows."""
        x = np.arange(self.edges[0], self.edges[-1], 0.25) + 0.125
        moment = sum(force * np.maximum(x - self.at[name], 0) for name, force in self.forces.items())
        slope = 0.25 * np.cumsum(
            moment / (207e3 * math.pi / 64 * np.array(sizes)[np.searchsorted(self.edges, x) - 1] ** 4)
        )
        slope -= slope[(x > self.at["A"]) & (x < self.at["B"])].mean()
        return all(abs(np.interp(self.at[name], x, slope)) <= 1.01 * most for name, most in self.slopes.items())

    slopes = {"A": 0.001, "B": 0.001, "gear": 0.0005}  # noqa: RUF012

    def passes(self, sizes, parts):
        """As a plain study that is written by hand."""
        at = {name: f"{position - self.edges[0]} mm" for name, position in self.at.items()}
        notches = [{"at": at[name], "kind": "keyseat"} for name in ("gear", "out")]
        for joint, (one, other) in enumerate(pairwise(sizes)):
            thinner = joint + (other < one)
            free = radius_within(min(0.04 * sizes[thinner], abs(one - other) / 2))
            radius = free if thinner % 2 else parts[thinner // 2][4]
            notches += [{"at": "QRSTUV"[joint], "kind": "shoulder", "radius": f"{radius} mm"}] * (one != other)
        shafts = zip("PQRSTUV", "QRSTUVW", np.diff(self.edges), sizes, strict=True)
        study = {
            "material": STEEL,
            "cautions": "off",
            "fixed": ["out"],
            "shaft": [{"from": a, "to": b, "length": f"{x} mm", "diameter": f"{d} mm"} for a, b, x, d in shafts],
            "support": [{"name": name, "at": at[name]} for name in "AB"],
            "load": {"name": "gear", "at": at["gear"], "torque": f"{self.torque} N*m", "force_y": f"{self.force} N"},
            "disk": {"name": "out", "at": at["out"], "mass": "0 kg"},
            "notch": notches,
            "limits": {f"{name}.slope": f"{most} rad" for name, most in self.slopes.items()},
        }
        return shaftopt.run(study).status == "pass"


@settings(max_examples=5)
@given(st.integers(0, 10**6))
def test_brute_force_finds_nothing_lighter(seed):
    small = Small(seed)
    designs = sorted(small.assemblies(), key=lambda design: design[0])
    lightest = next((mass for mass, *shaft in designs if small.is_stiff(shaft[0]) and small.passes(*shaft)), None)
    try:
        result = shaftopt.run(small.layout())
    except shaftopt.InputError:
        assert lightest is None
        return
    assert result.proof == "exact"
    assert result.status == ("solved" if lightest else "infeasible")
    assert lightest is None or result.table["mass"][0] == pytest.approx(lightest, rel=1e-9)
