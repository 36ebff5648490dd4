"""The pieces into which places cut a shaft. Each is a member, and the shaft takes the worst of their results."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from shaftopt.graph import Array, Key, Term, Working
from shaftopt.inputs.quantities.kinds import ANGLE, LENGTH, NUMBER, TEXT
from shaftopt.study.language import glossary
from shaftopt.study.parts import Member
from shaftopt.study.parts.member import at_fraction
from shaftopt.study.parts.members import add_stiffness
from shaftopt.study.parts.round_section import add_taper_figures
from shaftopt.study.places.survey import SAME

_OF_THE_WHOLE = (Member.volume, Member.mass, Member.cost)
_SIGNED = ("torque", "axial_force")
_GOES_WITH = {"worst_speed": "vibratory_torque"}  # a result, and the one whose worst piece it is taken from


def cut(shaft: Member, stations: Sequence[str], positions: Sequence[Key]) -> None:
    """Gives the shaft its `pieces`. Both lists run from its start to its end."""
    model = shaft.model
    keys = [node.key for node in model.nodes.values() if node.key.owner == shaft.name]
    absent = {key: why for key, why in model.absent.items() if isinstance(key, Key) and key.owner == shaft.name}
    shares = [
        model.add(Working(f"share of {shaft.name}", NUMBER).of(station), _share, position, positions[0], shaft.length)
        for station, position in zip(stations[1:-1], positions[1:-1], strict=True)
    ]
    spans = zip(
        pairwise(stations), pairwise(positions), pairwise([model.number(0), *shares, model.number(1)]), strict=True
    )
    pieces = []
    for number, (ends, (start, end), fractions) in enumerate(spans, 1):
        piece = copy(shaft)
        # The colon hides its values, so a study's results have the same names wherever its places lie.
        piece.name, (piece.start, piece.end), piece.cut_from = f"{shaft.name}:{number}", ends, shaft
        piece.fractions = fractions
        model.add(piece.length, _between, end, start)
        if piece.section.tapered:
            _add_taper(piece)
        add_stiffness(piece)
        for key in keys:
            own = key.quantity.of(piece, key.number, key.point)
            if own not in model and key.quantity not in _OF_THE_WHOLE:
                model.alias(own, key, "property")
        model.absent |= {key.quantity.of(piece): why for key, why in absent.items()}
        pieces.append(piece)
    shaft.cut_into = pieces


def _between(end: Array, start: Array) -> Array:
    """The distance between the places at its ends."""
    return np.clip(end - start, SAME, np.inf)  # the report traces a clip by its branch, so lengths add up to places


def _share(position: Array, start: Array, length: Array) -> Array:
    return np.clip((position - start) / length, 0, 1)


def _add_taper(piece: Member) -> None:
    model, whole = piece.model, piece.whole
    for far_end, fraction in enumerate(piece.fractions):
        for key, *ends in zip(piece.ring(bool(far_end)), whole.ring(), whole.ring(True), strict=True):
            model.add(key, at_fraction, *ends, fraction)
    add_taper_figures(piece)
    piece.envelope = model.largest(piece.working("envelope", LENGTH), [piece.diameter, piece.end_diameter])
    piece.section = replace(piece.section, envelope=piece.envelope)


def gather(shaft: Member) -> None:
    """Defines each result that its pieces have, once all their checks are added."""
    model, names = shaft.model, {piece.name for piece in shaft.pieces}
    results: dict[Key, list[Key]] = {}
    for key in [node.key for node in model.nodes.values() if node.key.owner in names]:
        if (own := key.quantity.of(shaft, key.number, key.point)).is_public and own not in model:
            results.setdefault(own, []).append(key)
    for own, keys in results.items():
        quantity, sources = own.quantity, {model.nodes[key].inputs for key in keys}
        if quantity.kind == TEXT or (len(sources) == 1 and all(model.nodes[key].is_alias for key in keys)):
            model.alias(own, keys[0])
        elif quantity == glossary.TWIST:
            _add_twist(shaft)
        elif quantity.word in _GOES_WITH:
            measure = replace(quantity, word=_GOES_WITH[quantity.word])
            model.add(own, _of_the_worst, *keys, *(measure.of(key.owner) for key in keys))
        elif quantity.word in _SIGNED:
            model.add(own, _greatest, *keys)
        else:
            (model.smallest if quantity.limit == "min" else model.largest)(own, keys)
    for name, why in list(model.absent.items()):
        if isinstance(name, Key) and name.owner in names and name.quantity.of(shaft) not in model:
            model.absent.setdefault(name.quantity.of(shaft), why)
    shaft.holes = tuple(dict.fromkeys(hole for piece in shaft.pieces for hole in piece.holes))
    shaft.necks = tuple(neck for piece in shaft.pieces for neck in piece.necks)


def _greatest(*values: Array) -> Array:
    """That of the greatest magnitude, among the lengths between its places."""
    return _of_the_worst(*values, *map(np.abs, values))


def _of_the_worst(*values_and_measures: Array) -> Array:
    """That of the worst of the lengths between its places."""
    values, measures = np.split(np.stack(np.broadcast_arrays(*values_and_measures)), 2)
    return np.take_along_axis(values, measures.argmax(axis=0)[None], 0)[0]


def _add_twist(shaft: Member) -> None:
    pieces, count = shaft.pieces, len(shaft.pieces)

    def widest(*values: Array) -> Array:
        """The largest rotation between two points of the shaft."""
        points = list(accumulate(values[:count], initial=np.float64(0)))
        points += [points[index // 2] + extreme for index, extreme in enumerate(values[count:])]
        table = np.stack(np.broadcast_arrays(*points))
        lowest, highest = table.min(axis=0), table.max(axis=0)
        return np.where(highest >= -lowest, 1, -1) * (highest - lowest)

    extremes = [key for piece in pieces if piece.rates for key in (piece.lowest, piece.highest)]
    shaft.model.add(shaft.twist, widest, *map(_end_to_end, pieces), *extremes)


def _end_to_end(piece: Member) -> Key:
    if piece.rates is None:
        return piece.twist
    ends = [Term(1, glossary.ROTATION.of(piece.end)), Term(-1, glossary.ROTATION.of(piece.start))]
    return piece.model.total(piece.working("twist from end to end", ANGLE), ends)
