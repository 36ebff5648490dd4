"""One load case of a design that has a duty or a log, for drawing."""

from copy import copy

import numpy as np

from shaftopt.solving.design import Design
from shaftopt.study.language.glossary import SHEAR_STRESS, VON_MISES_STRESS


def most_stressed_case(design: Design) -> tuple[Design, str]:
    """The design with every value that of one case, and the words for that case, if there are several."""
    labels = []
    for cases in design.study.service.stages[::-1] if design.study.service else ():
        stress = next((key for key in (VON_MISES_STRESS.of(), SHEAR_STRESS.of()) if design.model.has(key)), None)
        stresses = [design.get(case.twins.get(stress, stress), 0) if stress else 0 for case in cases.cases]
        case = cases.cases[int(np.argmax(np.nan_to_num(stresses)))]
        design = copy(design)
        design.model = cases.within(design.model, case)
        row = slice(design.row, design.row + 1)
        design.raw = design.model.bind({name: values[row] for name, values in design.answer.points.items()})
        labels.append(case.label)
    return design, ", ".join(labels)
