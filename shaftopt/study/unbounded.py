"""The words for a goal that improves without end."""

from shaftopt.inputs.errors import InputError
from shaftopt.search.problem import Unbounded
from shaftopt.study.build import Study


class NothingBounds(InputError):
    """The goal improves without end."""

    @classmethod
    def of(cls, study: Study, error: Unbounded) -> "NothingBounds":
        name = error.variable.split(":")[0]
        goal = " and ".join(aim.name for aim in study.aims)
        way, end = ("grows", "max") if error.grows else ("shrinks", "min")
        return cls(
            study.draft.model.nodes[error.variable].place,
            f"nothing bounds {name}: the goal ({goal}) keeps improving as it {way}. "
            f"Give it a {end}, or add a limit that stops it.",
        )
