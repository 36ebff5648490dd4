"""What solving gives: designs as columns of SI values, with their verdicts and notes."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from shaftopt.graph import Quantity, Role
from shaftopt.inputs import quoted
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.inputs.sheets.contents import Sheet
from shaftopt.study.language import Check
from shaftopt.study.language.cautions import CHECKS
from shaftopt.study.language.goals import Goal
from shaftopt.study.language.title_fields import TitleFields
from shaftopt.study.reading import Study

Form: TypeAlias = Literal["check", "optimum", "front", "sweep", "size", "sheet", "compare", "swap"]
GOOD = ("pass", "solved")


@dataclass
class Column:
    """One value for each design; NaN or None where a design has none. It is computed when it is first read."""

    kind: Kind
    role: Role
    compute: Callable[[], np.ndarray]
    find_side: Callable[[], int] = int

    @cached_property
    def values(self) -> np.ndarray:
        return self.compute()

    def safe_side(self) -> int:
        """+1 or -1 where it must be rounded up or down for showing."""
        return self._side

    @cached_property
    def _side(self) -> int:
        return self.find_side()

    def as_list(self, factor: float = 1, rows: slice = slice(None)) -> list[float | str | None]:
        """Plain values in a unit of this size, with None for what is missing or infinite."""
        if self.kind == TEXT:
            return list(self.values[rows])
        scaled = self.values[rows] / factor + 0.0  # the sum drops the sign of a zero
        missing = ~np.isfinite(scaled)
        return np.where(missing, np.array(None), scaled).tolist() if missing.any() else scaled.tolist()


def given(kind: Kind, values: np.ndarray, role: Role = "result", safe_side: int = 0) -> Column:
    return Column(kind, role, lambda: values, lambda: safe_side)


class Verdict(NamedTuple):
    """One limit, against every design."""

    check: Check
    kind: Kind
    values: np.ndarray
    bounds: np.ndarray
    use: np.ndarray  # 1 at the bound, and more beyond it
    met: np.ndarray


class Jointly(list[str]):
    """Limits that govern together: relaxing one alone gains nothing nearby."""


class Raised(NamedTuple):
    """A caution, the designs that it is about, and its text for one of them."""

    check: str
    rows: np.ndarray
    text: Callable[[int], str]


class Sensitivity(NamedTuple):
    """What the first goal becomes when one limit is relaxed by 10 %; None where still nothing fits."""

    limit: str
    goal: float | None
    gain: float | None  # as a share of the goal's present value


class NextBetter(NamedTuple):
    """The better design that comes nearest to passing, where relaxing one limit by 10 % does not let it in."""

    relaxed: dict[str, float]  # by limit, the share of its bound that it takes; infinite for a bound of zero
    goal: float
    gain: float | None


@dataclass
class Advice:
    goal: Goal
    kind: Kind
    sensitivities: list[Sensitivity]
    next_better: NextBetter | None = None
    runners_up: "Answer | None" = None
    continuous: float | None = None  # the goal, were any size to be had
    continuous_gain: float | None = None


class Seated(NamedTuple):
    """A mount of a layout, with the middle of its seat, and its length in the first design."""

    name: str
    kind: str
    position: float
    width: float


class Step(NamedTuple):
    start: float
    length: float
    diameter: float
    bore: float


class Laid(NamedTuple):
    """What the answer to a layout has besides, in the mounts' coordinates."""

    mounts: list[Seated]  # in order along the shaft
    steps: Callable[[int], list[Step]]  # of a row; none where it has no design
    fillets: Callable[[int], list[float]]  # the radius at the start of each of those steps; NaN for the first
    raw: Mapping[str, Any]  # the layout as it was given


def by_mount_names(columns: Mapping[str, Column], mounts: Sequence[str]) -> dict[str, Column]:
    """A seat's diameter goes by its mount's name, and stands in the place of the step's own."""
    seats = {f"{name}_seat.diameter": f"{name}.diameter" for name in mounts}
    named = {seats.get(name, name): column for name, column in columns.items() if name not in seats.values()}
    return named | {name: replace(columns[name], role="input") for name in seats}


