"""The bounds within which DIN 743 holds."""

from shaftopt.graph import Array, Key
from shaftopt.search.problem import Sense
from shaftopt.study.language import Draft

RANGE = "range of DIN 743"  # the name under which its bounds govern
_CLOSE = 0.9  # of a bound; about one size of a catalog


def keep_in_range(
    draft: Draft, key: Key, sense: Sense, bound: Key | float, place: str, problem: str, edge: str
) -> None:
    """A search that the bound holds back would look as if strength had sized it, so `edge` is said there."""
    model, limit = draft.model, bound if isinstance(bound, Key) else draft.model.number(bound)
    draft.require(key, sense, limit, place, problem, RANGE)

    def is_close(value: Array, limit: Array) -> Array:
        return value >= _CLOSE * limit if sense == "max" else _CLOSE * value <= limit

    def warn_if_open() -> None:
        if not (model.depends(key) | model.depends(limit)).isdisjoint(draft.variables):
            text = f"Warning: {edge}. The search cannot pass that, so it may set this design where strength does not."
            draft.remark(is_close, key, limit, text=text)

    draft.later.append(warn_if_open)
