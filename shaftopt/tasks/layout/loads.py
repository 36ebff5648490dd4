"""The tables of a study that stand for the mounts: loads, disks, supports and keyseats, as yet with no place."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from shaftopt.inputs import InputError, listed
from shaftopt.study.language.tables import tables_in
from shaftopt.study.language.values import is_question
from shaftopt.study.loads.load import OTHER_SOURCES, SPREAD_KEYS
from shaftopt.study.loads.sources import SOURCES
from shaftopt.tasks.layout.mounts import DISK_FIELDS, KEY_FIELDS, LOAD_FIELDS, SUPPORT_FIELDS, Layout, Mount

_WHEELS = ("gear", "pulley", "sprocket")
_SPEEDS = ("speed", "speed_range", "curve")
_ACROSS = ("force_y", "force_z", "moment_y", "moment_z", "bending_moment", *SPREAD_KEYS)
_V_BELT = 2  # the top of its range of pull factors


class Fitted(NamedTuple):
    """One table of the study."""

    kind: str
    mount: Mount
    fields: dict[str, Any]


class Carried(NamedTuple):
    tables: list[Fitted]
    top: dict[str, Any]  # fields of the whole study
    variables: dict[str, Any]  # open or swept values that several tables share

    def of_kind(self, kind: str) -> list[Fitted]:
        return [one for one in self.tables if one.kind == kind]

    def is_keyed(self, mount: Mount) -> bool:
        return any(one.mount is mount for one in self.of_kind("notch"))

    def shared(self, layout: Layout, field: str) -> dict[str, Any]:
        """A field of [layout] that goes into several tables."""
        raw = layout.table.raw.get(field)
        if isinstance(raw, Mapping) or is_question(raw):
            self.variables[field], raw = raw, f"={field}"
        return {} if raw is None else {field: raw}


def is_inch(keyseat: Fitted) -> bool:
    return "ansi" in str(keyseat.fields["standard"]).lower()


def read_carried(layout: Layout) -> Carried:
    carried = Carried([], {"fixed": _held(layout)}, {})
    for mount in layout.mounts:
        table, load = mount.table, _load(layout, mount, carried)
        carried.tables.extend(Fitted("load", mount, load) for _ in range(bool(load)))
        if disk := _disk(mount, "inertia" in load):
            carried.tables.append(Fitted("disk", mount, disk))
        if mount.is_bearing:
            table.refuse(tuple(key for key in SOURCES if key != "inertia"), "needs a hub: a bearing passes no torque.")
            rated = {} if mount.bearings.raw is None else {"bearing": mount.bearings.raw}
            rated |= carried.shared(layout, "reliability") if rated else {}
            carried.tables.append(Fitted("support", mount, rated | _given(mount, SUPPORT_FIELDS)))
        elif _has_torque(mount) or mount.kind == "coupling" or mount.name in carried.top["fixed"]:
            key = {
                "kind": "keyseat",
                "standard": "ANSI B17.1" if layout.sizes.inch else "DIN 6885",
                "full_length": True,
            }
            key |= carried.shared(layout, "key_yield_strength") | _given(mount, KEY_FIELDS)
            carried.tables.append(Fitted("notch", mount, key))
        elif load or disk:
            table.refuse(KEY_FIELDS, f"is for a key, and no torque enters at {mount.name}. Remove it.")
            layout.draft.note(f"No torque enters at {mount.name}, so it has no key, and its seat counts as plain.")
        else:
            needs = "its power or torque" if mount.kind in _WHEELS else "its mass, or its outside_diameter"
            raise InputError(table.place, f"{mount.name} puts nothing on the shaft. Give {needs}.")
    _add_speed(layout, carried)
    if not carried.of_kind("notch"):
        layout.table.refuse(["key_yield_strength"], "is for keys, and no mount has one. Remove it.")
    if "self_weight" in layout.table:
        layout.top.refuse(["self_weight"], "is under [layout] too. Keep one.")
        carried.top["self_weight"] = layout.table.flag("self_weight", False)
    return carried


def _given(mount: Mount, fields: tuple[str, ...]) -> dict[str, Any]:
    return {key: raw for key, raw in mount.table.raw.items() if key in fields}


def _has_torque(mount: Mount) -> bool:
    return any(key in SOURCES or key in ("alternating_torque", "orders") for key in _load_fields(mount))


def _load_fields(mount: Mount) -> dict[str, Any]:
    """An inertia is that of a disk, unless it is run up or stopped."""
    is_load = "run_up_time" in mount.table or "sudden_stop" in mount.table
    return {key: raw for key, raw in _given(mount, LOAD_FIELDS).items() if key != "inertia" or is_load}


def _held(layout: Layout) -> list[str]:
    """A coupling with no torque of its own takes whatever the others leave."""
    if "fixed" in layout.top:
        return layout.top.labels("fixed") if layout.top.raw["fixed"] else []
    idle = [one for one in layout.mounts if one.kind == "coupling" and SOURCES.keys().isdisjoint(_load_fields(one))]
    if len(idle) > 1:
        problem = f"{listed([one.name for one in idle])} have no torque, and only one coupling can take the rest."
        raise InputError(idle[0].table.place, f"{problem} Give {idle[0].name} its power or torque.")
    for one in idle:
        layout.draft.note(f"{one.name} has no power or torque of its own, so it takes what the other mounts leave.")
    return [one.name for one in idle]


def _load(layout: Layout, mount: Mount, carried: Carried) -> dict[str, Any]:
    load, table, name = _load_fields(mount), mount.table, mount.name
    if mount.kind in _WHEELS and (_has_torque(mount) or "pitch_diameter" in load):
        if not _has_torque(mount):
            raise InputError(table.place, f"{name} has no power or torque. Give it one; a take-off is negative.")
        if "pitch_diameter" in load:
            load |= _wheel_defaults(layout, mount)
        elif load.keys().isdisjoint((*_ACROSS, "arm")):
            problem = f"the force of {name} follows from its size. Give its pitch_diameter, or its force_y and force_z."
            raise InputError(table.at("pitch_diameter"), problem)
    if not load.keys().isdisjoint((*SPREAD_KEYS, "per_length")):
        load["on"] = mount.seat
    if any(key in SOURCES or key in OTHER_SOURCES[:-2] for key in load):
        load = load | carried.shared(layout, "service_factor") | load
    return load


def _wheel_defaults(layout: Layout, mount: Mount) -> dict[str, Any]:
    table, note, name, defaults = mount.table, layout.draft.note, mount.name, dict[str, Any]()
    if mount.kind != "gear" or "wheel" in table:
        if table.option("wheel", _WHEELS, mount.kind) != mount.kind:
            raise InputError(table.at("wheel"), f"{name} is a {mount.kind}, as its kind says. Remove wheel.")
        defaults["wheel"] = mount.kind
    else:
        table.refuse(("tension_ratio", "wrap_angle", "pull_factor"), f"is for a pulley, and {name} is a gear.")
    if "direction" not in table:
        defaults["direction"] = "0 deg"
        note(
            f"Warning: {name} has no direction, so its mate is taken to lie along +y. Where other forces bend the "
            "shaft too, the design rests on that: give the direction."
        )
    if mount.kind == "pulley" and table.raw.keys().isdisjoint(("tension_ratio", "pull_factor")):
        table.refuse(["wrap_angle"], "needs the belt's tension_ratio. Give that too.")
        defaults["pull_factor"] = _V_BELT
        note(
            f"Warning: {name} has no tension_ratio or pull_factor, so it is taken to have V-belts that pull with "
            f"{_V_BELT} times the tangential force. A flat belt pulls with up to 4 times."
        )
    return defaults


def _disk(mount: Mount, runs_up: bool) -> dict[str, Any]:
    disk = {key: raw for key, raw in _given(mount, DISK_FIELDS).items() if key != "inertia" or not runs_up}
    if "outside_diameter" in disk:
        if "thickness" not in disk and "width" not in mount.table:
            raise InputError(mount.table.at("thickness"), f"the mass of {mount.name} needs its thickness. Give it.")
        size = {"diameter": disk.pop("outside_diameter"), "thickness": mount.table.raw.get("width")}
        return {"name": f"{mount.name}_disk"} | size | disk  # the mount's own diameter is that of its seat
    mount.table.refuse(("thickness", "bore", "material"), "goes with outside_diameter, for the size of a disk.")
    return disk


def _add_speed(layout: Layout, carried: Carried) -> None:
    """The shaft's speed goes on a load that turns with it, or else is a load of its own."""
    loads = carried.of_kind("load")
    if "speed" in layout.table:
        direct = [one for one in loads if one.fields.keys().isdisjoint((*_SPEEDS, "gear_ratio"))]
        if direct:
            direct[0].fields["speed"] = layout.table.raw["speed"]
        else:
            free = next((one for one in layout.mounts if all(load.mount is not one for load in loads)), None)
            fields = {"speed": layout.table.raw["speed"]} | ({} if free else {"name": "shaft_speed"})
            carried.tables.append(Fitted("load", free or layout.mounts[0], fields))
    elif all("speed" not in one.fields for one in loads) and (needy := [x for x in loads if "power" in x.fields]):
        problem = (
            f'the power of {needy[0].mount.name} needs the speed of the shaft. Add speed = "… rpm" under [layout].'
        )
        raise InputError(layout.table.at("speed"), problem)


def has_speed(layout: Layout, carried: Carried) -> bool:
    in_duty = any("speed" in block for block in tables_in(layout.top.raw, "duty"))
    return in_duty or any(key in one.fields for one in carried.of_kind("load") for key in _SPEEDS)
