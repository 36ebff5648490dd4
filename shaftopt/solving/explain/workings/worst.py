"""Where a result that is the worst of many comes from."""

import math

from shaftopt.graph import Key
from shaftopt.solving.design import Design


def worst_of(design: Design, key: Key) -> Key:
    """The one value that a largest or a smallest takes, followed down to where it is worked out."""
    while True:
        node = design.model.nodes[key]
        if node.form not in ("largest", "smallest", "magnitude") and not node.is_alias:
            return key
        size = abs(design.value(key))
        alike = [one for one in node.inputs if math.isclose(abs(design.value(one)), size, rel_tol=1e-12)]
        if not alike or design.model.nodes[alike[0]].role != "result" or not design.model.nodes[alike[0]].inputs:
            return key
        key = alike[0]
