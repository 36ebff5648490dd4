"""The words for a goal that improves without end."""

from shaftopt.inputs import InputError
from shaftopt.search.problem import Unbounded
from shaftopt.study.reading import Study


class NothingBounds(InputError):
    """The goal improves without end."""

    @classmethod
    def of(cls, study: Study, error: Unbounded) -> "NothingBounds":
        node = study.draft.model.nodes[error.variable]
        goal = " and ".join(goal.name for goal in study.goals)
        way, end = ("grows", "max") if error.grows else ("shrinks", "min")
        return cls(
            node.place,
            f"nothing bounds {node.key.shown_as}: the goal ({goal}) keeps improving as it {way}. "
            f"Give it a {end}, or add a limit that stops it.",
        )
