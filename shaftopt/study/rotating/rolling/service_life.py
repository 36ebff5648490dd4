"""A rolling bearing's life over a duty or a torque log, by Miner's rule."""

from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Model, Working
from shaftopt.inputs.quantities.kinds import FORCE, NUMBER
from shaftopt.mechanics.fatigue.histories import mean_load
from shaftopt.mechanics.notation import cited
from shaftopt.mechanics.sampling import in_blocks
from shaftopt.study.duty.service import Service
from shaftopt.study.rotating.rolling.bearing import Rolling

_RATED_TURNS = Working("rated turns", NUMBER, "L", "Turns that the bearing is rated for")
_MEAN_LOAD = Working("mean load", FORCE, "P_m", "Mean load over the log")
_SHARE = Working("share of life", NUMBER)
_USED = Working("life used", NUMBER, "U", "Share of the bearing's life that the service uses", source="Miner's rule")


def add_service_life(service: Service, bearing: Rolling, life: Key, load: Key, factors: list[Key]) -> None:
    """`factors` has that for reliability, if there is one."""
    model, turns = service.model, service.turns.get(bearing.name)
    if not turns or not service.whole_time:
        lack = "Give each block a speed." if service.blocks else "Give the load with the log a time and a speed."
        model.absent[life] = f"it needs the time and the speed of the service. {lack}"
        return
    if service.by_level:
        load = _over_log(service, bearing, load)
    rated = model.add(_RATED_TURNS.of(bearing), _rated_turns, bearing.dynamic_rating, load, bearing.exponent, *factors)
    used = service.sum(_USED.of(bearing), model.add(_SHARE.of(bearing), np.divide, turns, rated))
    model.add(life, np.divide, service.whole_time, used)
    service.draft.note("A bearing's life is over the whole service, by Miner's rule on its turns at each load.", life)


@cited("ISO 281")
def _rated_turns(rating: Array, load: Array, exponent: Array, factor: Array = 1) -> Array:
    return factor * 1e6 * (rating / load) ** exponent


def _over_log(service: Service, bearing: Rolling, load: Key) -> Key:
    assert service.log and service.by_level
    levels, times = service.levels, service.log.counted.levels

    @cited("ISO 281")
    def over_time(exponent: Array, *loads: Any) -> Array:
        """(Σ q P^p)^(1/p), for the share q of the log's time at each load."""
        return in_blocks(lambda p, own: mean_load(levels, own, times, p), exponent, list(loads), segments=16)

    def join(model: Model, key: Key, by_level: list[tuple[Key, ...]]) -> None:
        model.add(key, over_time, by_level[0][0], *(own for _, own in by_level))

    return service.by_level.gathered(_MEAN_LOAD.of(bearing), join, bearing.exponent, load)