@dataclass
class Answer:
    form: Form
    title: str
    units: str
    status: str
    proof: str
    method: str
    columns: dict[str, Column]
    statuses: list[str]
    find_governing: Callable[[], list[list[str]]]
    notes: list[str]
    uses: dict[str, np.ndarray] = field(default_factory=dict)  # by limit name
    reasons: dict[int, str] = field(default_factory=dict)  # by row: why it has no design
    warnings: dict[int, list[str]] = field(default_factory=dict)  # by row of a sheet
    knee: int | None = None
    interrupted: bool = False
    timed_out: bool = False  # the time limit cut the search short
    lost: dict[int, str] = field(default_factory=dict)  # by case of a sweep: why its workers never solved it
    bound: float | None = None  # where a search stopped short: no design beats this on the first goal
    gap: float | None = None  # the share by which the answer might then still improve
    search_flags: str = ""  # those that would repeat the search
    advice: Advice | None = None
    title_fields: TitleFields = field(default_factory=TitleFields)
    find_cautions: Callable[[], list[Raised]] = list
    assumed: list[str] = field(default_factory=list)  # by the task that wrote the study, which cannot say so itself
    # An answer to one study has these…
    study: Study | None = None
    points: dict[str, np.ndarray] = field(default_factory=dict)
    verdicts: list[Verdict] = field(default_factory=list)
    flags: list[tuple[np.ndarray, Callable[[int], str]]] = field(default_factory=list)  # rows that a note is about
    # …and one gathered from several has, for each row, the answer and the row that it came from.
    origins: "Sequence[tuple[Answer, int] | None]" = field(default_factory=list)
    sheet: Sheet | None = None
    typed: Mapping[str, Any] = field(default_factory=dict)  # the flags of a sizing, as they were read
    layout: Laid | None = None  # its study is then the one that was searched, and its origins are plain checks

    def __len__(self) -> int:
        return len(self.statuses)

    def titled(self, flags: Mapping[str, object]) -> "Answer":
        """The same answer, with these title fields in place of the study's. They go by the names of their flags."""
        twin = copy(self)
        twin.title_fields = self.title_fields.overruled(flags)
        return twin

    @cached_property
    def governing(self) -> list[list[str]]:
        """Rows may share a list, so none may be changed."""
        return self.find_governing()

    @cached_property
    def cautions(self) -> list[Raised]:
        return self.find_cautions()

    def cautions_of(self, row: int) -> list[tuple[str, str]]:
        """The check and the text of each."""
        return [(one.check, one.text(row)) for one in self.cautions if one.rows[row]]

    def caution_lines(self) -> list[str]:
        """Every caution of a single design; of several, each check once, with the first design that it is about."""
        if len(self) == 1:
            return [f"{check}: {text}" for check, text in self.cautions_of(0)]
        lines = []
        for check in dict.fromkeys(one.check for one in self.cautions):
            own = [one for one in self.cautions if one.check == check]
            rows = np.any([one.rows for one in own], axis=0)
            row = int(rows.argmax())
            first = quoted(self.columns["name"].values[row]) if self.form == "sheet" else f"design {row + 1:,}"
            some = f"{rows.sum():,} of {len(self):,} {'rows' if self.form == 'sheet' else 'designs'}"
            lines.append(f"{check}, in {some}; for {first}: {next(one for one in own if one.rows[row]).text(row)}")
        return lines

    @property
    def all_notes(self) -> list[str]:
        """With the cautions first, for a reader that has no place of their own for them."""
        return [*(f"Warning: {line}" for line in self.caution_lines()), *self.notes]

    @property
    def goals(self) -> list[Goal]:
        return self.study.goals if self.study else []

    @property
    def succeeded(self) -> bool:
        """A sweep succeeds by any row, unless some were lost, and a sheet only by all."""
        if self.lost:
            return False
        return self.status in GOOD and (self.form != "sheet" or all(status in GOOD for status in self.statuses))

    def shown_verdicts(self, row: int) -> list[Verdict]:
        """Without the guards that have nothing to guard, such as buckling on a solid bar."""
        return [
            one for one in self.verdicts if one.check.origin in ("study", "material") or not np.isinf(one.values[row])
        ]

    def is_tightest(self, verdict: Verdict, row: int) -> bool:
        """Among the limits of its name."""
        return not verdict.use[row] < self.uses[verdict.check.name][row]

    def governs(self, verdict: Verdict, row: int, governing: list[str]) -> str:
        """What is said of a limit. `governing` is that of the row shown, which a task may take from another answer."""
        if verdict.check.name not in governing or not self.is_tightest(verdict, row):
            return ""
        return "governs jointly" if isinstance(governing, Jointly) else "governs"

    def column(self, owner: str, word: str) -> Column | None:
        """For tables that list values by the words that users know."""
        return self.columns.get(Quantity(word, TEXT).of(owner))

    @property
    def was_searched(self) -> bool:
        return self.form not in ("check", "swap") and bool(self.goals or not self.study) and self.status != "error"

    def origin(self, row: int) -> "tuple[Answer, int] | None":
        """The solved study behind a row, and the row there."""
        return self.origins[row] if self.origins else (self, row) if self.study else None


class Origins(Sequence[tuple[Answer, int] | None]):
    """For each row, the answer and the row that it came from. Arrays take a fifth of the memory of tuples."""

    def __init__(self, count: int) -> None:
        self.answers, self.rows = np.full(count, None), np.zeros(count, np.intp)
        self._parts: list[tuple[np.ndarray, Answer, np.ndarray]] = []

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, row: Any) -> Any:
        return None if self.answers[row] is None else (self.answers[row], int(self.rows[row]))

    def put(self, rows: np.ndarray, answer: Answer, its_rows: np.ndarray) -> None:
        held = np.full(1, None)  # an answer has a length, so NumPy would take it for a sequence
        held[0] = answer
        self.answers[rows], self.rows[rows] = held, its_rows
        self._parts.append((rows, answer, its_rows))

    def cautions(self) -> list[Raised]:
        """Those of the answers, about these rows."""
        raised = []
        for rows, answer, its_rows in self._parts:
            for caution in answer.cautions:
                marks = np.zeros(len(self), bool)
                marks[rows] = caution.rows[its_rows]
                raised += [Raised(caution.check, marks, partial(self._text, caution))] if marks.any() else []
        return sorted(raised, key=lambda one: CHECKS.index(one.check))

    def _text(self, caution: Raised, row: int) -> str:
        return caution.text(int(self.rows[row]))
