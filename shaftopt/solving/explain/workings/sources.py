"""The works that a step's short source stands for."""

from collections.abc import Iterable

WORKS = {
    "Shigley 11e": "Budynas and Nisbett, Shigley's Mechanical Engineering Design, 11th edition",
    "Shigley 10e": "the 10th edition of Shigley's Mechanical Engineering Design",
    "Peterson": "Pilkey, Peterson's Stress Concentration Factors",
    "A&S": "Abramowitz and Stegun, Handbook of Mathematical Functions",
    "Haibach": "Betriebsfestigkeit",
    "Timoshenko and Goodier": "Theory of Elasticity",
    "Timoshenko and Gere": "Theory of Elastic Stability",
    "Cowper": "Journal of Applied Mechanics 33 (1966)",
}


def works_of(sources: Iterable[str]) -> list[str]:
    """A standard goes by its number alone, and so is not among them."""
    cited = "; ".join(sources)
    return [f"{short}: {title}." for short, title in WORKS.items() if short in cited]
