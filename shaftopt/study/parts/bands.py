"""The size band that sets a part's strength. Steps that are turned from one bar take the band of that bar."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from shaftopt.graph import Array, Key, Quantity
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.search.problem import Discrete
from shaftopt.study.language import Table
from shaftopt.study.language.couplings import Blank
from shaftopt.study.language.draft import Requirement
from shaftopt.study.language.values import typed_text
from shaftopt.study.parts.materials import Option, follows_din743
from shaftopt.study.parts.member import Member
from shaftopt.study.parts.part import Part
from shaftopt.study.parts.properties import ANY_SIZE, EDGE, bands_of, keep_within_bands, padded

BLANK_DIAMETER = Quantity("blank_diameter", LENGTH, "d_eff", "Diameter at heat treatment")
_Part = TypeVar("_Part", bound=Part)
_TREATMENTS = ("before turning", "after turning")


class SizedBlank(Blank):
    """A bar whose strength follows its diameter with no bands: `band` is that diameter, and acts only above `least`."""


def add_bands(study: Table, parts: Sequence[Part]) -> None:
    draft, banded, from_blanks = study.draft, [part for part in parts if part.ruling_size], is_turned_last(study)
    turned = _read_blank(study, parts) if BLANK_DIAMETER.word in study else []
    for group in blanks([part for part in banded if part in turned]):
        _add_band(group, [BLANK_DIAMETER.of()])
    banded = [part for part in banded if part not in turned]
    groups = blanks(banded)
    for group in groups if from_blanks else ([part] for part in banded):
        _add_band(group, [part.ruling_size for part in group if part.ruling_size])
    if banded:
        draft.note("Catalog strength is that of the part's size band; a tube counts as twice its wall.")
    for names in (listed([part.name for part in group]) for group in groups if len(group) > 1):
        if from_blanks:
            other = 'heat_treated = "after turning" gives each step its own'
            draft.note(f"{names} are turned from one bar, and take the strength band of the largest; {other}.")
        else:
            draft.note(f"{names} are heat treated after turning, so each takes the strength band of its own size.")


def is_turned_last(study: Table) -> bool:
    """Whether the steps are turned from a bar that has had its heat treatment."""
    return study.option("heat_treated", _TREATMENTS, _TREATMENTS[0], stands_alone=True) == _TREATMENTS[0]


def _read_blank(study: Table, parts: Sequence[Part]) -> list[Part]:
    """Gives the parts that are turned from it."""
    draft, word = study.draft, BLANK_DIAMETER.word
    shafts = [part for part in parts if isinstance(part, Member) and part.section.shape == "round"]
    if not is_turned_last(study):
        study.refuse([word], 'is the size at heat treatment, so it cannot go with "after turning". Keep one.')
    if not follows_din743(study) and not any(shaft.material and any(bands_of(shaft.material)) for shaft in shafts):
        study.refuse([word], 'has an effect only on a round shaft of a catalog grade, or with fatigue = "din743".')
    blank = study.value(BLANK_DIAMETER)
    for shaft in shafts:
        assert shaft.envelope
        draft.require(
            shaft.envelope, "max", blank, word, f"{shaft.whole.name} is thicker than its blank. Enlarge that."
        )
        if shaft.material:
            keep_within_bands(shaft, shaft.material, blank, word)
    draft.note("Every round shaft is cut from a solid bar of the blank_diameter, and has the strength of that size.")
    return list(shafts)


def blanks(parts: Sequence[_Part], with_tubes: bool = False) -> list[list[_Part]]:
    """Solid shafts of one material that are joined end to end, and every other part alone."""
    groups: list[list[_Part]] = []
    for part in parts:
        joined = [group for group in groups if any(_are_one_piece(part, other, with_tubes) for other in group)]
        groups = [group for group in groups if group not in joined]
        groups.append([*(other for group in joined for other in group), part])
    return groups


def _are_one_piece(one: Part, other: Part, with_tubes: bool) -> bool:
    if not isinstance(one, Member) or not isinstance(other, Member) or not one.material or not other.material:
        return False
    solid = all(shaft.kind == "shaft" and (with_tubes or not shaft.section.bore) for shaft in (one, other))
    if not solid or len({one.start, one.end, other.start, other.end}) != 3:
        return False
    options = [list(map(_identity, own.options)) for own in (one.material, other.material)]
    return one.material.index == other.material.index and options[0] == options[1]


def _identity(option: Option) -> object:
    return option.grade.name if option.grade else option.table and typed_text(option.table.raw)


def _add_band(group: Sequence[Part], sizes: list[Key]) -> None:
    first = group[0]
    draft, model, material = first.draft, first.model, first.material
    assert material is not None
    bands = bands_of(material)
    edges = padded([[band.up_to for band in one[:-1]] for one in bands], np.inf)
    size = sizes[0] if len(sizes) == 1 else model.largest(first.working("blank", LENGTH), sizes)

    def natural(index: Array, size: Array) -> Array:
        return sum((size > edge[index] * (1 + EDGE)).astype(np.intp) for edge in edges.T)

    def add_end(word: str, ends: np.ndarray) -> Key:
        return model.add(first.working(word, LENGTH), lambda index, band: ends[index, band], material.index, first.band)

    regime = Discrete(model.add(first.band, natural, material.index, size), edges.shape[1] + 1, ordered=True)
    for part in group[1:]:
        model.alias(part.band, first.band)
    column = np.ones((len(bands), 1))
    low = add_end("band min", np.hstack([column / ANY_SIZE**2, np.minimum(edges * (1 + 2 * EDGE), ANY_SIZE)]))
    high = add_end("band max", np.hstack([np.minimum(edges, ANY_SIZE), column * ANY_SIZE]))
    draft.regimes.append(regime)
    draft.requirements.append(Requirement(size, "min", low, "", "", "", first.band))
    draft.requirements += [Requirement(own, "max", high, "", "", "", first.band) for own in sizes]
    if len(sizes) > 1:
        draft.blanks.append(Blank(first.band, sizes, low))
