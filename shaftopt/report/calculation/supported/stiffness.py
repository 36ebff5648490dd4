"""The slope and the deflection at each station, with all that is needed to step from one to the next."""

import math

import numpy as np

from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, INCH, LENGTH, POUND_FORCE, Unit
from shaftopt.report.calculation.writing.figure_tables import Figures, column, figures_table, written
from shaftopt.report.calculation.writing.markup import Content, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving.explain.workings.symbols import cleared
from shaftopt.study.language.glossary import ROTATION
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.deflections import LATERAL_DEFLECTION, SLOPE, curve_keys
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.segments import SEGMENT

_RIGIDITY = {"SI": Unit("N·m²", 1), "US": Unit("lbf·in²", POUND_FORCE * INCH**2)}
_MILLIRADIAN = Unit("mrad", 1e-3)


def deflections(steps: Steps, line: Line) -> Content:
    design, model, units = steps.design, steps.design.model, steps.units
    if not line.planes or not all(map(model.has, line.of_shafts(Member.youngs_modulus))):
        return ""

    def at_stations(keys: list[str]) -> list[float]:
        steps.workings.take_as_known(filter(model.has, keys))
        return [cleared(design.value(key), model.nodes[key].kind) if model.has(key) else math.nan for key in keys]

    segments = [design.item(key) for key in line.of_shafts(SEGMENT)]
    rigidities = [math.nan if one.is_tapered else float(np.ravel(one.rigidities())[0]) for one in segments]
    in_shear = [float(np.ravel(one.shear_rigidities())[0]) if line.shears else 0.0 for one in segments]
    columns = [
        column("L", "", LENGTH, units, [*map(design.value, line.of_shafts(Member.length)), math.nan], True),
        Figures("EI", "", _RIGIDITY[units], [*rigidities, math.nan], is_kept=True),
        column("κGA", "rigidity in shear, with Cowper's κ", FORCE, units, [*in_shear, math.nan]),
    ]
    for y in line.planes:
        _, slope, deflection = (key.quantity for key in curve_keys(line.shafts[0], y))
        columns += [
            Figures(slope.symbol, "", _MILLIRADIAN, at_stations([*map(slope.of, line.stations)]), is_kept=True),
            column(deflection.symbol, "", LENGTH, units, at_stations([*map(deflection.of, line.stations)]), True),
        ]
    slopes, resultant = at_stations([*map(SLOPE.of, line.stations)]), " of both planes" * (len(line.planes) > 1)
    columns += [
        Figures(SLOPE.symbol, f"slope{resultant}", _MILLIRADIAN, slopes, is_kept=True),
        column(SLOPE.symbol, "", ANGLE, units, slopes, True),
        column("v", f"deflection{resultant}", LENGTH, units, at_stations([*map(LATERAL_DEFLECTION.of, line.stations)])),
        column(
            "v_max",
            "the largest up to the next station",
            LENGTH,
            units,
            [*at_stations([*line.of_shafts(LATERAL_DEFLECTION)]), math.nan],
        ),
        column(
            ROTATION.symbol,
            "rotation, a sum of twists (ψ where it counts from the first station)",
            ANGLE,
            units,
            at_stations([*map(ROTATION.of, line.stations)]),
        ),
    ]
    return [_rule(line), figures_table(["Station"], [[at] for at in line.stations], columns)]


def _rule(line: Line) -> Content:
    """`Span.flexure`, in words; a test steps along the printed table by it."""
    slope, deflection, first, second = map(written, (SLOPE.symbol, "v", "M_1", "M_2"))
    length, rigidity, w = map(written, ("L", "EI", "w"))
    spread = any(map(line.is_loaded_along, line.shafts))

    def over(above: Content, times: int) -> Content:
        return tag("span.fraction", tag("span", above), tag("span", f"{times} ", rigidity))

    turn = ["Δ", slope, " = ", over(["(", first, " + ", second, ") ", length], 2)]
    rise = [
        "Δ",
        deflection,
        " = ",
        slope,
        " ",
        length,
        " + ",
        over(["(2 ", first, " + ", second, ") ", length, "²"], 6),
    ]
    turn += [" − ", over([w, " ", length, "³"], 12)] if spread else []
    rise += [" − ", over([w, " ", length, "⁴"], 24)] if spread else []
    rise += [" − (", second, " − ", first, ") / ", written("κGA")] if line.shears else []
    held = "zero at the bearings" if not line.restraints else "that of each support, −R / k, and a clamp's slope zero"
    held += "; a support that yields in tilt turns by its couple over its stiffness" * any(
        not line.supports[at].clamped for at in line.tilt_held
    )
    round_ones = all(shaft.section.shape == "round" for shaft in line.shafts)
    second_moment = [written("I"), " = π (", written("D"), "⁴ − ", written("d"), "⁴) / 64"]
    return [
        tag(
            "p",
            ["From ", rigidity, " ", deflection, "″ = ", written("M"), ", with ", second_moment],
            "" if round_ones else " for a round section and the least of any other",
            [". Over a length whose end moments are ", first, " and ", second, ", each plane changes by"],
        ),
        tag("p.rule.maths", tag("span", turn), tag("span", rise)),
        tag(
            "p",
            f"The values at {line.stations[0]} are those that make the deflection {held}.",
            " A taper is integrated numerically." * any(shaft.section.tapered for shaft in line.shafts),
        ),
    ]
