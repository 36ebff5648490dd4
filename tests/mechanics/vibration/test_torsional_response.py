"""The forced response against openTorsion, the wave equation and a fine sweep."""

from itertools import pairwise

import numpy as np
import opentorsion
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shaftopt.mechanics.vibration.torsional_elements import Gauge, Train
from shaftopt.mechanics.vibration.torsional_modes import RigidMesh, TorsionSegment, torsional_frequencies
from shaftopt.mechanics.vibration.torsional_response import Order, peak_response, response_curves

PIECES = 12  # of each shaft, in openTorsion


def random_train(random, geared=True):
    """A tree of shafts and couplings between disks. Stations are numbers, and a mesh leads to a new one."""
    parts, meshes, count = [], [], 1
    for _ in range(random.integers(2, 5)):
        start = int(random.integers(count))
        if geared and count > 1 and random.random() < 0.4:
            meshes.append(RigidMesh(start, count, -random.uniform(0.4, 2.5)))
            start, count = count, count + 1
        stiffness = 10 ** random.uniform(4, 5.5)
        inertia = stiffness * (random.uniform(0.1, 2) / 3200) ** 2 * (random.random() < 0.7)
        parts.append([TorsionSegment(start, count, stiffness, inertia)])
        count += 1
    disks = {station: 10 ** random.uniform(-1.3, 0.5) for station in range(count)}
    orders = [
        Order(int(random.integers(count)), random.uniform(0.5, 6), random.uniform(20, 200))
        for _ in range(random.integers(1, 4))
    ]
    return Train(parts, disks, meshes, [0] * (random.random() < 0.3)), orders


def by_opentorsion(train, orders, damping, speeds):
    """Each part's and then each mesh's torque, by speed. openTorsion gives the angles, by direct inversion."""
    count, chains, shafts = len(train.disks), [], []
    for (one,) in train.parts:
        pieces = PIECES if one.inertia else 1
        chains.append([one.start, *range(count, count + pieces - 1), one.end])
        count += pieces - 1
        own = {"k": one.stiffness * pieces, "I": one.inertia / pieces / 6}
        shafts.append([opentorsion.Shaft(*sorted(ends), **own) for ends in pairwise(chains[-1])])
    disks = [opentorsion.Disk(at, inertia, k=1e12 * (at in train.fixed)) for at, inertia in train.disks.items()]
    gears, elements = [], [one for own in shafts for one in own]
    for mesh in train.meshes:
        gears.append(opentorsion.Gear(mesh.first, 0, -mesh.ratio))
        gears.append(opentorsion.Gear(mesh.second, 0, 1, parent=gears[-1]))
    apart, whole = opentorsion.Assembly(elements, disks), opentorsion.Assembly(elements, disks, gears or None)
    tie = whole.T(whole.E()) if gears else np.eye(count)
    viscous, totals = whole.C_modal(whole.M, whole.K, damping), []
    for station, cycles, amplitude in orders:
        omega, force = cycles * speeds, amplitude * np.eye(count)[:, [station]] * np.ones(len(speeds))
        angles, rates = whole.ss_response(tie.T @ force, omega, C=viscous)
        # Without the dampers' share, so that the torques are the elastic ones.
        angles, slowing = tie @ angles, tie @ (omega**2 * angles - np.linalg.solve(whole.M, viscous @ rates))
        rows = []
        for chain, own in zip(chains, shafts, strict=True):
            ends = [
                one.K() @ angles[list(at)] - one.M() @ slowing[list(at)]
                for one, at in zip(own, pairwise(chain), strict=True)
            ]
            rows.append(np.abs(ends).reshape(-1, len(speeds)))
        unbalanced = force - apart.K @ angles + apart.M @ slowing
        if gears:
            wheels = np.delete(whole.E(), train.fixed, axis=0)
            rows += list(np.abs(np.linalg.lstsq(wheels, np.delete(unbalanced, train.fixed, axis=0))[0])[:, None])
        totals.append(rows)
    return np.array([sum(own).max(axis=0) for own in zip(*totals, strict=True)])


