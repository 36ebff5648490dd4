import numpy as np
import pytest
from anastruct import SystemElements

from shaftopt.mechanics.bending.beam import (
    STANDARD_GRAVITY,
    axial_forces,
    bend,
    bending_stress,
    statics,
    von_mises_stress,
)
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import peak

E, DENSITY, D = 207e9, 7850.0, 0.035
EI = E * np.pi * D**4 / 64
WEIGHT = DENSITY * STANDARD_GRAVITY * np.pi * D**2 / 4


def bars(*lengths):
    return [Segment(length, D, E, density=DENSITY) for length in lengths]


def test_gear_between_bearings_in_two_planes():
    y, z = (bend(bars(0.2, 0.4), [0, 2], {1: force}) for force in (3e3, 4e3))
    moment = np.hypot(y.moments[1], z.moments[1])
    assert moment == pytest.approx(666.666667)
    assert von_mises_stress(bending_stress(moment, D, 0), 16 * 400 / (np.pi * D**3)) == pytest.approx(178486993)
    assert np.hypot(y.deflections[1], z.deflections[1]) == pytest.approx(0.00116591007)
    worst = peak(np.hypot(y.deflection_curves[1], z.deflection_curves[1]))
    assert worst == pytest.approx(5e3 * 0.2 * (0.6**2 - 0.2**2) ** 1.5 / (9 * np.sqrt(3) * 0.6 * EI), rel=1e-10)


def test_overhang_needs_no_section_for_its_statics():
    result = statics([0.5, 0.2], [1, 0], {2: -100.0})
    assert result.reactions == pytest.approx({0: -40, 1: 140})
    assert result.moments == pytest.approx([0, -20, 0])
    assert [curve[5] for curve in result.shear_curves] == pytest.approx([-40, 100])


def test_overhang_deflection_and_slopes():
    result = bend(bars(0.2, 0.5), [1, 2], {0: 100.0})
    assert result.deflections[0] == pytest.approx(100 * 0.2**2 * 0.7 / (3 * EI))
    assert result.slopes[1:] == pytest.approx([-20 * 0.5 / (3 * EI), 20 * 0.5 / (6 * EI)])


def test_own_weight_on_one_span():
    result = bend(bars(2.0), [0, 1], {}, gravity=-STANDARD_GRAVITY)
    assert peak(result.moment_curves[0]) == pytest.approx(WEIGHT * 2**2 / 8, rel=1e-10)
    assert peak(-result.deflection_curves[0]) == pytest.approx(5 * WEIGHT * 2**4 / (384 * EI), rel=1e-10)


def test_own_weight_on_three_equal_spans():
    result = bend(bars(1.0, 1.0, 1.0), range(4), {}, gravity=-STANDARD_GRAVITY)
    assert [result.reactions[i] / WEIGHT for i in range(4)] == pytest.approx([0.4, 1.1, 1.1, 0.4], rel=1e-10)
    assert peak(result.moment_curves[0]) == pytest.approx(0.08 * WEIGHT, rel=1e-10)


@pytest.mark.parametrize(("ratio", "tolerance"), [(2, 1e-8), (3, 2e-4), (5, 2e-3)])
def test_double_cone_deflection_and_worst_stress(ratio, tolerance):
    cones = [Segment(0.5, D, E, end_diameter=ratio * D), Segment(0.5, ratio * D, E, end_diameter=D)]
    result = bend(cones, [0, 2], {1: 1000.0})
    assert result.deflections[1] == pytest.approx(500 * 0.5**3 / (3 * EI * ratio**3), rel=1e-6, abs=0)
    # The stress peaks where the diameter is 1.5 times the tip's.
    worst = peak(bending_stress(result.moment_curves[0], cones[0].diameters(), cones[0].bores()))
    assert worst == pytest.approx(32 * 500 * 0.25 / (ratio - 1) / (np.pi * (1.5 * D) ** 3), rel=tolerance)


