"""Reads each part of a design, and says what the parts leave out."""

from shaftopt.inputs import InputError, listed
from shaftopt.solving.design import Design
from shaftopt.solving.shop import corners, features, seats
from shaftopt.solving.shop.chains import Chain, chains_of
from shaftopt.solving.shop.keyseats import add_keyseats
from shaftopt.solving.shop.material import add_material
from shaftopt.solving.shop.mounted import mounted_on
from shaftopt.solving.shop.workpiece import Workpiece


def workpieces_of(design: Design, has_bearings: bool = True) -> list[Workpiece]:
    """`has_bearings` is false where the study's bearings only stand in for those that nobody has placed."""
    if design.unit_length:
        raise InputError("drawing", "the shaft has no length to draw it to. Give its length.")
    chains = chains_of(design)
    for chain in chains:
        add_material(chain)
        corners.add_fillets(chain)
        mounted = mounted_on(chain, has_bearings)
        features.add_splines(chain)
        features.add_holes(chain)
        features.add_grooves(chain)
        add_keyseats(chain)
        if mounted:
            corners.add_chamfers(chain.part)
        seats.add_seats(chain.part, mounted)
        _note_what_is_left_out(chain, chains)
    return [chain.part for chain in chains]


def _note_what_is_left_out(chain: Chain, chains: list[Chain]) -> None:
    part, shoulders = chain.part, {fillet.head.real for fillet in chain.part.fillets}
    if shapeless := [station for _, station in chain.notches("") if chain.x[station] not in shoulders]:
        part.warnings.append(f"The notch at {listed(shapeless)} has only its factors in the study, and is not drawn.")
    stated = [at for kind in ("", "shoulder") for table, at in chain.notches(kind) if "radius" not in table]
    factored = {at for table, at in chain.tables("notch") if "bending_factor" in table or "torsion_factor" in table}
    if stated := [at for at in stated if at in factored and chain.x[at] in shoulders]:
        part.warnings.append(
            f"The study gives the shoulder at {listed(stated)} factors. Check that its fillet has them."
        )
    if joints := [at for at in chain.x if any(at in other.x for other in chains if other is not chain)]:
        part.warnings.append(f"This part meets another at {listed(joints)}. The study does not design that joint.")
    if others := [one.name for one in chain.design.study.parts if one.kind != "shaft"]:
        part.note(f"Only shafts are drawn, and so not {listed(others)}.")
