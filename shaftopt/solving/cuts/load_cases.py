"""Several load cases of one line. A damage follows the moment in each, so a cut for one must allow for the others."""

from collections.abc import Callable, Sequence

import numpy as np

from shaftopt.graph import Array
from shaftopt.study.language.couplings import Bent

_IN_PROPORTION = 1e-12


def moment_ratios(value: Callable[[str], Array], line: Bent, lines: Sequence[Bent]) -> dict[Bent, float]:
    """For each load case of this line, itself last: the least that its moments can be, as a share of this case's.

    The beam is linear, so loads in proportion give moments in proportion. Of any other case, only zero is known.
    """
    own, ratios = _loads(value, line), {}
    for other in (one for one in lines if one is not line and one.segments == line.segments):
        its = _loads(value, other)
        these, those = (np.array([loads.get(name, 0.0) for name in own | its]) for loads in (own, its))
        ratio = these @ those / (these @ these) if these.any() else 0.0
        alike = np.allclose(ratio * these, those, rtol=_IN_PROPORTION, atol=0)
        ratios[other] = abs(ratio) if alike else 0.0
    return ratios | {line: 1.0}


def _loads(value: Callable[[str], Array], line: Bent) -> dict[object, float]:
    tables = enumerate([*line.forces, *line.couples, *line.per_length])
    loads = {(number, at): float(value(key)) for number, table in tables for at, key in table.items()}
    return {"gravity": line.gravity, **loads}  # type: ignore[dict-item]
