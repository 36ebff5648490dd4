"""Layouts for the tests, and the rules of assembly as the manual states them."""

import copy
import csv
import tomllib
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parents[3]
STEEL = {
    "youngs_modulus": "207 GPa",
    "shear_modulus": "80 GPa",
    "density": "7850 kg/m3",
    "yield_strength": "580 MPa",
    "ultimate_strength": "690 MPa",
    "steel": True,
}
BEARINGS = {row["name"]: row for row in csv.DictReader((ROOT / "catalogs/bearings.csv").read_text().splitlines())}
KEYS = list(csv.DictReader((ROOT / "catalogs/keys-din6885.csv").read_text().splitlines()))
KEY_LENGTHS = [6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125]
RADII = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6]
_EXAMPLE = tomllib.loads((ROOT / "studies/gearbox-layout.toml").read_text())


def example(layout=(), top=(), without=(), **mounts):
    """The example with some fields changed. None removes a field."""
    study = copy.deepcopy(_EXAMPLE) | dict(top)
    study["layout"] = _given(study["layout"] | dict(layout))
    study["mount"] = [_given(x | mounts.pop(x["name"], {})) for x in study["mount"] if x["name"] not in without]
    study["mount"] += [{"name": name, **fields} for name, fields in mounts.items()]
    return _given(study)


def _given(table):
    return {key: value for key, value in table.items() if value is not None}


def figure(bearing, name):
    return float(next(value for key, value in BEARINGS[bearing].items() if key.startswith(f"{name} [")))


def radius_within(most):
    return max((radius for radius in RADII if radius <= most + 1e-9), default=RADII[0])


def key_for(diameter):
    """Width, height and depth of the seat, in mm."""
    row = next(row for row in KEYS if float(row["diameter_over [mm]"]) < diameter <= float(row["diameter_max [mm]"]))
    return tuple(float(row[f"{size} [mm]"]) for size in ("width", "height", "shaft_depth"))


def assert_assembles(study, design):
    """From the steps and the catalogs alone, in mm."""
    values = design["values"]
    steps = [[round(1e3 * step[key], 6) for key in ("start", "length", "diameter")] for step in design["steps"]]
    assert all(abs(a[0] + a[1] - b[0]) < 1e-5 for a, b in pairwise(steps))
    sizes = [step[2] for step in steps]
    top = sizes.index(max(sizes))
    assert all(a < b for a, b in pairwise(sizes[: top + 1]))
    assert all(a > b for a, b in pairwise(sizes[top:]))
    for mount in study["mount"]:
        name, middle = mount["name"], float(mount["position"].split()[0])
        at = next(index for index, (start, length, _) in enumerate(steps) if start < middle < start + length)
        assert at != top
        start, length, diameter = steps[at]
        assert abs(diameter - 1e3 * values[f"{name}.diameter"]) < 1e-6
        width = 1e3 * values[f"{name}_seat.length"]
        assert "width" not in mount or abs(width - float(mount["width"].split()[0])) < 1e-6
        assert start - 1e-5 <= middle - width / 2
        assert middle + width / 2 <= start + length + 1e-5
        side, face = (1, start + length) if at < top else (-1, start)
        assert abs(middle + side * width / 2 - face) < 1e-5, "the part does not reach its shoulder"
        shoulder = sizes[at + side]
        fillet = next(
            1e3 * values[key]
            for key in (f"{name}_{'end' if side > 0 else 'start'}_fillet.radius", *_before(study, name))
            if values.get(key)
        )
        if bearing := values.get(f"{name}.bearing"):
            assert diameter == figure(bearing, "bore")
            assert figure(bearing, "width") <= width + 1e-6
            assert shoulder >= figure(bearing, "least_shoulder") - 1e-6
            assert fillet <= figure(bearing, "largest_fillet") + 1e-9
        else:
            assert shoulder >= 1.14 * diameter - 1e-6
            assert fillet <= 0.04 * diameter + 1e-9
        if f"{name}.key_length" in values:
            seat, key = (1e3 * values[f"{name}.{word}"] for word in ("keyseat_length", "key_length"))
            assert key + 500 * values[f"{name}.key_width"] - 1e-6 <= seat <= width - fillet + 1e-6


def _before(study, name):
    """Where two seats touch, their step is named after the first."""
    mounts = sorted(study["mount"], key=lambda mount: float(mount["position"].split()[0]))
    return [f"{a['name']}_end_fillet.radius" for a, b in pairwise(mounts) if b["name"] == name]
