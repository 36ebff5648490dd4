"""One reading of a study: its tables into a graph, with its places in one order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from shaftopt.graph import Key
from shaftopt.graph.model import ROW
from shaftopt.inputs import InputError, quoted
from shaftopt.search.problem import meets
from shaftopt.study.defaults import add_guards, default_goal
from shaftopt.study.driveline import MESH_KEYS, Driveline
from shaftopt.study.driveline.stations import SUPPORTS
from shaftopt.study.language import Draft, Table
from shaftopt.study.language.cautions import read_caution_modes
from shaftopt.study.language.goals import Goal, read_goals
from shaftopt.study.language.limits import add_limits
from shaftopt.study.language.sweeps import lay_out_sweeps, with_sweeps_numbered
from shaftopt.study.language.title_fields import TitleFields, read_title_fields
from shaftopt.study.language.variables import add_variables
from shaftopt.study.language.zeros import add_shifts
from shaftopt.study.loads.load import ROTATING_LOAD_KEYS, Load
from shaftopt.study.loads.running import running_speeds
from shaftopt.study.loads.sources import LOAD_KEYS, read_loads
from shaftopt.study.parts import Materials, Part
from shaftopt.study.parts.bands import add_bands
from shaftopt.study.parts.breaking import add_breaking_torques
from shaftopt.study.parts.fasteners import Fasteners
from shaftopt.study.parts.members import MEMBERS, read_members
from shaftopt.study.parts.springs import Spring
from shaftopt.study.places.cutting import Places
from shaftopt.study.places.orders import Order
from shaftopt.study.torsion.response import add_torsion
from shaftopt.study.totals import add_totals, note_what_is_skipped

if TYPE_CHECKING:
    from shaftopt.study.duty.service import Service
    from shaftopt.study.rotating.lines import Line

FORMAT = 1
UNIT_SYSTEMS = ("SI", "US")
LONE_PARTS: tuple[type[Part], ...] = (Spring, Fasteners)  # those outside the torsion network
_ROTATING_KEYS = (
    *(kind.key for kind in SUPPORTS),
    *("thrust_bearing", "self_weight", "shear_deformation", "fatigue", "damping_ratio", "duty", "disk", "notch"),
)
KEYS = (
    *("title", "units", "format", "cautions", "material", "materials", "heat_treated", "blank_diameter", "fixed"),
    *(*(kind.kind for kind in MEMBERS), "gear", "load"),
    *(*(kind.kind for kind in LONE_PARTS), *_ROTATING_KEYS, "variables", "outputs", "limits", "goal"),
    "document",
)


@dataclass
class Study:
    raw: Mapping[str, Any]
    title: str
    title_fields: TitleFields
    draft: Draft
    materials: Materials
    parts: list[Part]
    driveline: Driveline
    loads: list[Load]
    goals: list[Goal]
    lines: "list[Line]"  # the shaft lines that bend or carry thrust
    running: Mapping[str, Key]  # the highest speed of each station that has one
    order: Order  # of its places by distance
    orders: "Sequence[Study]" = ()  # where those can lie in several: the study in each
    service: "Service | None" = None  # its duty or its torque log


def read_top(draft: Draft, raw: Mapping[str, Any], units: str | None) -> Table:
    table = Table(draft, with_sweeps_numbered(raw), "", KEYS)
    if raw.get("format", FORMAT) != FORMAT:
        problem = f"this release reads study format {FORMAT}, not {quoted(raw['format'])}. Upgrade it."
        raise InputError("format", problem)
    if not isinstance(raw.get("title", ""), str):
        raise InputError("title", "put the title in quotes.")
    draft.units = unit_system(raw.get("units", "SI"))
    draft.units = unit_system(units or draft.units)
    draft.caution_modes = read_caution_modes(table)
    groups = [group for key in ("variables", "outputs") if isinstance(group := table.raw.get(key), Mapping)]
    draft.user_names = frozenset().union(*groups)
    return table


def read_study(draft: Draft, raw: Mapping[str, Any], units: str | None, order: Order) -> Study:
    table = read_top(draft, raw, units)
    title_fields = read_title_fields(table)
    materials = Materials(draft, table)
    members = read_members(table, materials)
    parts: list[Part] = list(members)
    parts += [kind(one, materials) for kind in LONE_PARTS for one in table.named(kind.kind, kind.fields)]
    if not parts and not materials.named and "outputs" not in table:
        raise InputError("shaft", "the study has no part. Add a [shaft], [plate], [spring] or [fasteners].")
    add_bands(table, parts)
    load_tables = table.named("load", LOAD_KEYS)
    places = Places(table, members, order)
    pieces = [*places.members, *parts[len(members) :]]
    driveline = Driveline(table, places, load_tables)
    loads = read_loads(load_tables, driveline, materials)
    lines: list[Line] = []
    running = running_speeds(driveline, loads)
    service = None
    if members and _rotates(table, driveline, loads):
        from shaftopt.study.duty.service import read_service
        from shaftopt.study.rotating.checks import add_rotating

        forest = add_torsion(driveline, loads, "fixed" in table)
        service = read_service(table, driveline, loads, running)
        running = service.running if service else running
        lines = add_rotating(table, driveline, loads, pieces, forest, running, materials, service)
    elif members:
        add_torsion(driveline, loads, "fixed" in table)
        if not loads and not any(gear.offset for gear in driveline.gears):
            draft.note("Warning: the study has no load, so every stress and twist is zero.")
        draft.note("Torsion is static and elastic. Bending, fatigue, notches and torsional vibration are not checked.")
    elif driveline.gears:
        raise InputError("gear", "gears need a shaft between them. Add a [shaft].")
    else:
        table.refuse(_ROTATING_KEYS, "is for a rotating shaft, and the study has none. Add a [shaft], or remove it.")
    for piece in pieces:
        piece.add_safety_factor()
    places.add_results(members)
    add_totals(draft, parts, loads)
    add_breaking_torques(table, parts)
    if service:
        service.scale_loads()

    add_variables(draft, table)
    add_limits(draft, table)
    add_guards(draft, parts)
    for step in draft.later:
        step()
    note_what_is_skipped(draft, parts)
    lay_out_sweeps(draft)
    add_shifts(draft)
    settle_requirements(draft)
    goals = read_goals(draft, table, lambda: Goal("", ROW, False) if draft.slips else default_goal(draft, parts))
    return Study(
        raw,
        raw.get("title", ""),
        title_fields,
        draft,
        materials,
        parts,
        driveline,
        loads,
        goals,
        lines,
        running,
        order,
        service=service,
    )


def _rotates(study: Table, driveline: Driveline, loads: list[Load]) -> bool:
    """Whether the study goes beyond static torsion."""
    return (
        not study.raw.keys().isdisjoint(_ROTATING_KEYS)
        or any(study.names(result) for result in ("von_mises_stress", "torsional_frequency"))
        or any(load.source in ("", "log") or not load.table.raw.keys().isdisjoint(ROTATING_LOAD_KEYS) for load in loads)
        or any(not gear.table.raw.keys().isdisjoint(MESH_KEYS) for gear in driveline.gears)
    )


def unit_system(name: object) -> str:
    if str(name).upper() not in UNIT_SYSTEMS:
        raise InputError("units", f'{quoted(name)} is not a system of units. Write "SI" or "US".')
    return str(name).upper()


def settle_requirements(draft: Draft) -> None:
    """Impossible geometry is an error where it is fixed; the rest is left for the search."""
    model = draft.model
    value = model.bind({})
    undecided = []
    for requirement in draft.requirements:
        if not model.is_fixed(requirement.key, requirement.bound):
            undecided.append(requirement)
        elif not requirement.regime and not meets(value(requirement.key), requirement.sense, value(requirement.bound)):
            draft.slips.append(InputError(requirement.place, requirement.problem))
    draft.requirements = undecided