def test_cone_weighs_on_its_bearings_through_its_centroid():
    cone = Segment(1.0, D, E, density=DENSITY, end_diameter=2 * D)
    reactions = bend([cone], [0, 1], {}, gravity=-STANDARD_GRAVITY).reactions
    assert reactions == pytest.approx({0: WEIGHT * 11 / 12, 1: WEIGHT * 17 / 12})


def test_sleeve_and_core_bend_as_one_bar():
    sleeve = Segment(2.0, D, E, bore=D / 2, density=DENSITY, core=Segment(2.0, D / 2, E, density=DENSITY))
    result = bend([sleeve], [0, 1], {}, gravity=STANDARD_GRAVITY)
    assert result.slopes[0] == pytest.approx(WEIGHT * 2**3 / (24 * EI))


def test_axial_forces_reach_the_thrust_bearing_from_both_sides():
    assert axial_forces(3, {0: 2.0, 1: 7.0, 3: 5.0}, thrust_bearing=1) == [-2, 5, 5]


def test_designs_broadcast_and_bad_ones_stay_apart():
    lengths, diameters = np.array([[0.3], [0.4]]), np.array([0.03, np.nan, 0.0, 0.05])
    forces = np.array([1e3, 2e3, 3e3]).reshape(3, 1, 1)

    def deflection(length, diameter, force):
        line = [*bars(length, 0.2), Segment(0.3, diameter, E, density=DENSITY)]
        return bend(line, [0, 2, 3], {1: force}, gravity=-9.8).deflections[1]

    together = deflection(lengths, diameters, forces)
    assert together.shape == (3, 2, 4)
    assert np.isnan(together[..., 1:3]).all()
    assert together[2, 1, 3] == pytest.approx(deflection(0.4, 0.05, 3e3))


@pytest.mark.parametrize(("bearings", "forces"), [([0], {}), ([0, 3], {}), ([0, 1, 2], {}), ([0, 2], {-1: 1.0})])
def test_a_layout_that_statics_cannot_solve_is_refused(bearings, forces):
    with pytest.raises(ValueError, match=r"bearings|stations"):
        statics([1.0, 1.0], bearings, forces)


def differences_from_anastruct(seed):
    """Return the largest differences in deflection, slope and reaction, each over the largest such value."""
    random = np.random.default_rng(seed)
    count = int(random.integers(4, 9))
    # anastruct keeps its coordinates in single precision, which holds these lengths exactly.
    lengths = random.integers(4, 32, count) / 64
    diameters = random.uniform(0.02, 0.06, count)
    bores = diameters * random.choice([0, 0.5, 0.8], count)
    bearings = sorted(random.choice(count + 1, random.integers(2, 5), replace=False).tolist())
    forces = {station: random.uniform(-5e3, 5e3) for station in range(count + 1) if station not in bearings}
    ours = bend(
        [Segment(*size, E, bore) for *size, bore in zip(lengths, diameters, bores, strict=True)], bearings, forces
    )

    system = SystemElements()
    x = np.concatenate([[0], np.cumsum(lengths)])
    for i in range(count):
        system.add_element([[x[i], 0], [x[i + 1], 0]], EA=1e9, EI=E * np.pi * (diameters[i] ** 4 - bores[i] ** 4) / 64)
    for station in bearings:
        system.add_support_hinged(station + 1)
    for station, force in forces.items():
        system.point_load(station + 1, Fy=force)
    system.solve()
    nodes = [system.get_node_results_system(station + 1) for station in range(count + 1)]
    pairs = [
        (ours.deflections, [node["uy"] for node in nodes]),
        (ours.slopes, [node["phi_z"] for node in nodes]),
        ([ours.reactions[station] for station in bearings], [nodes[station]["Fy"] for station in bearings]),
    ]
    # anastruct reports all three with the opposite sign to its loads.
    return [np.abs(np.add(mine, theirs)).max() / np.abs(theirs).max() for mine, theirs in pairs]


@pytest.mark.parametrize("seed", range(30))
def test_random_stepped_shafts_agree_with_anastruct(seed):
    assert max(differences_from_anastruct(seed)) < 1e-9
