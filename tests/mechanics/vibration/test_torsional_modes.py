import numpy as np
import opentorsion
import pytest
from scipy.optimize import brentq
from scipy.special import spherical_jn as j
from scipy.special import spherical_yn as y

from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.vibration.torsional_modes import (
    RigidMesh,
    TorsionSegment,
    round_torsion_segments,
    torsional_frequencies,
)

G, DENSITY = 80e9, 7850.0


def steel(start, end, length, diameter, end_diameter=None):
    segment = Segment(length, diameter, np.nan, density=DENSITY, end_diameter=end_diameter)
    return round_torsion_segments(start, end, segment, G)


def speeds(*arguments, **options):
    return 2 * np.pi * np.array(torsional_frequencies(*arguments, **options))


def test_two_disks_with_the_shafts_own_inertia():
    assert torsional_frequencies(steel("A", "B", 1.0, 0.05), {"A": 1.0, "B": 2.0}) == pytest.approx([43.169], rel=2e-5)


@pytest.mark.parametrize(("fixed", "waves"), [("", [1, 2, 3]), ("A", [0.5, 1.5, 2.5]), ("AB", [1, 2, 3])])
def test_bare_shaft(fixed, waves):
    expected = np.pi * np.array(waves) * np.sqrt(G / DENSITY) / 2
    assert speeds(steel("A", "B", 2.0, 0.05), fixed=fixed, count=3) == pytest.approx(expected, rel=1e-7)


def test_cone_held_at_its_thick_end():
    # With x from the apex, θ = j1(kx) / x and its second kind; θ' follows j2(kx) / x.
    wavenumber = brentq(lambda k: j(2, k) * y(1, 2 * k) - y(2, k) * j(1, 2 * k), 1, 4)
    found = speeds(steel("A", "B", 1.0, 0.03, end_diameter=0.06), fixed=["B"])
    assert found == pytest.approx([wavenumber * np.sqrt(G / DENSITY)], rel=2e-3)


def test_massless_gears_refer_stiffness_and_inertia_by_the_ratio_squared():
    shafts = [TorsionSegment("A", "B", 100.0), TorsionSegment("C", "D", 50.0)]
    found = speeds(shafts, {"A": 2.0, "D": 0.5}, [RigidMesh("B", "C", -3.0)], count=2)
    assert found == pytest.approx([np.sqrt((1 / 2 + 1 / 4.5) / (1 / 100 + 1 / 450)), np.inf], rel=1e-10)


def test_a_fixed_wheel_holds_its_mate():
    found = speeds([TorsionSegment("A", "B", 8.0)], {"A": 2.0}, [RigidMesh("B", "C", -3.0)], fixed=["C"])
    assert found == pytest.approx([2])


def test_a_gear_loop_turns_freely_only_where_its_ratios_agree():
    shafts = [TorsionSegment("A", "B", 1.0), TorsionSegment("C", "D", 1.0)]
    meshes = [RigidMesh("A", "C", -1.0), RigidMesh("B", "D", np.array([-1.0, -2.0]))]
    locked = np.sqrt(np.linalg.eigvalsh([[2, -3], [-3, 5]])[0])
    assert speeds(shafts, {"A": 1.0, "B": 1.0}, meshes)[0] == pytest.approx([2, locked])


def test_separate_trains_share_one_list_of_modes():
    shafts = [TorsionSegment("A", "B", 8.0), TorsionSegment("C", "D", 2.0), TorsionSegment("E", "F", 1.0)]
    assert speeds(shafts, dict.fromkeys("ABCDG", 1.0), count=3) == pytest.approx([2, 4, np.inf])


def test_a_ring_has_a_repeated_mode():
    ring = [TorsionSegment(i, (i + 1) % 3, 3.0) for i in range(3)]
    assert speeds(ring, dict.fromkeys(range(3), 1.0), count=2) == pytest.approx([3, 3])


@pytest.mark.parametrize("disks", [{}, {"B": 1.0}])
def test_a_free_massless_shaft_needs_two_disks_to_vibrate(disks):
    assert speeds([TorsionSegment("A", "B", 1e4), TorsionSegment("B", "C", 3e3)], disks) == [np.inf]


def test_designs_broadcast_and_bad_ones_stay_apart():
    stiffness, inertia = np.array([4.0, np.nan, 9.0]), np.array([[1.0], [4.0], [np.nan]])
    found = speeds([TorsionSegment("A", "B", stiffness)], {"B": inertia}, fixed=["A"])[0]
    np.testing.assert_allclose(found, np.sqrt(stiffness / inertia), rtol=1e-12)


def difference_from_opentorsion(seed, pieces=16):
    """Compare the first three modes of a stepped line with disks; odd seeds have a gear mesh in it."""
    random = np.random.default_rng(seed)
    count = int(random.integers(3, 7))
    ours, disks, meshes, shafts, gears = [], {0: random.uniform(0.05, 2)}, [], [], []
    node = 0
    for index in range(count):
        if seed % 2 and index == 2:
            radii = random.uniform(0.05, 0.2, 2)
            meshes.append(RigidMesh(node, node + 1, -radii[0] / radii[1]))
            gears.append(opentorsion.Gear(node, 0, radii[0]))
            gears.append(opentorsion.Gear(node + 1, 0, radii[1], parent=gears[0]))
            node += 1
        length, diameter = random.uniform(0.1, 0.8), random.uniform(0.02, 0.07)
        ours += steel(node, node + pieces, length, diameter)
        for start in range(node, node + pieces):
            shafts.append(opentorsion.Shaft(start, start + 1, 1e3 * length / pieces, 1e3 * diameter, G=G, rho=DENSITY))
        node += pieces
        disks[node] = random.uniform(0.05, 2)
    assembly = opentorsion.Assembly(shafts, [opentorsion.Disk(*disk) for disk in disks.items()], gears or None)
    theirs = np.sqrt(np.sort(np.abs(assembly.undamped_modal_analysis()[0]))[1:4])
    return np.abs(speeds(ours, disks, meshes, count=3) / theirs - 1).max()


@pytest.mark.parametrize("seed", range(20))
def test_random_stepped_shafts_agree_with_opentorsion(seed):
    assert difference_from_opentorsion(seed) < 1e-6
