"""What is peculiar to a sizing: the flags or cells that were typed, and the diameter that each limit requires."""

import math
from collections.abc import Iterator

from shaftopt.inputs.quantities import Amount, kinds
from shaftopt.inputs.sheets.fields import SIZE_FIELDS, TWIST_RATE, has_strength
from shaftopt.report import digest
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.writing.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.writing.maths import subscripted
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.digest import bound_text
from shaftopt.report.figures import amount, as_understood, cell, figure
from shaftopt.solving import Answer, Design
from shaftopt.study.cautions.whirl import CLOSEST, CRITICAL_SPEED
from shaftopt.study.language.limits import KEYWAY_FACTOR
from shaftopt.study.parts import Member
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.derivation import DIAMETER, Need, derivation_of, spec_of
from shaftopt.tasks.size.spec import SHAFT, Spec

_LOADS = (Member.torque.of(SHAFT), f"{SHAFT}.bending_moment")


def typed_inputs(answer: Answer, row: int, design: Design) -> Html:
    """Each value that was given, and then those that were not."""
    spec, sheet = spec_of(answer, row, design), answer.sheet
    own = sheet.rows[row] if sheet else {}
    cells = dict(zip(sheet.headers, sheet.cells[row], strict=False)) if sheet else {}
    headers = {field: header for header, field in sheet.used.items()} if sheet else {}
    rows: list[list[Content]] = []
    for field, value in sorted({**answer.typed, **own}.items(), key=lambda pair: _place(pair[0])):
        typed = value.text if isinstance(value, Amount) else "" if isinstance(value, bool) else value
        source = "given for every row" if sheet else ""
        if field in own and digest.source_of(answer, row):
            typed, source = "", "the data sheet"
        elif field in own:
            typed = cells.get(headers.get(field, ""), typed)
            source = f"the column “{headers[field]}”" if field in headers else "the sheet"
        understood = _understood(field, value, design) if field in spec else "no" if value is False else "not used"
        rows.append([field, tag("code", typed) if typed else "", understood, source])
    rows += [[name, "", tag("i", value), source] for name, value, source in _not_typed(spec, design)]
    return table(["Input", "As typed", "As understood", "From"], rows, style="inputs")


def _place(field: str) -> int:
    return list(SIZE_FIELDS).index("max_twist" if field == TWIST_RATE else field)


def _understood(field: str, value: object, design: Design) -> str:
    if field == "material":
        return str(design.item(Member.material_name.of(SHAFT)))
    if not isinstance(value, Amount):
        return "yes" if value is True else str(value)
    is_angular = value.kind in (kinds.ANGLE, kinds.SPEED, kinds.TWIST_RATE)
    return as_understood(value.value, value.kind, design.answer.units, is_angular)


def _not_typed(spec: Spec, design: Design) -> Iterator[tuple[str, str, str]]:
    units = design.answer.units
    if "curve" in spec:
        yield "torque", amount(design.value(design.study.loads[0].torque), kinds.TORQUE, units), "the curve's peak"
    if "service_factor" not in spec:
        yield "service_factor", "1", "default"
    if "safety_factor" not in spec and design.model.has(Member.safety_factor.of(SHAFT)):
        yield "safety_factor", *(("1", "default beside a max_stress") if "max_stress" in spec else ("2", "default"))
    if "keyway" in spec and (has_strength(spec) or "max_stress" in spec):
        yield KEYWAY_FACTOR, figure(design.value(KEYWAY_FACTOR)), "ASME B17c, the former code for transmission shafting"
    if "top_speed" in spec:
        least = amount(design.bound("min", CRITICAL_SPEED.of()), kinds.SPEED, units)
        yield "least critical_speed", least, f"top_speed / {CLOSEST:g}"
    if design.model.has(FATIGUE_FACTOR.of()):
        yield "fatigue", "Goodman, machined, 99 % reliability, 20 °C", "default"
    if "catalog" not in spec and "diameter" not in spec:
        yield "catalog", specs.catalog_of(spec, units), "default"
    if "cautions" not in spec:
        yield "cautions", "warn", "default"


def required_diameter(answer: Answer, row: int, steps: Calculation) -> Html:
    """Nothing where there is none. It goes before the other `steps`, which then start from the loads found here."""
    if (derivation := derivation_of(answer, row, steps.design)) is None:
        return Html()
    required, needs = derivation
    loads = [key for key in _LOADS if required.model.has(key) and required.model.is_fixed(key)]
    parts: list[Content] = [steps.steps(loads), _symbols_said(steps, loads)]
    parts.append(_continued(steps, Steps(required), [one.formula for one in needs if one.formula]))
    parts += [_root(need, steps, derivation.decides(need)) for need in needs]
    rows = [_row(need, derivation.decides(need)) for need in needs]
    headers = ["Check", "Limit", "Diameter, rounded up", "Found"]
    return joined(parts, table(headers, rows, [2]), tag("p", _conclusion(answer, row, required, needs, steps.design)))


def _symbols_said(steps: Steps, loads: list[str]) -> Content:
    if _LOADS[0] not in loads:
        return ""
    values = {symbol: abs(steps.design.value(key)) for symbol, key in zip(("T", "M_d"), loads, strict=False)}
    said = [
        f"{one} = {amount(value, kinds.TORQUE, steps.units)}" for one, value in values.items() if value or one == "T"
    ]
    return tag("p", subscripted(f"The shaft carries {' and '.join(said)}."))


