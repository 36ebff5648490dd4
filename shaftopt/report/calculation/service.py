"""A duty's blocks and a log's largest cycles, with the damage that each does at the worst point."""

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.writing.formulas import formula_table
from shaftopt.report.calculation.writing.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.figures import MISSING, amount
from shaftopt.solving import Design
from shaftopt.study.duty.service import Service

_MOST_CYCLES = 10
_KINDS = (kinds.NUMBER, *[kinds.STRESS] * 3, kinds.NUMBER, kinds.NUMBER)
_STEPS = {
    **{"count": "Cycles n", "alternating": "σ′a", "mean": "σ′m", "stress": "σar", "borne": "N"},
    **{"cycles": "Of the log's cycles", "turns": "Of the turns", "damage of starts": "Of starts", "share": "Damage"},
}


def service_tables(design: Design) -> Content:
    if not (service := design.study.service):
        return ""
    steps = _worst_point(design, service)
    return [
        _blocks(design, service),
        [_damage(design, service, steps), _cycles(design, service, steps)] if steps else "",
    ]


def _shown(design: Design, key: Key | None) -> str:
    if key is None or not design.model.has(key):
        return MISSING
    return amount(design.value(key), design.model.nodes[key].kind, design.answer.units)


def _blocks(design: Design, service: Service) -> Html:
    rows = []
    for block in service.blocks:
        scales = {name: _shown(design, key) for name, key in block.scales.items()}
        alike = len(set(scales.values())) == 1
        scale = next(iter(scales.values())) if alike else ", ".join(f"{name} {one}" for name, one in scales.items())
        keys = block.time, block.speed, block.cycles, *([block.starts] if service.starts else [])
        rows.append([block.name, *(_shown(design, key) for key in keys), scale])
    headers = ["Block", "Time", "Speed", "Turns", *(["Starts"] if service.starts else []), "Scale"]
    return table(headers, rows, range(1, len(headers)), "compact")


def _worst_point(design: Design, service: Service) -> dict[str, Key]:
    points = [steps for steps in service.points if design.model.has(steps["sum"])]
    return max(points, key=lambda steps: np.nan_to_num(design.value(steps["sum"])), default={})


def _named(total: Key) -> str:
    return f"the worst point ({total.owner.partition(':')[0]}, {total.point})"


def _cycles(design: Design, service: Service, steps: dict[str, Key]) -> Html:
    if not service.log or not len(service.log.counted.cycles.counts):
        return Html()
    counted, units, key, where = service.log.counted, design.answer.units, steps["classes"], _named(steps["sum"])
    if service.by_block:
        case = max(service.by_block.cases, key=lambda case: design.value(case.twins[steps["share"]]))
        key, where = case.twins[key], f"{where}, {case.label}"
    columns, rows = design.raw(key), []
    for index in range(min(len(counted.cycles.counts), _MOST_CYCLES)):
        bounds = counted.peak * counted.cycles.amplitudes[:, index], counted.peak * counted.cycles.means[:, index]
        torques = [" to ".join({amount(one, kinds.TORQUE, units): 0 for one in ends}) for ends in bounds]
        rows.append([*torques, *(amount(one[index], kind, units) for one, kind in zip(columns, _KINDS, strict=True))])
    if len(columns[0]) > _MOST_CYCLES:
        count, damage = (amount(columns[at][_MOST_CYCLES:].sum(), kinds.NUMBER, units) for at in (0, -1))
        rows.append(["All smaller", "", count, "", "", "", "", damage])
    said = f"The log's rainflow cycles, with its torques as logged, and their damage n / N at {where}."
    headers = [
        "Amplitude",
        "Mean",
        *(_STEPS[word] for word in ("count", "alternating", "mean", "stress", "borne", "share")),
    ]
    worked = [steps["alternating"], steps["mean"], steps["stress"], steps["largest borne"]]
    legend = formula_table(Steps(design), [[case.twins.get(one, one) if service.by_block else one] for one in worked])
    return joined(tag("p", said), table(headers, rows, range(len(headers)), "compact"), legend)


def _damage(design: Design, service: Service, steps: dict[str, Key]) -> Html:
    if not service.by_block:
        return Html()
    words = [word for word in _STEPS if word in steps]
    rows = [
        [block.name, *(_shown(design, case.twins.get(steps[word], steps[word])) for word in words)]
        for block, case in zip(service.blocks, service.by_block.cases, strict=True)
    ]
    rows.append(["Sum", *[""] * (len(words) - 1), _shown(design, steps["sum"])])
    of_what = " The stresses are those of the log's largest cycle." if service.log else ""
    said = f"The damage at {_named(steps['sum'])}, block by block.{of_what}"
    return joined(
        tag("p", said), table(["Block", *(_STEPS[word] for word in words)], rows, range(1, len(words) + 1), "compact")
    )
