"""Cross-sections, to scale."""

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Ellipse, FancyBboxPatch, Patch, Rectangle, RegularPolygon

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.report import digest
from shaftopt.report.figures import cell, figure
from shaftopt.report.plots import page
from shaftopt.report.plots.page import GREY, INK, METAL, RED, short, write
from shaftopt.solving import GOOD, Answer, Design, design_of
from shaftopt.study.language.glossary import VON_MISES_STRESS
from shaftopt.study.parts import Member

_MOST_SECTIONS = 6


def size_text(design: Design, member: Member) -> str:
    """In the unit of length of the display, which the caller names."""

    def size(key: Key) -> str:
        units, column = design.answer.units, design.answer.columns.get(key)
        return cell(column, design.row, units) if column else figure(design.value(key) / LENGTH.shown_in(units).factor)

    shape = member.section.shape
    if member.section.tapered:
        return f"Ø{size(member.diameter)} to Ø{size(member.end_diameter)}"
    if shape in ("round", "plate"):
        return f"Ø{size(member.diameter)}" + (f" / Ø{size(member.bore)}" if design.value(member.bore) else "")
    if shape == "thin_walled":
        return f"thin-walled cell, least wall {size(member.wall)}"
    sides = filter(design.model.has, (member.width, member.height, member.wall))
    return f"{shape} {' × '.join(map(size, sides))}"


def most_stressed(design: Design) -> Member | None:
    """Of the shafts whose outline is known."""
    shafts = [
        one for one in design.study.driveline.wholes if one.section.shape not in ("thin_walled", "plate", "coupling")
    ]

    def stress(shaft: Member) -> float:
        return design.get(VON_MISES_STRESS.of(shaft), design.get(shaft.shear_stress, 0))

    return max(shafts, key=stress, default=None)


def cross_section(design: Design, member: Member, axes: Axes) -> None:
    """With its core or sleeve, if it has one."""
    members, unit = design.study.driveline.wholes, LENGTH.shown_in(design.answer.units).label
    ends = {member.start, member.end}
    nested = [one for one in members if {one.start, one.end} == ends and one.section.shape == "round"]
    drawn = nested if member in nested else [member]
    outlines = sorted((_outline(design, one) for one in drawn), key=lambda outline: -outline[0])
    scale = page.to_scale(axes, outlines[0][0] * 1.15, outlines[0][1] * 1.4)
    for _, _, outer, inner in outlines:
        _fill(axes, outer, inner)
    hole = 0 if member.section.tapered or len(drawn) > 1 else max(map(design.value, member.holes), default=0)
    if hole:
        slot = Rectangle((-hole / 2, -outlines[0][1]), hole, 2 * outlines[0][1], fc="white", ec=INK, linewidth=0.7)
        axes.add_patch(slot).set_clip_path(outlines[0][2])
    _centre_lines(axes, 0, 0, outlines[0][0] / 2 + 0.06 * scale, outlines[0][1] / 2 + 0.06 * scale)
    where = " at its slender end" if member.section.tapered else ""
    page.entitle(axes, f"Section{f' of {short(member.name, 12)}' if len(members) > len(drawn) else ''}{where}")
    text = f"{' and '.join(size_text(design, one) for one in drawn[:2])} {unit}"
    text += f", hole Ø{figure(hole / LENGTH.shown_in(design.answer.units).factor)}" if hole else ""
    write(axes, text, (0, -outlines[0][1] / 2), (0, -8), va="top")


