"""Each shaft's steel group, and its strengths at the diameter at which it was heat treated."""

from collections.abc import Callable, Sequence

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS
from shaftopt.mechanics.fatigue.din743 import strengths
from shaftopt.mechanics.fatigue.din743.strengths import LARGEST_BLANK, STEEL_GROUPS
from shaftopt.study.language import Table
from shaftopt.study.parts import Member
from shaftopt.study.parts.bands import BLANK_DIAMETER, SizedBlank, blanks, is_turned_last
from shaftopt.study.parts.materials import REFERENCE_DIAMETER, ULTIMATE_STRENGTH, YIELD_STRENGTH, Material, Option
from shaftopt.study.parts.properties import EDGE
from shaftopt.study.rotating.fatigue.din743.groups import NO_GROUP, steel_group, why_not_covered
from shaftopt.study.rotating.fatigue.din743.ranges import RANGE

TENSILE = Working("tensile strength at size", STRESS, "R_m", "Tensile strength of the part")
YIELD = Working("yield strength at size", STRESS, "R_e", "Yield strength of the part")
HARD_LAYER = Working("hard layer", NUMBER)
_STRENGTHS = {ULTIMATE_STRENGTH: (TENSILE, "m", "tensile"), YIELD_STRENGTH: (YIELD, "e", "yield")}
_TREATED = Working("treated diameter", LENGTH, BLANK_DIAMETER.symbol, BLANK_DIAMETER.meaning)


def add_steels(study: Table, shafts: Sequence[Member]) -> None:
    draft, turned_last = study.draft, is_turned_last(study)
    for shaft in shafts:
        _check(shaft)
    # A catalog band goes by the ruling section. Any other strength goes by the outside diameter, of a tube too.
    banded = [one for one in shafts if all(_is_banded(o, word) for o in _material(one).options for word in _STRENGTHS)]
    stated = [shaft for shaft in shafts if shaft not in banded]
    if BLANK_DIAMETER.word in study:
        for shaft in shafts:
            _add_strengths(shaft, BLANK_DIAMETER.of())
    else:
        for group in (*blanks(banded), *blanks(stated, with_tubes=True)):
            # A grade that is picked keeps within its bands, so K1 is 1 and need not tie the steps together.
            together = turned_last and not (group[0] in banded and _material(group[0]).picked)
            for bar in [group] if together else ([shaft] for shaft in group):
                _add_bar(bar, [one.whole.section.size if one in banded else _outside(one) for one in bar])
    if banded:
        draft.note("A catalog strength allows for size already, so the size factor K1 acts only beyond its last band.")
    if stated and BLANK_DIAMETER.word not in study:
        size = "the largest of the steps that are turned from one bar" if turned_last else "each step's own"
        draft.note(f"The size factor K1 goes by the outside diameter: {size}. blank_diameter sets another.")


def _material(shaft: Member) -> Material:
    assert shaft.material
    return shaft.material


def _outside(shaft: Member) -> Key:
    assert shaft.whole.envelope
    return shaft.whole.envelope


def _is_banded(option: Option, strength: Quantity) -> bool:
    """Whether this strength is a catalog's, which allows for size. A list that names no size does not."""
    grade = option.grade
    if grade is None or strength.word in option.keys:
        return False
    return grade.built_in or len(grade.bands) > 1 or bool(np.isfinite(grade.bands[0].up_to))


def _check(shaft: Member) -> None:
    """A material that DIN 743 does not cover is an error where it is the only one, and is left out of a choice."""
    draft, material = shaft.draft, shaft.material
    if material is None:
        raise InputError(shaft.table.place, f"DIN 743 needs a steel, and {shaft.whole.name} has no material. Give one.")
    reasons = list(map(why_not_covered, material.options))
    if all(reasons):
        raise InputError(material.place, reasons[0])
    for option in material.options:
        if option.table and all(_is_banded(option, strength) for strength in _STRENGTHS):
            option.table.refuse([REFERENCE_DIAMETER.word], "has no effect, since a catalog grade has its size bands.")
    if barred := [option.name for option, reason in zip(material.options, reasons, strict=True) if reason]:
        draft.note(f"DIN 743 does not cover {listed(barred)}: it needs a steel with a steel_group and both strengths.")
        covered = np.array([float(not reason) for reason in reasons])
        key = shaft.model.add(shaft.working("covered", NUMBER), covered.__getitem__, material.index)
        draft.require(key, "min", 1, material.place, "DIN 743 does not cover this material.", shaft.material_name)


