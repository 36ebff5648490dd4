"""What the cautions share: the lines of a study, what it has limited itself, and the wording of a larger size."""

from collections.abc import Iterable, Sequence

from shaftopt.graph import Key, Quantity
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.mechanics.torsion.network import Link, span
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Draft
from shaftopt.study.parts import Member, names_of


def member_lines(driveline: Driveline) -> list[list[Member]]:
    """Shafts and plates joined with no gear or coupling between them."""
    members = [member for member in driveline.members if member.kind != "coupling"]
    roots = span(driveline.stations, [Link(member.start, member.end) for member in members], []).roots
    lines: dict[str, list[Member]] = {}
    for member in members:
        lines.setdefault(roots[member.start], []).append(member)
    return list(lines.values())


def line_name(line: Sequence[Member]) -> str:
    return line[0].whole.name if len(names_of(line)) == 1 else f"{line[0].start}–{line[-1].end}"


def is_named(draft: Draft, names: Sequence[str], results: Sequence[Quantity], owners: Iterable[str]) -> bool:
    """Whether any of these names is, or is a formula of, such a result of one of the owners or of the whole study."""
    model, wanted = draft.model, {result.of(owner) for result in results for owner in ("", *owners)}
    formulas = model.in_order(names, lambda name: name not in draft.formulas)
    reached = (*names, *(key for name in formulas for key in model.nodes[name].inputs))
    return any(name in wanted and name not in draft.user_names for name in reached)


def limited_names(draft: Draft) -> list[str]:
    return [check.name for check in draft.checks if check.origin == "study"]


def size_keys(line: Sequence[Member]) -> tuple[Key, ...]:
    """The diameter and bore of a line that is one plain round shaft, for `larger`."""
    plain = len(names_of(line)) == 1 and line[0].section.shape == "round" and not line[0].section.tapered
    return (line[0].diameter, line[0].bore) if plain else ()


def larger(draft: Draft, scale: float, diameter: float = 0, bore: float = 0) -> str:
    """Every section of a line, scaled."""
    if not diameter:
        return f"sections {draft.shown(scale, NUMBER, 1)} times as large"
    bored = f" with a bore of {draft.shown(scale * bore, LENGTH)}" if bore else ""
    return f"a diameter of {draft.shown(scale * diameter, LENGTH, 1)}{bored}"
