"""A study while it is being read: its model, and all that its parts ask of the search and of the notes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from shaftopt.graph import Array, Key, Model, Quantity, Role, Working
from shaftopt.graph.formulas import Expression
from shaftopt.inputs import Files, InputError
from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.quantities import Kind
from shaftopt.search.problem import Continuous, Discrete, Sense
from shaftopt.study.language.couplings import Bent, Blank, Whirling


class ShortForm(dict[str, Any]):
    """A table that the study wrote as one entry of a list. Its errors name that entry."""

    place = ""


@dataclass(frozen=True)
class Check:
    """A limit, as the user sees it."""

    name: str  # as reported in `governing`
    key: Key
    sense: Sense
    bound: Key
    origin: Literal["study", "guard", "material", "caution"] = "study"
    part: str = ""  # where it holds for one part only
    shift: Key | None = None  # added to both sides where the bound is zero; see `zeros`

    @property
    def label(self) -> str:
        return f"{self.name} ({self.part})" if self.part else self.name


@dataclass(frozen=True)
class Requirement:
    """What must hold for a design to exist: an error where all is fixed, and a hard limit in a search."""

    key: Key
    sense: Sense
    bound: Key
    name: str
    place: str
    problem: str
    regime: str = ""  # it only keeps a search within this regime


class Remark(NamedTuple):
    """A note for the designs where `condition` holds of the values of `keys`; a function words it from those."""

    condition: Callable[..., Array]
    keys: tuple[Key, ...]
    text: str | Callable[..., str]


class Caution(NamedTuple):
    """A check that needs an assumption, so it is made unasked on each design returned."""

    check: str
    remark: Remark


class Offers(NamedTuple):
    """What a choice among catalog sizes offers. An option has several rows where several series hold its size."""

    choice: Key  # the index of the option taken
    role: Role
    place: str
    rows: list[tuple[Stock, ...]]


@dataclass
class Sweep:
    size: int
    order: int  # of its table in the study
    place: str
    stride: int = 1


@dataclass
class Draft:
    files: Files
    units: str = "SI"
    needs_of: Callable[[str], str] = lambda word: ""  # what a study must give, to have the result of this word
    relaxed: bool = False  # sizes from grids and catalogs become continuous ranges
    assumes_weight: bool = False  # as if self_weight were true, for the caution about it
    model: Model = field(default_factory=Model)
    variables: dict[str, Discrete | Continuous] = field(default_factory=dict)
    former_options: dict[str, list[int]] = field(default_factory=dict)  # by choice: today's index of release 1's
    trial_sizes: dict[str, Array] = field(default_factory=dict)  # of continuous variables, for a first search
    regimes: list[Discrete] = field(default_factory=list)
    offers: dict[str, Offers] = field(default_factory=dict)  # by the size or section that is chosen
    blanks: list[Blank] = field(default_factory=list)
    whirling: list[Whirling] = field(default_factory=list)
    bent: list[Bent] = field(default_factory=list)
    sweeps: list[Sweep] = field(default_factory=list)
    cases: int = 1
    formulas: dict[str, Expression] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    implied: list[Check] = field(default_factory=list)  # cheap limits that follow from costly ones, for a search alone
    notes: list[tuple[str, str]] = field(default_factory=list)  # the text, and a key that must be in use, if any
    remarks: list[Remark] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    caution_modes: dict[str, str] = field(default_factory=dict)  # "warn", "enforce" or "off", by check
    preferences: list[Requirement] = field(default_factory=list)  # held by a search, unless nothing then fits
    user_names: frozenset[str] = frozenset()  # of the study's variables and outputs
    angleless_speeds: list[Key] = field(default_factory=list)  # given by pint in Hz or 1/s
    slips: list[InputError] = field(default_factory=list)  # those that the reading could go on from
    doubtful: set[str] = field(default_factory=set)  # places that lost a field to a slip, and so may seem to lack it
    demands: list[Key] = field(default_factory=list)  # loads, which a capacity study maximises
    currencies: dict[str, str] = field(default_factory=dict)
    later: list[Callable[[], Any]] = field(default_factory=list)  # steps that need the whole model

    def note(self, text: str, if_used: str = "") -> None:
        self.notes.append((text, if_used))

    def whole(self, quantity: Quantity) -> Key:
        """The key of a result of the whole study, hidden where the study has a value of that name itself."""
        return Working(quantity.word, quantity.kind).of() if quantity.word in self.user_names else quantity.of()

    def shown(self, value: float, kind: Kind, safe_side: int = 0) -> str:
        """To three digits with its unit, for a message. `safe_side` of +1 or -1 rounds up or down."""
        unit = kind.shown_in(self.units)
        number, places = value / unit.factor, 0
        if number and math.isfinite(number):
            places = max(2 - math.floor(math.log10(abs(number))), 0)
            if safe_side:
                number = safe_side * math.ceil(safe_side * number * 10**places - 1e-6) / 10**places
        text = f"{number:,.{places}f}"
        return f"{text.rstrip('0').rstrip('.') if places else text} {unit.label}".strip()

    def remark(self, condition: Callable[..., Array], *keys: Key, text: str | Callable[..., str]) -> None:
        self.remarks.append(Remark(condition, keys, text))

    def require(self, key: Key, sense: Sense, bound: Key | float, place: str, problem: str, name: str = "") -> None:
        bound = bound if isinstance(bound, Key) else self.model.number(bound)
        self.requirements.append(Requirement(key, sense, bound, str(name) or key.shown_as, place, problem))

    def require_below(
        self, key: Key, bound: Key, place: str, problem: str, share: float = 1 - 1e-7, name: str = ""
    ) -> None:
        """`key` must not pass this share of `bound`; by default, it must be strictly less."""
        ceiling = self.model.add(key.derived(f"below {bound}"), lambda value: share * value, bound)
        self.require(key, "max", ceiling, place, problem, name)
