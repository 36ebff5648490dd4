"""Carries a speed from one station to all that turn with it."""

from collections.abc import Sequence

from shaftopt.inputs.kinds import SPEED
from shaftopt.mechanics.network import span
from shaftopt.study.layout import Gear, Layout


def spread_speed(layout: Layout, tag: str, given: Sequence[tuple[str, str]]) -> dict[str, tuple[str, int]]:
    """For each station reached: the key of its speed's magnitude, and its sense. In a train the first given counts."""
    speeds: dict[str, tuple[str, int]] = {}
    for origin, key in given:
        if origin in speeds:
            continue
        speeds[origin] = key, 1
        forest = span(layout.stations, layout.links, [origin])
        for station, branch in forest.branches.items():
            if forest.roots[station] != origin:
                continue
            speed, sense = speeds[branch.parent]
            gear = layout.joints[branch.link]
            if isinstance(gear, Gear):
                step = (lambda speed, ratio: speed / ratio) if branch.forward else (lambda speed, ratio: speed * ratio)
                speed = layout.draft.model.add(f"{station}:{tag}", SPEED, step, speed, f"{gear.name}.ratio")
                sense = -sense if gear.reverses else sense
            speeds[station] = speed, sense
    return speeds
