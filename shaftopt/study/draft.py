"""A study while it is being read: its model, and all that its parts ask of the search and of the notes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from shaftopt.inputs.files import Files
from shaftopt.search.problem import Array, Continuous, Discrete, Sense
from shaftopt.study.formulas import Expression
from shaftopt.study.model import Model


@dataclass(frozen=True)
class Check:
    """A limit, as the user sees it."""

    name: str  # as reported in `governing`
    key: str
    sense: Sense
    bound: str
    origin: Literal["study", "guard", "material"] = "study"
    part: str = ""  # where it holds for one part only
    datum: str = ""  # added to both sides, where the bound is zero


@dataclass(frozen=True)
class Requirement:
    """What must hold for a design to exist: an error where all is fixed, and a hard limit in a search."""

    key: str
    sense: Sense
    bound: str
    name: str
    place: str
    problem: str
    regime: str = ""  # it only keeps a search within this regime


class Remark(NamedTuple):
    """A note for the designs where `condition` holds of the values of `keys`; a function words it from those."""

    condition: Callable[..., Array]
    keys: tuple[str, ...]
    text: str | Callable[..., str]


@dataclass
class Sweep:
    size: int
    order: int  # of its table in the study
    stride: int = 1


@dataclass
class Draft:
    files: Files
    units: str = "SI"
    relaxed: bool = False  # sizes from grids and catalogs become continuous ranges
    model: Model = field(default_factory=Model)
    variables: dict[str, Discrete | Continuous] = field(default_factory=dict)
    regimes: list[Discrete] = field(default_factory=list)
    sweeps: list[Sweep] = field(default_factory=list)
    sweep_order: dict[int, int] = field(default_factory=dict)  # by the id of a swept table
    cases: int = 1
    formulas: dict[str, Expression] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)  # the text, and a key that must be in use, if any
    remarks: list[Remark] = field(default_factory=list)
    demands: list[str] = field(default_factory=list)  # loads, which a capacity study maximises
    currencies: dict[str, str] = field(default_factory=dict)
    later: list[Callable[[], Any]] = field(default_factory=list)  # steps that need the whole model

    def note(self, text: str, if_used: str = "") -> None:
        self.notes.append((text, if_used))

    def remark(self, condition: Callable[..., Array], *keys: str, text: str | Callable[..., str]) -> None:
        self.remarks.append(Remark(condition, keys, text))

    def require(self, key: str, sense: Sense, bound: str | float, place: str, problem: str, name: str = "") -> None:
        bound = bound if isinstance(bound, str) else self.model.number(bound)
        self.requirements.append(Requirement(key, sense, bound, name or key.split(":")[0], place, problem))

    def require_below(self, key: str, bound: str, place: str, problem: str, share: float = 1 - 1e-7) -> None:
        """`key` must not pass this share of `bound`; by default, it must be strictly less."""
        ceiling = f"{key}:below {bound}"
        self.model.add(ceiling, self.model.nodes[key].kind, lambda value: share * value, bound)
        self.require(key, "max", ceiling, place, problem)
