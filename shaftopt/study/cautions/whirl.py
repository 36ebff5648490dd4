"""The caution `whirl`: a shaft that runs near or above its first critical speed."""

from collections.abc import Mapping, Sequence
from typing import Any

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, SPEED
from shaftopt.mechanics.bending import slender
from shaftopt.study.cautions.common import is_named, larger, limited_names, line_name, member_lines, size_keys
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Check
from shaftopt.study.language.cautions import add_limit_caution, note_unchecked
from shaftopt.study.language.couplings import Whirling
from shaftopt.study.parts import Member, names_of
from shaftopt.study.parts.bending_figures import bending_figures, gyration, has_outline
from shaftopt.study.parts.member import end_to_end

CLOSEST = 0.75  # the share of the critical speed up to which a shaft may run, as is usual for propeller shafts
CRITICAL_SPEED = Quantity("critical_speed", SPEED, "ω_cr", "Critical speed", "min")
SPEED_RATIO = Quantity("critical_speed_ratio", NUMBER, "n_cr", "Critical speed over running speed", "min")
OF_LINE = Working("critical speed", SPEED, "ω_cr", "Critical speed")
_LEAST = Working("least critical speed", SPEED)


def add_whirl_caution(
    line: Sequence[Member],
    critical: Key,
    running: Key,
    bare: bool,
    disks: bool = False,
    scales: bool = True,
    spanned: bool = True,
) -> bool:
    """False where the study limits the critical speed itself. A `bare` line has no supports named.

    It `scales` where bending alone sets that speed, so that a cure can be worked out. A cantilever is not `spanned`.
    """
    draft, model, name = line[0].draft, line[0].model, line_name(line)
    if is_named(draft, limited_names(draft), (CRITICAL_SPEED, SPEED_RATIO), names_of(line)):
        return False
    length = model.total(Working("whole length", LENGTH).of(name), [shaft.length for shaft in line])
    least = model.add(_LEAST.of(name), lambda speed: speed / CLOSEST, running)

    def text(critical: float, least: float, length: float, *size: float) -> str:
        # The critical speed rises at least in step with the sections; and as 1 / L², or with disks as 1 / L^1.5.
        running, shorter = least * CLOSEST, (critical / least) ** (1 / 1.5 if disks else 0.5)
        ratio = running / critical
        share = f"{draft.shown(ratio, NUMBER, 1)} times" if ratio > 1 else f"{draft.shown(100 * ratio, NUMBER, 1)} % of"
        assumed = " on a bearing at each end" if bare else ""
        spacing = f"bearings at most {draft.shown(shorter * length, LENGTH, -1)} apart"
        if not bare and (len(line) > 1 or not spanned):
            spacing = f"every length at most {draft.shown(shorter, NUMBER, -1)} times as long"
        cure = f"{larger(draft, least / critical, *size)}, or {spacing}"
        if not scales:
            cure = (
                f"one of {draft.shown(least, SPEED, 1)}, from stiffer supports, shorter spans or other sections. "
                'Leave those open, with cautions = "enforce"'
            )
        return (
            f"{name} runs at {draft.shown(running, SPEED)}, {share} its critical speed of "
            f"{draft.shown(critical, SPEED)}{assumed}. To keep to 75 % it needs {cure}."
        )

    alone = len(names_of(line)) == len(model.nodes[Member.volume.of()].inputs)
    limit = Check(CRITICAL_SPEED.word, critical, "min", least, part="" if alone else name)
    add_limit_caution(draft, "whirl", limit, length, *size_keys(line), text=text)
    return True


def add_bare_whirl_cautions(driveline: Driveline, running: Mapping[str, Key]) -> None:
    """Each line that turns and has no supports named is taken bare, with a bearing at each end."""
    draft, model, found = driveline.draft, driveline.model, []
    for members in member_lines(driveline) if running and draft.caution_modes["whirl"] != "off" else ():
        shafts, name = [member for member in members if member.kind == "shaft"], line_name(members)
        stations = {station for shaft in shafts for station in (shaft.start, shaft.end)}
        if not shafts or shafts[0].start not in running or not stations.isdisjoint(driveline.bearings):
            continue
        if not (line := end_to_end(shafts)) or not all(map(has_outline, line)):
            why = "it is not one chain of shafts of known outline"
            note_unchecked(draft, "whirl", f"The critical speed of {name} is not checked, since {why}.")
        elif not model.has(critical := _add_critical_speed(line)):
            why = "with no modulus or density"
            note_unchecked(draft, "whirl", f"The critical speed of {name} is not checked, {why}. Give a material.")
        elif add_whirl_caution(line, critical, running[line[0].start], bare=True):
            found.append(critical)
    if found:
        draft.note("With no bearings named, the critical speed is that of the bare shaft on a rigid one at each end.")
    if found and draft.caution_modes["whirl"] == "enforce" and CRITICAL_SPEED.of() not in model:
        model.smallest(CRITICAL_SPEED.of(), found)


def _add_critical_speed(line: Sequence[Member]) -> Key:
    model, key = line[0].model, OF_LINE.of(line_name(line))
    if len(line) == 1 and not (shaft := line[0]).section.tapered:
        inputs = shaft.length, gyration(shaft), shaft.youngs_modulus, shaft.density
        return model.add(key, slender.pinned_critical_speed, *inputs)

    from shaftopt.mechanics.bending.segment import Figures, Segment  # a plain sizing needs no beam solver
    from shaftopt.mechanics.vibration.whirl import critical_speed

    def first_mode(*segments: Any) -> Array:
        """The lowest ω of (EI v″)″ = ω² ρA v, with a rigid bearing at each end."""
        return critical_speed(segments, [0, len(segments)])

    segments = []
    for shaft in line:
        own, e, rho = shaft.working("bare segment", NUMBER), shaft.youngs_modulus, shaft.density
        if shaft.section.shape == "round":
            ends = shaft.ring(True)[:2] if shaft.section.tapered else ()
            model.add(own, Segment, shaft.length, shaft.diameter, e, shaft.bore, rho, *ends)
        else:
            sizes = shaft.area, *bending_figures(shaft), shaft.torsion_modulus
            figures = model.add(shaft.working("bare figures", NUMBER), Figures, *sizes)
            model.add(own, Segment.by_figures, shaft.length, figures, e, rho)
        segments.append(own)
    model.costly.add(model.add(key, first_mode, *segments))
    line[0].draft.whirling.append(Whirling(segments, [0, len(line)], [shaft.length for shaft in line], key, {}))
    return key
