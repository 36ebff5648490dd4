"""The editor's help. Tables, fields and units are those that a study is read with; `wording` has what they lack."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from shaftopt.graph import Quantity
from shaftopt.report.digest import TOTALS
from shaftopt.service.jobs import wording
from shaftopt.study.driveline.gears import Gear
from shaftopt.study.driveline.supports import Support
from shaftopt.study.duty.blocks import Block
from shaftopt.study.language import glossary
from shaftopt.study.language.title_fields import TitleFields
from shaftopt.study.loads.sources import LOAD_KEYS
from shaftopt.study.parts.materials import MATERIAL_KEYS
from shaftopt.study.parts.members import MEMBERS
from shaftopt.study.reading import KEYS, LONE_PARTS
from shaftopt.study.rotating import checks  # noqa: F401  # it brings in the quantities of every check
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.fatigue.analysis import FATIGUE_KEYS
from shaftopt.study.rotating.fatigue.notches.kinds import NOTCH_KEYS
from shaftopt.tasks.layout.mounts import LAYOUT_FIELDS, MOUNT_FIELDS

FIELDS: dict[str, Iterable[str]] = {
    **{kind.kind: kind.fields for kind in MEMBERS},
    **{kind.kind: kind.fields for kind in LONE_PARTS},
    "load": LOAD_KEYS,
    "gear": Gear.fields,
    "support": Support.fields,
    "disk": Disk.fields,
    "notch": NOTCH_KEYS,
    "fatigue": FATIGUE_KEYS,
    "duty": Block.fields,
    "materials": MATERIAL_KEYS,
    "document": TitleFields._fields,
    "layout": LAYOUT_FIELDS,
    "mount": [field for field in MOUNT_FIELDS if field != "at"],  # which is known only to be refused
}


def topics() -> list[dict[str, Any]]:
    results = [word for word in (*TOTALS, "slope", "bearing_force") if word in _quantities()]
    fields = {"": [key for key in KEYS if key not in wording.TABLES], "limits": results, **FIELDS}
    return [
        {
            "key": key,
            "heading": heading,
            "about": about,
            "fields": [{"name": form, "meaning": text} for form, text in wording.FORMS.get(key, {}).items()]
            + [_field(key, word) for word in dict.fromkeys(fields.get(key, ()))],
        }
        for key, (heading, about) in wording.TABLES.items()
    ]


def _field(table: str, word: str) -> dict[str, str]:
    entry = {"name": word, "meaning": wording.MEANINGS.get(f"{table}.{word}") or wording.MEANINGS.get(word, "")}
    if quantity := _quantities().get(word):
        kind = wording.KINDS.get(f"{table}.{word}", quantity.kind)
        entry |= {"meaning": entry["meaning"] or quantity.meaning, "SI": kind.metric.label, "US": kind.customary.label}
    return entry


@cache
def _quantities() -> dict[str, Quantity]:
    """By word. Each is declared beside the code that uses it, and the glossary's stands over another of its word."""
    modules = [module for name, module in sorted(sys.modules.items()) if name.startswith("shaftopt.study.")]
    return {one.word: one for module in (*modules, glossary) for one in _declared(vars(module).values())}


def _declared(values: Iterable[object], depth: int = 1) -> Iterator[Quantity]:
    for value in values:
        if type(value) is Quantity:
            yield value
        elif depth and isinstance(value, type | Mapping | tuple):
            inner = vars(value) if isinstance(value, type) else value
            yield from _declared(inner.values() if isinstance(inner, Mapping) else inner, depth - 1)