def _outline(design: Design, member: Member) -> tuple[float, float, Patch, Patch | None]:
    """The width, the height, and the outer and the inner edge."""

    def size(key: Key) -> float:
        return design.get(key, 0)

    shape, width, height = member.section.shape, size(member.width), size(member.height)
    if shape == "round":
        diameter, bore, _ = map(size, member.ring(0 < size(member.end_diameter) < size(member.diameter)))
        return diameter, diameter, Circle((0, 0), diameter / 2), Circle((0, 0), bore / 2) if bore else None
    if shape == "ellipse":
        return width, height, Ellipse((0, 0), width, height), None
    if shape == "hexagon":
        return (
            width,
            size(member.outer_diameter),
            RegularPolygon((0, 0), 6, radius=size(member.outer_diameter) / 2),
            None,
        )
    wall, radius = size(member.wall), size(member.corner_radius)
    inner = _box(width - 2 * wall, height - 2 * wall, max(radius - wall, 0)) if shape == "box" else None
    return width, height, _box(width, height, radius), inner


def _box(width: float, height: float, radius: float) -> Patch:
    return FancyBboxPatch((-width / 2, -height / 2), width, height, f"round,pad=0,rounding_size={radius:.12f}")


def _fill(axes: Axes, outer: Patch, inner: Patch | None, edge: str = INK) -> None:
    for patch, colour in ((outer, METAL), (inner, "white")):
        if patch is not None:
            patch.set(facecolor=colour, edgecolor=edge, linewidth=0.7)
            axes.add_patch(patch)


def _centre_lines(axes: Axes, x: float, y: float, across: float, up: float) -> None:
    for xs, ys in (([x - across, x + across], [y, y]), ([x, x], [y - up, y + up])):
        axes.plot(xs, ys, color=GREY, linewidth=0.4, dashes=(14, 3, 2, 3))


def side_by_side(answer: Answer, axes: Axes) -> None:
    """The solid design and the hollow ones; of several shafts, the largest."""
    sizes = {row: size for row in digest.thinned_rows(answer, _MOST_SECTIONS) if (size := _ring(answer, row))}
    width, height = page.inches(axes)
    axes.set(xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    unit = LENGTH.shown_in(answer.units)
    shown = f", {len(sizes)} of {len(answer):,}" if len(sizes) < len(answer) else ""
    against = "the first" if answer.columns["form"].values[-1] == "solid" else "solid"
    materials = ["material"] if answer.form == "swap" and "material" in answer.columns else []
    page.entitle(axes, f"Sections, to one scale ({unit.label}){shown}; ratios are against {against}")
    pitch = width / max(len(sizes), 3)
    scale = min(pitch * 0.8, 1.2) / max((diameter for diameter, _, _ in sizes.values()), default=1)
    for index, (row, (diameter, bore, text)) in enumerate(sizes.items()):
        x, y, good = width / 2 + (index - (len(sizes) - 1) / 2) * pitch, height - 0.68, answer.statuses[row] in GOOD
        radius = diameter * scale / 2
        _fill(axes, Circle((x, y), radius), Circle((x, y), bore * scale / 2) if bore else None, INK if good else RED)
        _centre_lines(axes, x, y, radius + 0.05, radius + 0.05)
        write(axes, text, (x, height - 1.45), fontweight="bold")
        lines = [
            short(answer.columns[name].values[row], 17) for name in materials or digest.chosen_materials(answer)[:1]
        ]
        for name in ("mass", "strength", "stiffness"):
            if ratios := answer.columns.get(f"{name}_ratio"):
                lines.append(f"{name} × {ratios.values[row]:.2f}")
        text = "\n".join(lines) if good else "breaks a limit"
        write(axes, text, (x, height - 1.55), va="top", color=GREY if good else RED, linespacing=1.35)


def _ring(answer: Answer, row: int) -> tuple[float, float, str] | None:
    """The diameter, the bore, and how they are written."""
    if answer.form == "swap":
        columns = [answer.columns[name] for name in ("diameter", "bore")]
        text = " / ".join(f"Ø{cell(column, row, answer.units)}" for column in columns if column.values[row])
        return columns[0].values[row], columns[1].values[row], text
    design = design_of(answer, row)
    if design is None:
        return None
    return max(
        (design.value(one.diameter), design.value(one.bore), size_text(design, one))
        for one in design.study.driveline.members
        if one.section.shape == "round"
    )
