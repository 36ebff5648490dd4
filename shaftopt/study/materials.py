"""What a `material` field offers: a catalog grade, a table of properties, or a choice among those."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.catalogs import Grade, find_grade
from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.quantities import currency_of
from shaftopt.mechanics import elasticity
from shaftopt.study.draft import Draft
from shaftopt.study.model import Node, Role
from shaftopt.study.stock import stock_grades
from shaftopt.study.tables import Table, label
from shaftopt.study.values import POSITIVE, Rule, check_keys, choices_of, choose, is_question, typed_text

PROPERTIES = {
    "shear_modulus": kinds.MODULUS,
    "youngs_modulus": kinds.MODULUS,
    "poisson_ratio": kinds.NUMBER,
    "density": kinds.DENSITY,
    "yield_strength": kinds.STRESS,
    "ultimate_strength": kinds.STRESS,
    "allowable_shear": kinds.STRESS,
    "endurance_limit": kinds.STRESS,
    "price": kinds.PRICE,
}
_KEYS = (*PROPERTIES, "tension_test", "torsion_test", "grade", "steel")
_ASSUMED_POISSON_RATIO = 0.3
_POISSON = Rule("above -1 and at most 0.5", -1 + 1e-9, 0.5)
_TESTS = {
    "tension_test": (
        "youngs_modulus",
        elasticity.modulus_from_tension,
        "force",
        kinds.FORCE,
        "extension",
        kinds.LENGTH,
    ),
    "torsion_test": ("shear_modulus", elasticity.modulus_from_torsion, "torque", kinds.TORQUE, "twist", kinds.ANGLE),
}
# Wide enough for rubber, foam and diamond, so that only a slip of the prefix falls outside.
_PLAUSIBLE = {"shear_modulus": (1e8, 6e11), "youngs_modulus": (3e8, 1.3e12), "density": (100, 23e3)}


@dataclass
class Option:
    """One material. A property comes from `keys`, or failing that from the grade."""

    name: str
    grade: Grade | None = None
    keys: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)
    steel: bool | None = None  # where the study says


@dataclass
class Material:
    options: list[Option]
    place: str
    index: str  # the key of the option taken
    role: Role = "input"
    picked: bool = False  # by the optimiser or from a catalog, so it must suit the part
    typed: str = ""


class Materials:
    """Reads every material of one study."""

    def __init__(self, draft: Draft, study: Table) -> None:
        self.draft = draft
        raw = study.raw.get("materials", {})
        if not isinstance(raw, Mapping):
            raise InputError("materials", "write each one as a table headed [materials.NAME].")
        self.named = {
            name: _from_table(Table(draft, table, f"materials.{name}", _KEYS, label(name, "materials")), name, "result")
            for name, table in raw.items()
        }
        self.default = self.read(study.raw["material"], "material", "material") if "material" in study else None
        if self.default is not None and self.default.role != "input":
            add_name(draft, "material", self.default, self.default.role)

    def of(self, table: Table) -> Material | None:
        if "material" not in table:
            return self.default
        material = self.read(table.raw["material"], table.name, table.at("material"))
        add_name(self.draft, f"{table.name}.material", material, material.role)
        return material

    def read(self, raw: object, owner: str, place: str) -> Material:
        if is_question(raw):
            raw = {"catalog": "materials"}
        if isinstance(raw, Mapping) and "catalog" in raw:
            check_keys(raw, ("catalog", "family", "typical", "sweep"), place)
            options = [_from_grade(self.draft, grade) for grade in stock_grades(self.draft, raw, place)]
        elif isinstance(raw, Mapping) and "choices" in raw:
            options = [
                self._option(one, f"{owner}:choice {number}", f"{place}.choices[{number}]", f"choice {number}")
                for number, one in enumerate(choices_of(raw, place), 1)
            ]
        else:
            only = self._option(raw, owner, place, "as given")
            return Material([only], place, self.draft.model.first_index(), typed=raw if isinstance(raw, str) else "")
        index, role = choose(self.draft, f"{owner}.material".removeprefix("material."), len(options), raw, place, False)
        return Material(options, place, index, role, role == "open" or "catalog" in raw, typed_text(raw))

    def _option(self, raw: object, owner: str, place: str, name: str) -> Option:
        if isinstance(raw, Mapping):
            return _from_table(Table(self.draft, raw, place, _KEYS, owner), name, "property")
        if isinstance(raw, list | tuple):
            raise InputError(place, "to choose among materials, write { choices = [...] }.")
        text = label(raw, place)
        if text in self.named:
            return self.named[text]
        hint = suggestion(text, self.named)
        if text.lower() in map(str.lower, self.named):
            raise InputError(place, f"no material is called {quoted(text)}. {hint}")
        try:
            return _named_grade(self.draft, text, place)
        except InputError:
            if hint.startswith("Did"):
                raise InputError(place, f"no material is called {quoted(text)}. {hint}") from None
            raise


def add_name(draft: Draft, key: str, material: Material, role: Role) -> None:
    names = np.array([option.name for option in material.options], dtype=object)
    draft.model.put(key, Node(kinds.TEXT, names.__getitem__, (material.index,), role, material.place, material.typed))


def _named_grade(draft: Draft, text: str, place: str) -> Option:
    grade, notes = find_grade(text, place)
    for note in notes:
        draft.note(note)
    if grade.typical:
        draft.note(
            f"Warning: the strength of {grade.name} is a typical figure, not a minimum: a real bar may be weaker."
        )
    return _from_grade(draft, grade)


def _from_grade(draft: Draft, grade: Grade) -> Option:
    numbers = dict(grade.properties)
    youngs, shear, poisson = (numbers.get(name) for name in ("youngs_modulus", "shear_modulus", "poisson_ratio"))
    if poisson is None and youngs and shear:
        poisson = elasticity.poisson_ratio(youngs, shear)
        if not 0 <= poisson <= 0.5 + 1e-9:
            raise InputError(f"material {quoted(grade.name)}", _impossible_moduli(poisson))
    elif poisson is None and (youngs or shear):
        poisson = _ASSUMED_POISSON_RATIO
        draft.note("Where the catalog gives a material only one modulus, Poisson's ratio is taken as 0.3.")
    if youngs or shear:
        numbers["poisson_ratio"] = poisson or 0.0
        numbers["youngs_modulus"] = youngs or elasticity.youngs_modulus(shear, poisson)
        numbers["shear_modulus"] = shear or elasticity.shear_modulus(youngs, poisson)
    return Option(grade.name, grade, numbers=numbers)


def _impossible_moduli(poisson_ratio: float | None = None) -> str:
    gives = "" if poisson_ratio is None else f" of {poisson_ratio:.3g}"
    return (
        f"E and G give a Poisson's ratio{gives} outside 0 to 0.5, which is impossible in an isotropic metal: E must "
        "lie between 2 G and 3 G. Check the data and its units, or give poisson_ratio too for a composite."
    )


def _from_table(table: Table, name: str, derived_role: Role) -> Option:
    draft = table.draft
    if not table.raw:
        raise InputError(table.place, "the material is empty. Give properties such as shear_modulus, or a grade.")
    option = _named_grade(draft, table.label("grade"), table.at("grade")) if "grade" in table else Option(name)
    if derived_role == "result":
        option.name = name
    option.steel = table.flag("steel", False) if "steel" in table else None
    keys = option.keys
    for prop, kind in PROPERTIES.items():
        if prop in table:
            keys[prop] = table.value(prop, kind, _POISSON if prop == "poisson_ratio" else POSITIVE)
    for test, (prop, formula, load, load_kind, response, response_kind) in _TESTS.items():
        if test in table:
            table.one_of(test, prop)
            fields = {"diameter": kinds.LENGTH, "length": kinds.LENGTH, load: load_kind, response: response_kind}
            data = table.inner(test, tuple(fields))
            inputs = [data.value(key, kind) for key, kind in fields.items()]
            keys[prop] = draft.model.add(f"{table.name}.{prop}", kinds.MODULUS, formula, *inputs)
            draft.note("Test data is taken as wholly elastic, on a solid round specimen.")
    if option.grade is None:
        _complete_moduli(table, keys, derived_role)
    elif keys:
        draft.note(f"{option.grade.name} is used with the {', '.join(keys)} given in place of the catalog's.")
    if "yield_strength" in keys and "ultimate_strength" in keys:
        problem = "yield_strength is above ultimate_strength, which is impossible."
        draft.require(keys["yield_strength"], "max", keys["ultimate_strength"], table.place, problem)
    _check_plausible(table, keys)
    _check_currency(draft, table.raw.get("price"), table.at("price"))
    return option


def _complete_moduli(table: Table, keys: dict[str, str], role: Role) -> None:
    draft, model = table.draft, table.draft.model
    youngs, shear, poisson = (f"{table.name}.{prop}" for prop in ("youngs_modulus", "shear_modulus", "poisson_ratio"))
    has_youngs, has_shear = "youngs_modulus" in keys, "shear_modulus" in keys
    if not has_youngs and not has_shear:
        return
    if "poisson_ratio" in keys and has_youngs and has_shear:
        draft.remark(
            lambda e, g, nu: np.abs(elasticity.shear_modulus(e, nu) / g - 1) > 0.1,
            *(youngs, shear, poisson),
            text=f"Warning: in {table.place}, G is over 10 % from E / (2 (1 + ν)). All three are used as given.",
        )
    elif "poisson_ratio" not in keys and has_youngs and has_shear:
        model.add(poisson, kinds.NUMBER, elasticity.poisson_ratio, youngs, shear, role=role)
        draft.require(poisson, "min", -1e-9, table.place, _impossible_moduli())
        draft.require(poisson, "max", 0.5, table.place, _impossible_moduli())
    elif "poisson_ratio" not in keys:
        model.constant(poisson, kinds.NUMBER, _ASSUMED_POISSON_RATIO, role)
        draft.note(f"In {table.place}, Poisson's ratio is taken as 0.3, to find the other modulus.", poisson)
    if not has_youngs:
        model.add(youngs, kinds.MODULUS, elasticity.youngs_modulus, shear, poisson, role=role)
    if not has_shear:
        model.add(shear, kinds.MODULUS, elasticity.shear_modulus, youngs, poisson, role=role)
    model.add(f"{table.name}.bulk_modulus", kinds.MODULUS, elasticity.bulk_modulus, youngs, poisson, role=role)
    keys.update(youngs_modulus=youngs, shear_modulus=shear, poisson_ratio=poisson)


def _check_plausible(table: Table, keys: Mapping[str, str]) -> None:
    limits = _PLAUSIBLE | dict.fromkeys(("yield_strength", "ultimate_strength", "allowable_shear"), (1e6, 7e9))
    for prop, (low, high) in limits.items():
        if prop in table:
            table.draft.remark(
                lambda value, low=low, high=high: (value < low) | (value > high),
                keys[prop],
                text=f"Warning: {table.at(prop)} is outside the range of engineering materials. Check its unit.",
            )


def _check_currency(draft: Draft, price: Any, place: str) -> None:
    if currency := currency_of(price):
        draft.currencies.setdefault(currency, place)
        if len(draft.currencies) > 1:
            raise InputError(place, f"prices are in both {' and '.join(draft.currencies)}. Use one currency.")