def gauges_of(train):
    return [*(Gauge(part=i) for i in range(len(train.parts))), *(Gauge(mesh=i) for i in range(len(train.meshes)))]


def difference_from_opentorsion(seed):
    random = np.random.default_rng(seed)
    (train, orders), damping = random_train(random), random.uniform(0.01, 0.06)
    found = peak_response(train, orders, damping, 40, 260, gauges_of(train))
    speeds = np.array([*found.speeds, *np.linspace(40, 260, 30)])
    theirs = by_opentorsion(train, orders, damping, speeds).max(axis=1)
    return np.max(np.abs(found.torques - theirs) / np.maximum(theirs, 5))  # N·m; the spring that holds a station leaks


@pytest.mark.parametrize("seed", range(20))
def test_random_trains_agree_with_opentorsion(seed):
    assert difference_from_opentorsion(seed) < 0.005


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.floats(0.002, 0.3), st.floats(0, 200), st.floats(1.01, 6))
def test_no_speed_of_a_fine_sweep_gives_more(seed, damping, low, reach):
    train, orders = random_train(np.random.default_rng(seed))
    high, gauges = reach * max(low, 30), gauges_of(train)
    found = peak_response(train, orders, damping, low, high, gauges)
    edges = np.linspace(low, high, 1501)
    swept = np.max(peak_response(train, orders, damping, edges[1:], edges[1:], gauges).torques, axis=1)
    assert np.all(np.array(found.torques) >= swept * (1 - 2e-3) - 1e-6)


@pytest.mark.parametrize("phase", [0.01, 0.3, 1.0, 2.5, 7.0, 20.0])
def test_a_held_rod_follows_the_wave_equation(phase):
    """Forced at its free end, T(x) = T cos(φ x / L) / cos φ, which is largest at the held end."""
    rod = Train([[TorsionSegment("A", "B", 1e4, 1.0)]], fixed=["A"])
    found = peak_response(rod, [Order("B", 1, 10.0)], 1e-5, 100 * phase, 100 * phase, [Gauge(part=0)])
    assert found.torques[0] == approx(10 / abs(np.cos(phase)), rel=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_crossings_are_those_of_the_exact_modes(seed):
    train, orders = random_train(np.random.default_rng(seed))
    exact = 2 * np.pi * np.array(torsional_frequencies(train.segments, train.disks, train.meshes, train.fixed, 2))
    *_, modes = response_curves(train, orders, 0.02, 10, exact[1] / orders[0].cycles, [Gauge(part=0)])
    assert modes[:2] == approx(exact, rel=3e-5)


def test_a_massless_station_puts_two_springs_in_series():
    train = Train([[TorsionSegment("A", "B", 20e3)], [TorsionSegment("B", "C", 30e3)]], {"A": 1.2, "C": 0.4})
    found = peak_response(train, [Order("A", 2, 100.0)], 0.05, 0, 300, gauges_of(train))
    assert found.torques == approx([25 / (0.1 * np.sqrt(1 - 0.05**2))] * 2, rel=1e-6)
    assert found.speeds == approx([100 * np.sqrt(1 - 2 * 0.05**2)] * 2, rel=1e-4)


def test_each_design_of_an_array_is_as_it_is_alone():
    def torque(stiffness, inertia):
        train = Train([[TorsionSegment("A", "B", stiffness, inertia)]], {"A": 1.2, "B": 0.4})
        return peak_response(train, [Order("A", 2, 100.0), Order("B", 5, 9.0)], 0.02, 50, 200, [Gauge(0)]).torques[0]

    stiffnesses, inertias = np.array([3e3, 12e3, 9e4, 1e7, np.nan, -1, np.inf, 1e40]), np.array([0, 0.01, 0.5, 1e9])
    together = torque(stiffnesses[:, None], inertias)
    assert together == approx(np.array([[torque(k, j) for j in inertias] for k in stiffnesses]), nan_ok=True)
    assert np.isfinite(together[:4, :3]).all()
    assert np.isnan(together[4:]).all()
    assert np.isnan(together[:4, 3]).all()
