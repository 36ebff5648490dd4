"""Miner's sum by hand, for the material of the small rotating studies."""

from math import inf, log10

from tests.study.rotating.shafts import ENDURANCE, ULTIMATE, YIELD

K = 3 / log10(0.9 * ULTIMATE / ENDURANCE)
RESERVES = {
    "goodman": lambda mean: 1 - mean / ULTIMATE,
    "gerber": lambda mean: 1 - (mean / ULTIMATE) ** 2,
    "soderberg": lambda mean: 1 - mean / YIELD,
    "elliptic": lambda mean: (1 - (mean / YIELD) ** 2) ** 0.5,
}


def borne(alternating, mean=0.0, miner="haibach", criterion="goodman"):
    stress = alternating / RESERVES[criterion](abs(mean))
    if not stress or (stress < ENDURANCE and miner == "original"):
        return inf
    return 1e6 * (ENDURANCE / stress) ** (2 * K - 1 if stress < ENDURANCE and miner == "haibach" else K)


def block(hours, rpm, scale=1, **more):
    return {"time": f"{hours} h", "speed": f"{rpm} rpm", "scale": scale, **more}