def _add_bar(bar: Sequence[Member], sizes: Sequence[Key]) -> None:
    first, sizes = bar[0], list(dict.fromkeys(sizes))
    diameter = first.model.largest(_TREATED.of(first), sizes)
    references = [key for shaft in bar for key in _add_strengths(shaft, diameter)]
    if len(sizes) > 1:
        least = first.model.smallest(first.working("least reference", LENGTH), references)
        first.draft.blanks.append(SizedBlank(diameter, sizes, least))


def _add_strengths(shaft: Member, diameter: Key) -> list[Key]:
    """Gives the sizes up to which they are the material's own."""
    draft, model, material = shaft.draft, shaft.model, _material(shaft)
    names = [steel_group(option) for option in material.options]
    groups = [STEEL_GROUPS.get(name, STEEL_GROUPS["structural"]) for name in names]  # `_check` bars the rest
    hard = np.array([group.hard_layer for group in groups])
    model.add(HARD_LAYER.of(shaft), hard.__getitem__, material.index)
    text = "A nitriding or case-hardening steel earns no credit for its hard layer, and none for plastic support. "
    draft.remark(lambda hard: hard > 0, HARD_LAYER.of(shaft), text=f"{text}Cracking of that layer is not checked.")
    _remark_on_groups(shaft, names)
    references = []
    for strength, laws in zip(_STRENGTHS, zip(*(group[:2] for group in groups), strict=True), strict=True):
        result, letter, word = _STRENGTHS[strength]
        references.append(reference := _add_reference(shaft, strength))
        factor = shaft.working(f"{word} size factor", NUMBER, f"K_1,{letter}", f"Size factor of the {word} strength")
        model.add(factor, _size_factor(np.transpose(laws)), diameter, reference, material.index)
        model.add(result.of(shaft), lambda factor, strength: factor * strength, factor, strength.of(shaft))
    name, own = shaft.whole.name, BLANK_DIAMETER.of() if diameter == BLANK_DIAMETER.of() else _outside(shaft)
    problem = f"DIN 743 holds for blanks of up to 500 mm, and that of {name} is larger. Take another criterion."
    draft.require(own, "max", LARGEST_BLANK, shaft.table.place, problem, RANGE)
    known = model.add(shaft.working("known strength", STRESS), np.nan_to_num, shaft.ultimate_strength)
    problem = "DIN 743 holds for an ultimate_strength of up to 2000 MPa. Take another criterion."
    draft.require(known, "max", strengths.GREATEST_STRENGTH, material.place, problem, RANGE)
    return references


def _size_factor(laws: np.ndarray) -> Callable[..., Array]:
    def size_factor(diameter: Array, reference: Array, index: Array) -> Array:
        return strengths.relative_size_factor(diameter, reference, *laws[:, index])

    return size_factor


def _add_reference(shaft: Member, strength: Quantity) -> Key:
    draft, model, material = shaft.draft, shaft.model, _material(shaft)
    sizes, given = np.full(len(material.options), strengths.REFERENCE_DIAMETER), {}
    for number, option in enumerate(material.options):
        if option.grade and _is_banded(option, strength):
            sizes[number] = min(option.grade.bands[-1].up_to * (1 + EDGE), LARGEST_BLANK)
        elif option.table and REFERENCE_DIAMETER.word in option.table:
            key = REFERENCE_DIAMETER.of(option.table)
            given[number] = key if key in model else option.table.value(key)
        elif steel_group(option) != NO_GROUP:
            draft.note("A strength with no reference_diameter is that of a 16 mm bar, and falls with size by K1.")

    def reference(index: Array, *stated: Array) -> Array:
        """The end of the grade's last size band; or the reference_diameter, which is 16 mm unless it is given."""
        size = sizes[index]
        for number, other in zip(given, stated, strict=True):
            size = np.where(index == number, other, size)
        return size

    _, letter, word = _STRENGTHS[strength]
    key = shaft.working(f"{word} reference", LENGTH, f"d_B,{letter}", f"Size for which the {word} strength holds")
    return model.add(key, reference, material.index, *given.values())


def _remark_on_groups(shaft: Member, names: Sequence[str]) -> None:
    material = _material(shaft)
    assumed = {
        option.name: name
        for option, name in zip(material.options, names, strict=True)
        if name != NO_GROUP and not (option.table and "steel_group" in option.table)
    }
    shaft.draft.remark(
        lambda grade: np.isin(grade, list(assumed)),
        shaft.material_name,
        text=lambda grade: f'By its family, {grade} takes steel_group = "{assumed[grade]}".',
    )
