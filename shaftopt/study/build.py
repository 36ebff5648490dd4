"""Plain data into a Study: checked, and ready to evaluate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import prod
from typing import TYPE_CHECKING, Any

from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.files import Files
from shaftopt.inputs.limits import MAX_STUDY_DEPTH, MAX_SWEEP_ROWS
from shaftopt.search.problem import meets
from shaftopt.study import fasteners, springs
from shaftopt.study.draft import Draft
from shaftopt.study.goals import Aim, read_goals
from shaftopt.study.layout import MESH_KEYS, Layout
from shaftopt.study.limits import add_guards, add_limits
from shaftopt.study.loads import LOAD_KEYS, ROTATING_LOAD_KEYS, Load, read_loads
from shaftopt.study.materials import Materials
from shaftopt.study.members import read_members
from shaftopt.study.parts import Part, add_safety_factor
from shaftopt.study.tables import Table
from shaftopt.study.torsion import add_torsion
from shaftopt.study.totals import add_totals, note_what_is_skipped
from shaftopt.study.variables import add_variables
from shaftopt.study.zeros import add_datums

if TYPE_CHECKING:
    from shaftopt.study.rotating.lines import Line

FORMAT = 1
UNIT_SYSTEMS = ("SI", "US")
_LONE_PARTS = {"spring": (springs.KEYS, springs.read_spring), "fasteners": (fasteners.KEYS, fasteners.read_fasteners)}
_ROTATING_KEYS = ("bearings", "thrust_bearing", "self_weight", "fatigue", "disk", "notch")
KEYS = (
    *("title", "units", "format", "material", "materials", "fixed", "shaft", "plate", "gear", "load"),
    *(*_LONE_PARTS, *_ROTATING_KEYS, "variables", "outputs", "limits", "goal"),
)


@dataclass
class Study:
    raw: Mapping[str, Any]
    title: str
    draft: Draft
    parts: list[Part]
    layout: Layout
    loads: list[Load]
    aims: list[Aim]
    lines: "list[Line]" = field(default_factory=list)  # the shaft lines that bend or carry thrust


def build_study(raw: Mapping[str, Any], files: Files, units: str | None = None, relaxed: bool = False) -> Study:
    draft = Draft(files, relaxed=relaxed)
    table = Table(draft, raw, "", KEYS)
    if raw.get("format", FORMAT) != FORMAT:
        raise InputError(
            "format", f"this release reads study format {FORMAT}, not {quoted(raw['format'])}. Upgrade it."
        )
    if not isinstance(raw.get("title", ""), str):
        raise InputError("title", "put the title in quotes.")
    draft.units = unit_system(raw.get("units", "SI"))
    draft.units = unit_system(units or draft.units)
    draft.sweep_order = {id(swept): order for order, swept in enumerate(_swept_tables(raw, 0))}

    materials = Materials(draft, table)
    members = read_members(table, materials)
    parts: list[Part] = list(members)
    parts += [read(one, materials) for key, (keys, read) in _LONE_PARTS.items() for one in table.named(key, keys)]
    if not parts and not materials.named and "outputs" not in table:
        raise InputError("shaft", "the study has no part. Add a [shaft], [plate], [spring] or [fasteners].")
    load_tables = table.named("load", LOAD_KEYS)
    layout = Layout(table, members, {one.label("at") for one in load_tables if "at" in one})
    loads = read_loads(load_tables, layout, materials)
    lines: list[Line] = []
    if members and _rotates(table, layout, loads):
        from shaftopt.study.rotating.checks import add_rotating

        lines = add_rotating(table, layout, loads, parts, add_torsion(layout, loads, "fixed" in table))
    elif members:
        add_torsion(layout, loads, "fixed" in table)
        if not loads and not any(gear.offset for gear in layout.gears):
            draft.note("Warning: the study has no load, so every stress and twist is zero.")
        draft.note("Torsion is static and elastic. Bending, fatigue, notches and vibration are not checked.")
    elif layout.gears:
        raise InputError("gear", "gears need a shaft between them. Add a [shaft].")
    else:
        table.refuse(_ROTATING_KEYS, "is for a rotating shaft, and the study has none. Add a [shaft], or remove it.")
    for part in parts:
        add_safety_factor(part)
    add_totals(draft, parts, loads)

    add_variables(draft, table)
    add_limits(draft, table)
    add_guards(draft, parts)
    for step in draft.later:
        step()
    note_what_is_skipped(draft, parts)
    _lay_out_sweeps(draft)
    add_datums(draft)
    _settle_requirements(draft)
    return Study(raw, raw.get("title", ""), draft, parts, layout, loads, read_goals(draft, table, parts), lines)


def _rotates(study: Table, layout: Layout, loads: list[Load]) -> bool:
    """Whether the study goes beyond static torsion."""
    return (
        not study.raw.keys().isdisjoint(_ROTATING_KEYS)
        or any(study.names(result) for result in ("von_mises_stress", "torsional_frequency"))
        or any(not load.source or not load.table.raw.keys().isdisjoint(ROTATING_LOAD_KEYS) for load in loads)
        or any(not gear.table.raw.keys().isdisjoint(MESH_KEYS) for gear in layout.gears)
    )


def unit_system(name: object) -> str:
    if str(name).upper() not in UNIT_SYSTEMS:
        raise InputError("units", f'{quoted(name)} is not a system of units. Write "SI" or "US".')
    return str(name).upper()


def _swept_tables(raw: object, depth: int) -> Iterator[Mapping[str, Any]]:
    if depth > MAX_STUDY_DEPTH:
        raise InputError("study", f"it is nested too deeply: the limit is {MAX_STUDY_DEPTH} levels.")
    if isinstance(raw, Mapping) and raw.get("sweep") is True:
        yield raw
    for inner in raw.values() if isinstance(raw, Mapping) else raw if isinstance(raw, list | tuple) else ():
        if isinstance(inner, Mapping | list | tuple):
            yield from _swept_tables(inner, depth + 1)


def _lay_out_sweeps(draft: Draft) -> None:
    """The sweep written last turns fastest."""
    rows = prod(sweep.size for sweep in draft.sweeps)
    if rows > MAX_SWEEP_ROWS:
        place = next(node.place for node in draft.model.nodes.values() if node.role == "swept")
        raise InputError(
            place, f"the sweep is too large: {rows:,} rows, and the limit is {MAX_SWEEP_ROWS:,}. Take fewer values."
        )
    for sweep in sorted(draft.sweeps, key=lambda sweep: sweep.order)[::-1]:
        sweep.stride = draft.cases
        draft.cases *= sweep.size


def _settle_requirements(draft: Draft) -> None:
    """Impossible geometry is an error where it is fixed; the rest is left for the search."""
    model = draft.model
    value = model.bind({})
    undecided = []
    for requirement in draft.requirements:
        if not model.is_fixed(requirement.key, requirement.bound):
            undecided.append(requirement)
        elif not requirement.regime and not meets(value(requirement.key), requirement.sense, value(requirement.bound)):
            raise InputError(requirement.place, requirement.problem)
    draft.requirements = undecided