def _continued(steps: Calculation, own: Steps, keys: list[str]) -> Html:
    """The steps of another design, numbered on from the report's."""
    own.count = steps.count
    written = own.steps(keys)
    steps.count = own.count
    steps.beside.append(own)
    return written


def _root(need: Need, steps: Calculation, decides: bool) -> Content:
    """The limit that decides is worked out in full, and any other in its last steps."""
    if need.formula or not need.is_root or need.design is None:
        return ""
    design, own, key = need.design, Steps(need.design), str(need.check.key)
    model, workings = design.model, own.workings
    workings.take_as_known(one for one in steps.symbols.given if model.has(one) and model.is_fixed(one))
    if not decides:
        while (node := model.nodes[key]).form in ("smallest", "largest"):
            key = (min if node.form == "smallest" else max)(node.inputs, key=design.value)
        last = workings.step_of(key)
        before = [workings.steps[one] for one in last.inputs if one in workings.steps] if last else []
        workings.take_as_known(one for step in before for one in step.inputs)
    unit = kinds.LENGTH.shown_in(steps.units)
    equation = f"{need.check.name}(D) = {bound_text(design.answer, need.verdict, 0)[2:]}"
    root = f"{figure(design.value(DIAMETER) / unit.factor, digits=6)} {unit.label}"
    said = f"It has no closed form. The root of {equation} is D = {root}, where:"
    written = _continued(steps, own, [key])
    if decides:  # what the diameter does not change is not found again for the stock size
        found = (one for one in workings.steps if workings.is_known(one) and steps.design.model.has(one))
        alike = [one for one in found if steps.design.item(one) == design.item(one)]
        steps.workings.take_as_known(alike if steps.design.value(DIAMETER) != design.value(DIAMETER) else [])
    return [tag("h3", f"Diameter for {need.check.label}"), tag("p.aside", said), written]


def _row(need: Need, decides: bool) -> list[Content]:
    if need.design is None:
        return [need.check.label, "", "", "it sets no least diameter"]
    size = amount(need.design.value(DIAMETER), kinds.LENGTH, need.design.answer.units, 1)
    how = "in closed form" if need.formula else "as a root" if need.is_root else "by search, as the least that meets it"
    limit = bound_text(need.design.answer, need.verdict, 0)
    return [need.check.label, limit, tag("b", size) if decides else size, how]


def _conclusion(answer: Answer, row: int, required: Design, needs: list[Need], design: Design) -> Content:
    def shown(name: str) -> str:
        return cell(answer.columns[name], row, answer.units, with_unit=True)

    spec, size = spec_of(answer, row, design), required.value(DIAMETER)
    bore = f", with a bore of {shown('required_bore')}" if "bore_ratio" in spec else ""
    largest = max((one.design.value(DIAMETER) for one in needs if one.design), default=0)
    first = "The largest is the required diameter: "
    if largest < size * (1 - 1e-5):
        first = "The strength or the key changes with the size, so the least diameter that meets every limit is "
    said: list[Content] = [first, tag("b", shown("required_diameter")), f"{bore}. "]
    stock, catalog = answer.columns["diameter"].values[row], specs.catalog_of(spec, answer.units)
    if "diameter" in spec:
        return [said, f"The diameter given is {shown('diameter')}, which is checked below."]
    if not digest.has_value(answer, "diameter", row):
        return [said, f"No size of {catalog} meets every limit, so the required diameter is checked below."]
    if digest.has_value(answer, "section", row):
        return [said, f"The lightest section of {catalog} that meets every limit is ", tag("b", shown("section")), "."]
    sizes = specs.sizes_of(catalog, design.study.draft.files)
    if any(size * (1 + 1e-6) < one < stock * (1 - 1e-6) for one in sizes):
        passed = f"The next size of {catalog} is not sold in this grade, or breaks a limit. The first that serves is "
        return [said, passed, tag("b", shown("diameter")), ", which is checked below."]
    return [said, f"The next size of {catalog} is ", tag("b", shown("diameter")), ", which is checked below."]


def allowable_torque(answer: Answer, row: int, design: Design) -> Content:
    """Of a diameter that was given. Most limits are used in proportion to the torque, so that a division gives it."""
    if not digest.has_value(answer, "allowable_torque", row) or not design.verdicts():
        return ""
    allowed, torque = answer.columns["allowable_torque"].values[row], abs(design.value(_LOADS[0]))
    shown = tag("b", cell(answer.columns["allowable_torque"], row, answer.units, with_unit=True))
    if math.isclose(allowed, torque, rel_tol=1e-6):
        return tag("p", "The checks above are at the torque that just meets the first limit: ", shown, ".")
    for one in design.verdicts():
        if math.isclose(allowed * (use := one.use[design.row]), torque, rel_tol=1e-5):
            divided = f"{amount(torque, kinds.TORQUE, answer.units)} / {figure(use, digits=5)}"
            return tag(
                "p",
                f"The share of {one.check.label} that is used goes as the torque, so the most is {divided} = ",
                shown,
                ".",
            )
    return tag("p", "It has no closed form. The first of these limits is just met at a torque of ", shown, ".")
