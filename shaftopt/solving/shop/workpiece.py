"""A part to make, with all that its drawing states. x runs from its left end."""

from dataclasses import dataclass, field
from typing import NamedTuple

from shaftopt.study.language.title_fields import TitleFields

INCH = 25.4
SAME = 2e-3  # sizes that differ by less are one size
_MICROINCHES = {0.1: 4, 0.2: 8, 0.4: 16, 0.8: 32, 1.6: 63, 3.2: 125}
ROUGHNESSES = tuple(_MICROINCHES)  # Ra in µm


class Fit(NamedTuple):
    name: str  # its ISO 286 class, if it has one
    lower: float  # the deviations from the nominal size
    upper: float


class Seat(NamedTuple):
    """What sits on a step, and what that asks of it."""

    names: tuple[str, ...]
    carries: tuple[str, ...]  # in words, for each name
    roughness: float  # Ra in µm
    run_out: float


class Step(NamedTuple):
    """A cylinder or a cone, of the outside or of the bore."""

    start: float
    end: float
    diameter: float
    end_diameter: float
    fit: Fit | None = None
    seat: Seat | None = None

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def is_tapered(self) -> bool:
        return self.diameter != self.end_diameter

    def radius_at(self, x: float) -> float:
        return (self.diameter + (self.end_diameter - self.diameter) * (x - self.start) / self.length) / 2


class Fillet(NamedTuple):
    """Points are x + r·j. On a shoulder lower than its radius, the arc runs out at the shoulder's edge."""

    radius: float
    centre: complex
    foot: complex  # on the thinner step
    head: complex  # on the shoulder


class Keyseat(NamedTuple):
    """End-milled, with a floor parallel to the axis."""

    start: float
    end: float
    width: float
    floor: float  # its distance from the axis
    width_fit: Fit
    depth_tolerance: float  # it may be this much deeper
    is_gauged_across: bool  # its depth is stated from the far side of the shaft
    name: str
    key: str
    open_end: int = 0  # −1 or +1 where it runs out of a face, on the left or the right


class Groove(NamedTuple):
    start: float
    end: float
    root: float  # a diameter
    radius: float  # of the corners of its root, or of the whole root
    is_round: bool  # its radius and its depth set its width


class Hole(NamedTuple):
    start: float
    end: float


class Spline(NamedTuple):
    start: float
    end: float
    root: float
    label: str


@dataclass
class Workpiece:
    name: str  # that of its shafts, where the study has several parts
    units: str
    steps: list[Step]
    bores: list[Step]  # from end to end too, with no diameter where it is solid
    fillets: list[Fillet] = field(default_factory=list)
    chamfers: tuple[float, float] = (0, 0)  # at 45°, on its two ends
    keyseats: list[Keyseat] = field(default_factory=list)
    grooves: list[Groove] = field(default_factory=list)
    holes: list[Hole] = field(default_factory=list)
    splines: list[Spline] = field(default_factory=list)
    material: str = ""
    title_fields: TitleFields = field(default_factory=TitleFields)
    mass: float | None = None  # kg, as the study has it
    roughness: float = 3.2  # Ra in µm, where a seat asks for no finer
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # about the design, which its result gives too

    @property
    def length(self) -> float:
        return self.steps[-1].end

    @property
    def diameter(self) -> float:
        return max(max(step.diameter, step.end_diameter) for step in self.steps)

    @property
    def cuts(self) -> list[Keyseat | Groove | Hole]:
        return [*self.keyseats, *self.grooves, *self.holes]

    @property
    def features(self) -> list[Keyseat | Groove | Hole | Spline]:
        return [*self.cuts, *self.splines]

    @property
    def unit(self) -> float:
        """That of its dimensions."""
        return INCH if self.units == "US" else 1.0

    def radius_at(self, x: float) -> float:
        return step_at(self.steps, x).radius_at(x)

    def bore_radius_at(self, x: float) -> float:
        return step_at(self.bores, x).radius_at(x)

    def figure(self, length: float) -> str:
        """To a micrometre, or a ten-thousandth of an inch."""
        # The nudge rounds 1/32 in up, as tables of fractions do, whatever the noise in it.
        text = f"{length / self.unit + 1e-9:.{4 if self.units == 'US' else 3}f}"
        return text.rstrip("0").rstrip(".")

    def amount(self, length: float) -> str:
        return f"{self.figure(length)} {'in' if self.units == 'US' else 'mm'}"

    def finish(self, roughness: float) -> str:
        """The figure of an Ra, in µm or µin."""
        return f"{_MICROINCHES[roughness] if self.units == 'US' else roughness:g}"

    def note(self, text: str) -> None:
        self.notes += [text] * (text not in self.notes)


def step_at(steps: list[Step], x: float) -> Step:
    return next((step for step in steps if x < step.end), steps[-1])


def middle(span: Step | Keyseat | Groove | Hole | Spline) -> float:
    return (span.start + span.end) / 2
