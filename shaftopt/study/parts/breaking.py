"""The torque that breaks a round shaft or a fastener group, for a fuse or a shear pin. Found only where it is named."""

import re
from collections.abc import Iterator, Mapping, Sequence

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import TORQUE, VOLUME
from shaftopt.mechanics.elements import fasteners
from shaftopt.mechanics.torsion import plastic
from shaftopt.study.language import Table
from shaftopt.study.parts.fasteners import Fasteners
from shaftopt.study.parts.member import Member
from shaftopt.study.parts.part import Part

BREAKING_TORQUE = Quantity("breaking_torque", TORQUE, "T_u", "Breaking torque")
PLASTIC_MODULUS = Working("plastic modulus", VOLUME, "Z_p", "Plastic modulus in torsion")
_WORD = BREAKING_TORQUE.word


def asks_for_breaking(study: Table) -> bool:
    """Whether a limit, a goal or a formula names it. A variable or an output of that name is the user's own."""
    pattern = rf"\.{_WORD}\b" if _is_taken(study) else rf"\b{_WORD}\b"
    texts = [text for key in ("limits", "goal", "outputs", "variables") for text in _texts(study.raw.get(key), "")]
    texts += [name for formula in study.draft.formulas.values() for name in formula.names()]
    return any(_WORD in text and re.search(pattern, text) for text in texts)


def _is_taken(study: Table) -> bool:
    groups = [study.raw.get(key) for key in ("variables", "outputs")]
    return any(isinstance(group, Mapping) and _WORD in group for group in groups)


def _texts(raw: object, prefix: str, depth: int = 0) -> Iterator[str]:
    """TOML reads an unquoted AB.twist as a table AB."""
    if isinstance(raw, str):
        yield raw
    elif isinstance(raw, Mapping) and depth < 4:
        for key, value in raw.items():
            yield f"{prefix}{key}"
            yield from _texts(value, ".", depth + 1)
    elif isinstance(raw, list | tuple):
        yield from (one for one in raw if isinstance(one, str))


def add_breaking_torques(study: Table, parts: Sequence[Part]) -> None:
    if not asks_for_breaking(study):
        return
    model, found = study.model, []
    for part in parts:
        key = BREAKING_TORQUE.of(part)
        if modulus := _plastic_modulus(part):
            model.add(key, plastic.breaking_torque, part.ultimate_strength, modulus)
            found.append(part)
        else:
            model.absent[key] = f"it is found for round shafts and fastener groups, and {part.name} is neither."
    _add_notes(study, found)
    if _is_taken(study):
        return
    if not found:
        model.absent[BREAKING_TORQUE.of()] = "it needs a round shaft or a fastener group."
    elif len(found) == len(parts) and _carry_one_torque(parts):
        model.smallest(BREAKING_TORQUE.of(), [BREAKING_TORQUE.of(part) for part in parts])
    else:
        model.absent[BREAKING_TORQUE.of()] = (
            "a whole study has one only where its parts are round shafts in a row, under one torque. Name the part "
            f'that is to break, as "{BREAKING_TORQUE.of(found[-1])}".'
        )


def _plastic_modulus(part: Part) -> Key | None:
    if isinstance(part, Fasteners):
        return part.model.add(PLASTIC_MODULUS.of(part), fasteners.plastic_modulus, part.diameter, part.add_radii())
    if not isinstance(part, Member) or part.section.shape != "round":
        return None
    model, sections = part.model, list(part.necks)
    if not sections and not part.section.tapered:
        return model.add(PLASTIC_MODULUS.of(part), plastic.round_plastic_modulus, part.diameter, part.bore)
    for end in (False, True)[: 1 + part.section.tapered]:
        where = " at the end" * end
        key = part.working(f"full plastic modulus{where}", VOLUME, "Z_p,full", f"Plastic modulus of the section{where}")
        sections.append(model.add(key, plastic.round_plastic_modulus, *part.ring(end)[:2]))
    return model.smallest(PLASTIC_MODULUS.of(part), sections)


def _carry_one_torque(parts: Sequence[Part]) -> bool:
    plain = [part for part in parts if isinstance(part, Member) and part.rates is None]
    if len(parts) == 1 or len(plain) < len(parts):
        return len(parts) == 1
    members = [piece for member in plain for piece in member.pieces]
    stations = {station for member in members for station in (member.start, member.end)}
    return len(stations) == len(members) + 1 and len({one.model.nodes[one.torque].inputs for one in members}) == 1


def _add_notes(study: Table, parts: Sequence[Part]) -> None:
    draft = study.draft
    draft.note(
        "breaking_torque is that of a ductile part in torsion alone, fully plastic at Sut / √3. A groove or a cross "
        "hole lowers it; a keyseat, a shoulder, bending and fatigue are left out. Real parts often break higher, so "
        "test a fuse, and leave what it protects a margin."
    )
    from_catalog = [
        part.name
        for part in parts
        if part.material and any(one.grade and "ultimate_strength" not in one.keys for one in part.material.options)
    ]
    if from_catalog:
        draft.note(
            f"Warning: the breaking_torque of {listed(from_catalog)} rests on a catalog strength. Those are minima, "
            "which is the unsafe side for a fuse: a real bar breaks higher. Give the ultimate_strength of the batch."
        )
    for part in parts:
        if isinstance(part, Member) and part.section.bore:
            text = f"Warning: {part.name} buckles before it reaches its breaking_torque. Thicken its wall."
            keys = part.buckling_torque, BREAKING_TORQUE.of(part)
            draft.remark(lambda buckles, breaks: buckles < breaks, *keys, text=text)
