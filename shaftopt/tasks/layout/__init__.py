"""The layout designer: from what sits on a shaft, and where, to its steps, bearings, fillets and keys.

`mounts` reads a layout, with the `sizes` on offer, its `loads` and its `limits`. `seats` lays out the steps, and
`writing` makes a study of them, under the rules of `assembly` and `keyseats`. An `estimate` and a `trial` settle what
the proof takes as given, and `designing` repeats the `searching` until that stands. `results` gives the answer by the
mounts' names, with its `notes`. `failures` words what goes wrong.
"""

from collections.abc import Mapping
from typing import Any

from shaftopt.inputs import Files
from shaftopt.solving import Answer, Options


def is_layout(raw: Mapping[str, Any]) -> bool:
    return "layout" in raw or "mount" in raw


def solve_layout(
    raw: Mapping[str, Any],
    files: Files,
    units: str | None = None,
    options: Options | None = None,
    cautions: str | None = None,
) -> Answer:
    """`units` and `cautions` stand over the layout's own."""
    from shaftopt.tasks.layout.designing import design  # a plain sizing loads nothing of rotating shafts

    return design(raw, files, units, options or Options(), cautions)
