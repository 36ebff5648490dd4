"""The chapters of a supported shaft's calculation, each with the checks that belong to it."""

from collections.abc import Callable, Sequence

from shaftopt.graph import Key
from shaftopt.report.calculation.checks import Calculation, is_with_weight
from shaftopt.report.calculation.din743 import factor_tables
from shaftopt.report.calculation.service import service_tables
from shaftopt.report.calculation.supported import blocks, elements, statics, stiffness, strength, topics, weight, whirl
from shaftopt.report.calculation.supported.moments import moments
from shaftopt.report.calculation.supported.repeated import Repeated
from shaftopt.report.calculation.writing.markup import Content, Html, joined, tag
from shaftopt.report.calculation.writing.pictures import picture
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.plots import along, vibration
from shaftopt.report.plots.free_body import free_body_rows
from shaftopt.report.plots.view import View
from shaftopt.solving.answer import Verdict
from shaftopt.solving.explain.free_bodies import supported_lines
from shaftopt.solving.explain.load_cases import most_stressed_case
from shaftopt.solving.explain.torsion_diagrams import shaft_lines
from shaftopt.solving.explain.workings.worst import worst_of
from shaftopt.study.rotating.lines import Line

Chapter = tuple[str, Content]
_NEAR = 0.5  # the share of its limit at which a critical speed is worth a check by hand


def chapters(calculation: Calculation) -> list[Chapter]:
    return _Chapters(calculation).all()


