"""OpenCascade, with its repairs turned off, reads each STEP file as solids of the right volume."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings

from shaftopt.inputs import InputError
from shaftopt.report.drawing import drawing_bytes
from shaftopt.report.drawing.step import step_bytes
from shaftopt.solving.shop.workpiece import Fit, Keyseat, Step, Workpiece
from tests.report.drawing.shafts import answer_of, keyed, parts_of, random_parts, steps

pytest.importorskip("OCP.STEPControl", exc_type=ImportError)  # it needs the system's libGL and libX11

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

# The reader must still add each edge's curve on its faces, which a STEP file need not hold.
REPAIRS = (
    *("Orientation", "FaceOrientation", "ShellOrientation", "MissingSeam", "Reorder", "Connected", "Small", "Lacking"),
    *("SelfIntersection", "IntersectingWires", "LoopWires", "SplitFace", "SmallAreaWire", "AddNaturalBound"),
)
PLAIN = {"material": "S355", "load": {"torque": "1 N*m"}}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    def reader_of(content):
        (path := tmp_path_factory.getbasetemp() / "shaft.step").write_bytes(content)
        reader = STEPControl_Reader()
        assert reader.ReadFile(str(path)) == IFSelect_RetDone
        parameters = reader.GetShapeFixParameters()
        for repair in REPAIRS:
            parameters.Bind(TCollection_AsciiString(f"FixShape.Fix{repair}Mode"), TCollection_AsciiString("0"))
        reader.SetShapeFixParameters(parameters)
        reader.TransferRoots()
        return reader

    return reader_of


def volumes(reader):
    found, solids = [], TopExp_Explorer(reader.OneShape(), TopAbs_SOLID)
    while solids.More():
        assert BRepCheck_Analyzer(solids.Current()).IsValid()
        assert ShapeAnalysis_ShapeTolerance().Tolerance(solids.Current(), 1) < 1e-3
        BRepGProp.VolumeProperties_s(solids.Current(), properties := GProp_GProps(), 1e-9)
        found.append(properties.Mass())
        solids.Next()
    return found


def integral(function, start, end):
    """Gauss's rule, on a cosine spacing that tames a square root at either end."""
    angles, weights = np.polynomial.legendre.leggauss(48)
    angles, half = (angles + 1) * np.pi / 2, (end - start) / 2
    values = [function(x) for x in start + half * (1 - np.cos(angles))]
    return np.sum(values * np.sin(angles) * weights) * half * np.pi / 2


def slot(radius, half, floor):
    """The area of a circle above a floor, within a half-width of its axis."""
    return half * math.sqrt(radius**2 - half**2) + radius**2 * math.asin(half / radius) - 2 * half * floor


def pocket(radius_at, start, end, half, floor=0, open_end=0):
    """The metal above a floor, within a plan that has round ends."""

    def area(x):
        return slot(
            radius_at(x),
            math.sqrt(
                max(half**2 - max((start + half - x) * (open_end >= 0), (x - end + half) * (open_end <= 0), 0) ** 2, 0)
            ),
            floor,
        )

    return sum(integral(area, *span) for span in pairwise((start, start + half, end - half, end)))


def ring(part, start, end, centre, radius):
    """What it adds to turn a length to the lower arc of a circle, or with no radius to a cylinder."""

    def area(x):
        turned = centre.imag - math.sqrt(max(radius**2 - (x - centre.real) ** 2, 0))
        return math.pi * (turned**2 - part.radius_at(x) ** 2)

    return integral(area, start, end)


def volume_by_slices(part):
    volume = sum(
        sign * math.pi / 12 * step.length * (step[2] ** 2 + step[2] * step[3] + step[3] ** 2)
        for sign, own in ((1, part.steps), (-1, part.bores))
        for step in own
    )
    for radius, centre, foot, head in part.fillets:
        volume += ring(part, *sorted((foot.real, head.real)), centre, radius)
    for size, end in zip(part.chamfers, (0, part.length), strict=True):
        volume -= math.pi * size**2 * (part.radius_at(end) - size / 3)
    for start, end, root, radius, _ in part.grooves:
        volume += ring(part, start, end, complex((start + end) / 2, root / 2 + radius), radius)
    for start, end, width, floor, *_, open_end in part.keyseats:
        volume -= pocket(part.radius_at, start, end, width / 2, floor, open_end)
    for start, end in part.holes:
        volume -= 2 * pocket(part.radius_at, start, end, (end - start) / 2)
        volume += 2 * pocket(part.bore_radius_at, start, end, (end - start) / 2) if part.bore_radius_at(start) else 0
    return volume


