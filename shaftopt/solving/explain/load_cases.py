"""One load case of a design, for drawing and for tables: that of a duty or a log, or that with its weight."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from shaftopt.graph import Key, Model
from shaftopt.solving.design import Design
from shaftopt.study.build import build_study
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
        design = _on_model(design, cases.within(design.model, case))
        labels.append(case.label)
    return design, ", ".join(labels)


def with_weight(design: Design) -> Design:
    """The design as if its study said self_weight = true."""
    own = design.study
    built = build_study({**own.raw, "self_weight": True}, own.draft.files, design.answer.units, cautions="off")
    study = next((one for one in built.orders if one.order == own.order), built)
    design = _on_model(design, study.draft.model)
    design.study = study
    return design


def _on_model(design: Design, model: Model) -> Design:
    design, row = copy(design), slice(design.row, design.row + 1)
    design.model, design.raw = model, model.bind({name: column[row] for name, column in design.answer.points.items()})
    return design