class _Chapters:
    """With a duty or a log, the tables are those of one load case, and the checks are over them all."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation, self.design = calculation, calculation.design
        self.drawn, self.case = most_stressed_case(self.design)
        self.steps: Steps = Steps(self.drawn) if self.case else calculation
        self.lines, self.view = supported_lines(self.drawn), View(self.drawn, shaft_lines(self.drawn))
        calculation.beside = [self.steps] if self.case else []
        self.waiting = [one for one in calculation.worth_working() if not is_with_weight(one)]
        for steps in (self.steps, calculation):
            statics.take_sums_as_known(steps, "x")

    def all(self) -> list[Chapter]:
        order: list[tuple[str, Callable[[], Content]]] = [
            ("Loads and reactions", self._reactions),
            ("Moments", self._moments),
            ("Sections", self._sections),
            ("Deflections", self._deflections),
            ("Keys", self._keys),
            ("Bearings", self._bearings),
            ("With weight", self._with_weight),
            ("Other checks and results", self._others),
        ]
        found: list[Chapter] = []
        for heading, write in order:
            self.calculation.chapter = heading
            found.append((heading, joined(write())))
        return found

    def _each_line(self, write: Callable[[Steps, Line], Content]) -> Content:
        several = len(self.lines) > 1
        written = [(line, joined(write(self.steps, line))) for line in self.lines]
        return [[tag("h3", f"Line {line.name}") if several else "", body] for line, body in written if body]

    def _reactions(self) -> Content:
        case = f"The loads, moments, stresses and deflections are those {self.case}, where the stress is highest."
        return [
            tag("p", case, " Each check holds for every load case.") if self.case else "",
            statics.loads(self.steps, self.lines),
            picture(free_body_rows(self.view), "The shaft as a free body, in each plane"),
            self._each_line(statics.reactions),
        ]

    def _moments(self) -> Content:
        diagrams = along.diagram_rows(self.view, ("torque", "shear force", "bending moment"))
        return [self._each_line(moments), picture(diagrams, "The torque, the shear force and the moment")]

    def _sections(self) -> Content:
        notched, din743 = strength.sections(self.steps), factor_tables(self.design)
        damaged = [self._subject(one) for one in self._of(topics.DAMAGE)]
        places = [(case.results[0].owner, case.results[0].point) for case in notched.cases]
        first = next((places.index(at) for key in damaged if (at := (key.owner, key.point)) in places), None)
        worst = self._worst(notched, 0) if first is None else first, self._worst(notched, -1)
        parts: list[Content] = [din743 or notched.table(["At", "Notch"], worst[:1])]
        if notched.cases:
            fatigued, yielding = (notched.cases[index] for index in worst)
            how = "the worst in fatigue" if first is None else "the most damaged"
            again = "It is the worst in yield too" if fatigued is yielding and not damaged else ""
            parts += [
                strength.about_sections(self.drawn, is_finite=bool(damaged)),
                notched.worked(worst[0], fatigued.results[:1], f"Of these, {how} is {fatigued.name}"),
                [self._checks(topics.FATIGUE, at_stations=True), self._damage(damaged)],
                notched.worked(
                    worst[1], yielding.results[-1:], again or f"Of these, the worst in yield is {yielding.name}"
                ),
                [self._checks(topics.FIRST_CYCLE, at_stations=True), "" if din743 else notched.rest()],
            ]
        return [parts, self._checks(topics.DAMAGE), self._lengths()]

    def _damage(self, totals: Sequence[Key]) -> Content:
        if not self.design.study.service:
            return ""
        parts: list[Content] = [tag("h3", "Damage"), service_tables(self.design)]
        for total in totals[:1]:
            blocks.carry_over(self.steps, self.calculation)
            repeated = blocks.damage_by_block(self.calculation, total)
            if shares := [self.design.value(case.results[0]) for case in repeated.cases]:
                parts += [repeated.table(["Block"], only=("M", "T", "σ_b", "σ_x", "τ_m", "τ_a"))]
                parts += [repeated.worked(shares.index(max(shares))), repeated.rest()]
        return [parts, self._checks(topics.DAMAGE)]

    def _lengths(self) -> Content:
        plain = strength.lengths(self.steps, self.lines)
        shafts = [shaft for line in self.lines for shaft in line.shafts]
        stresses = [self.drawn.value(case.results[0]) for case in plain.cases]
        twists = [abs(self.drawn.get(shaft.twist, 0)) for shaft in shafts]
        worst, twisted = stresses.index(max(stresses)), twists.index(max(twists))
        forms = {(one.section.shape, one.section.tapered, self.drawn.get(one.bore, 0) > 0) for one in shafts}
        is_weakened = any("τ_full" in row or "σ′_full" in row for row in plain.rows)  # by a hole or a spline
        return [
            [tag("h3", "Each length, with no notch factor"), plain.table(["Length"], [worst])],
            strength.about_lengths(self.drawn, self.lines),
            [plain.worked(worst, plain.cases[worst].results[:2]), self._checks(topics.NOMINAL)],
            self._checks((*topics.FATIGUE, *topics.FIRST_CYCLE)),
            plain.worked(twisted, [shafts[twisted].twist], "" if twisted == worst else None) if max(twists) else "",
            [plain.rest(may_differ=len(forms) > 1 or is_weakened), strength.mass(self.calculation)],
        ]

    def _worst(self, repeated: Repeated, result: int) -> int:
        factors = [strength.factor(self.drawn, case.results[result]) for case in repeated.cases]
        return factors.index(min(factors)) if factors else 0

    def _deflections(self) -> Content:
        tables = joined(self._each_line(stiffness.deflections))
        rows = along.diagram_rows(self.view, ("lateral deflection",))
        parts = [tables, picture(rows, "The deflection") if tables else "", self._checks(topics.BENDING)]
        statics.take_sums_as_known(self.calculation, "ψ")
        is_near = any(one.use[self.design.row] > _NEAR for one in self._of(topics.WHIRL))
        by_hand = self._each_line(lambda steps, line: whirl.by_rayleigh(steps.design, line)) if is_near else ""
        return [parts, self._checks(topics.TORSION), self._checks(topics.WHIRL), by_hand]

    def _keys(self) -> Content:
        return self._elements(elements.keys(self.steps), ["Key at"], topics.KEYS, elements.OF_KEYS)

    def _bearings(self) -> Content:
        blocks.carry_over(self.steps, self.calculation)
        in_blocks = elements.bearings_by_block(self.calculation, self.lines).table(
            ["At", "Block"], only=elements.IN_BLOCKS
        )
        repeated = elements.bearings(self.calculation, self.lines)
        return [in_blocks, self._elements(repeated, ["At", "Bearing"], topics.BEARINGS)]

    def _elements(
        self, repeated: Repeated, heads: Sequence[str], words: Sequence[str], only: Sequence[str] = ()
    ) -> Content:
        """The one that is nearest to a limit is worked."""
        own = sorted(self._of(words), key=lambda one: -one.use[self.design.row])
        owners = [key.owner for one in own if (key := self._subject(one))]
        ranked = [at for owner in owners for at, case in enumerate(repeated.cases) if owner in case.owners]
        if not repeated.cases:
            return self._checks(words)
        table = repeated.table(heads, only=only) if len(repeated.cases) > 1 else ""
        parts = [table, repeated.worked(next(iter(ranked), 0)), repeated.rest()]
        return [parts, self._checks(words)]

    def _with_weight(self) -> Content:
        return weight.chapter(self.calculation, list(filter(is_with_weight, self.calculation.worth_working())))

    def _others(self) -> Content:
        charts = picture(vibration.vibration_rows(self.drawn), "The torsional vibration")
        return [charts, self._checks(None), self.calculation.results(beside_tables=True)]

    def _of(self, words: Sequence[str] | None) -> list[Verdict]:
        return [one for one in self.waiting if words is None or topics.word_of(one) in words]

    def _subject(self, verdict: Verdict) -> Key:
        return worst_of(self.design, verdict.check.key)

    def _checks(self, words: Sequence[str] | None, at_stations: bool = False) -> Html:
        """`at_stations` leaves for later those whose worst point lies between two."""
        stations = self.design.study.driveline.stations
        own = [one for one in self._of(words) if not at_stations or self._subject(one).owner in stations]
        self.waiting = [one for one in self.waiting if not any(one is done for done in own)]
        blocks.carry_over(self.steps, self.calculation)
        written = joined([self.calculation.check(one, self._subject(one)) for one in own])
        blocks.carry_over(self.steps, self.calculation)
        return written
