"""One load case of a design that has a duty or a log, for drawing and for tables."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from shaftopt.graph import Key
from shaftopt.solving.design import Design
from shaftopt.study.language.glossary import SHEAR_STRESS, VON_MISES_STRESS


def most_stressed_case(design: Design) -> tuple[Design, str]:
    stress = VON_MISES_STRESS.of() if design.model.has(VON_MISES_STRESS.of()) else SHEAR_STRESS.of()
    return worst_case(design, stress, max)


def worst_case(design: Design, result: Key, worst: Callable[..., Any]) -> tuple[Design, str]:
    """The design with every value that of one case, and the words for that case, if there are several."""
    labels = []
    for cases in design.study.service.stages[::-1] if design.study.service else ():
        values = np.nan_to_num([design.get(case.twins.get(result, result), 0) for case in cases.cases]).tolist()
        case = cases.cases[values.index(worst(values))]
        design = copy(design)
        design.model = cases.within(design.model, case)
        row = slice(design.row, design.row + 1)
        design.raw = design.model.bind({name: column[row] for name, column in design.answer.points.items()})
        labels.append(case.label)
    return design, ", ".join(labels)