@pytest.mark.parametrize(
    ("bore", "is_keyed", "volume"), [(0, 0, 157_079.633), (12, 0, 138_984.059), (12, 1, 136_303.023)]
)
def test_volumes_in_closed_form(read, bore, is_keyed, volume):
    outside = [Step(0, 40.0, 30.0, 30.0), Step(40.0, 120.0, 40.0, 40.0), Step(120.0, 160.0, 30.0, 30.0)]
    part = Workpiece("shaft", "SI", outside, [Step(0, 160.0, bore, bore)])
    part.keyseats += [Keyseat(55.0, 105.0, 12.0, 15.0, Fit("", 0, 0), 0, False, "", "")] * is_keyed
    assert volumes(read(step_bytes([part]))) == pytest.approx([volume], rel=1e-7)


def test_a_fillet_adds_its_ring_by_pappus(read):
    study = PLAIN | {"shaft": steps((40, 30), (80, 40)), "notch": {"at": "B", "kind": "shoulder", "radius": "3 mm"}}
    fillet = 2 * math.pi * (15 + 3 * (10 - 3 * math.pi) / (12 - 3 * math.pi)) * 9 * (1 - math.pi / 4)
    expected = math.pi * (15**2 * 40 + 20**2 * 80) + fillet
    assert volumes(read(drawing_bytes(answer_of(study), 0, "step"))) == pytest.approx([expected], rel=1e-9)


def test_inches_are_written_as_millimetres(read):
    answer = answer_of(PLAIN | {"shaft": steps((4, 2), unit="in"), "units": "US"})
    assert volumes(read(drawing_bytes(answer, 0, "stp"))) == pytest.approx([4 * math.pi * 25.4**3])


@settings(max_examples=15)
@given(random_parts())
def test_a_random_shaft_is_one_valid_solid(read, parts):
    assert volumes(read(step_bytes(parts))) == pytest.approx([volume_by_slices(one) for one in parts], rel=1e-6)


@pytest.mark.parametrize(
    ("sizes", "at", "side"), [([(34, 40), (50, 50)], 17, -1), ([(50, 50), (34, 40), (20, 25)], 67, 1)]
)
def test_a_keyseat_runs_out_of_a_short_hub(read, sizes, at, side):
    study = {"material": "42CrMo4-QT", "shaft": steps(*sizes), "fixed": ["B"]}
    study |= {"load": {"at": f"{at} mm", "torque": "225 N*m"}, "notch": {"at": f"{at} mm", "kind": "keyseat"}}
    (part,) = parts_of(study)
    assert [(one.end - one.start, one.open_end) for one in part.keyseats] == [(25 + 6, side)] and not part.warnings
    assert volumes(read(step_bytes([part]))) == pytest.approx([volume_by_slices(part)], rel=1e-6)


def test_each_part_is_a_solid(read):
    shafts = [*steps((100, 20)), *steps((50, 20), material="6061-T6")]
    found = volumes(read(step_bytes(parts_of(PLAIN | {"shaft": shafts}))))
    assert found == pytest.approx([math.pi * 1e4, math.pi * 5e3])


@pytest.mark.parametrize("fault", [(",.F.);", ",.T.);"), (".MILLI.", "$")])
def test_the_reader_would_see_a_fault(read, fault):
    (part,) = parts_of(keyed())
    lines = step_bytes([part]).decode().splitlines()
    index = next(
        n for n, line in enumerate(lines) if fault[0] in line and ("ADVANCED_FACE" in line or "SI_UNIT" in line)
    )
    lines[index] = lines[index].replace(*fault)
    with pytest.raises(AssertionError):
        assert volumes(read("\n".join(lines).encode())) == pytest.approx([volume_by_slices(part)], rel=1e-6)


def test_a_title_stays_text(read):
    content = drawing_bytes(answer_of(keyed(title="Bob's \\X2\\ Welle ü 軸 😀');\n#1=X(")), 0, "step")
    model = (reader := read(content)).StepModel()
    entities = [model.Value(number) for number in range(1, model.NbEntities() + 1)]
    (product,) = [one for one in entities if one.DynamicType().Name() == "StepBasic_Product"]
    assert product.Name().ToCString() == "Bob's \\X2\\ Welle ü 軸 😀'); #1=X("
    assert content.isascii() and len(volumes(reader)) == 1


def test_a_hole_as_wide_as_the_bore_is_refused():
    hole = {"at": "50 mm", "kind": "cross_hole", "diameter": "8 mm"}
    with pytest.raises(InputError, match="as wide as the bore"):
        step_bytes(parts_of(PLAIN | {"shaft": steps((100, 40), bore="6 mm"), "notch": hole}))
