"""What a `material` field offers: a catalog grade, a table of properties, or a choice among those."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shaftopt.graph import Key, Node, Quantity, Role
from shaftopt.inputs import InputError, quoted, suggestion, true_or_false
from shaftopt.inputs.catalogs.catalog import find_grade
from shaftopt.inputs.catalogs.grades import Grade
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.parsing import currency_of
from shaftopt.mechanics import elasticity
from shaftopt.study.language import POSITIVE, Draft, Rule, Table, glossary
from shaftopt.study.language.former import former_grades
from shaftopt.study.language.stock import stock_grades
from shaftopt.study.language.tables import label
from shaftopt.study.language.values import check_keys, choices_of, choose, is_question, typed_text

MATERIAL = Quantity("material", kinds.TEXT)
SHEAR_MODULUS = Quantity("shear_modulus", kinds.MODULUS, "G", "Shear modulus")
YOUNGS_MODULUS = Quantity("youngs_modulus", kinds.MODULUS, "E", "Young's modulus")
POISSON_RATIO = Quantity("poisson_ratio", kinds.NUMBER, "ν", "Poisson's ratio")
DENSITY = Quantity("density", kinds.DENSITY, "ρ", "Density")
YIELD_STRENGTH = Quantity("yield_strength", kinds.STRESS, "S_y", "Yield strength")
ULTIMATE_STRENGTH = Quantity("ultimate_strength", kinds.STRESS, "S_ut", "Ultimate strength")
SHEAR_YIELD_STRENGTH = Quantity("shear_yield_strength", kinds.STRESS, "S_sy", "Yield strength in shear")
ALLOWABLE_SHEAR = Quantity("allowable_shear", kinds.STRESS, "τ_allow", "Allowable shear stress")
ENDURANCE_LIMIT = Quantity("endurance_limit", kinds.STRESS, "S_e", "Endurance limit")
PRICE = Quantity("price", kinds.PRICE, "p", "Price")
BULK_MODULUS = Quantity("bulk_modulus", kinds.MODULUS, "K", "Bulk modulus")
_EXTENSION = Quantity("extension", kinds.LENGTH, "δ", "Extension")
REFERENCE_DIAMETER = Quantity("reference_diameter", kinds.LENGTH, "d_B", "Size for which the strengths hold")
DIN743_KEYS = ("steel_group", REFERENCE_DIAMETER.word)
_ELASTIC = (SHEAR_MODULUS, YOUNGS_MODULUS, POISSON_RATIO)
_STRENGTHS = (YIELD_STRENGTH, ULTIMATE_STRENGTH, SHEAR_YIELD_STRENGTH, ALLOWABLE_SHEAR)
PROPERTIES = {one.word: one for one in (*_ELASTIC, DENSITY, *_STRENGTHS, ENDURANCE_LIMIT, PRICE)}
MATERIAL_KEYS = (*PROPERTIES, "tension_test", "torsion_test", "grade", "steel", *DIN743_KEYS)
_NEED_A_MATERIAL = ("mass", "cost", "safety_factor", "fatigue_factor", "twist", "twist_rate", "stiffness")
_STAND_IN = "1045"  # for a grade that is not known, while the rest of the study is read for slips
_ASSUMED_POISSON_RATIO = 0.3
_POISSON = Rule("above -1 and at most 0.5", -1 + 1e-9, 0.5)
_TESTS = {
    "tension_test": (YOUNGS_MODULUS, elasticity.modulus_from_tension, glossary.FORCE, _EXTENSION),
    "torsion_test": (SHEAR_MODULUS, elasticity.modulus_from_torsion, glossary.TORQUE, glossary.TWIST),
}
# Wide enough for rubber, foam and diamond, so that only a slip of the prefix falls outside.
_PLAUSIBLE: dict[Quantity, tuple[float, float]]
_PLAUSIBLE = {SHEAR_MODULUS: (1e8, 6e11), YOUNGS_MODULUS: (3e8, 1.3e12), DENSITY: (100, 23e3)}
_PLAUSIBLE |= dict.fromkeys(_STRENGTHS, (1e6, 7e9))


@dataclass
class Option:
    """One material. A property comes from `keys`, or failing that from the grade."""

    name: str
    grade: Grade | None = None
    keys: dict[str, Key] = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)
    tested: set[str] = field(default_factory=set)  # the moduli that come from a test
    steel: bool | None = None  # where the study says
    table: Table | None = field(default=None, compare=False)  # that describes it, if any


@dataclass
class Material:
    options: list[Option]
    place: str
    index: Key  # of the option taken
    role: Role = "input"
    picked: bool = False  # by the optimiser or from a catalog, so it must suit the part
    typed: str = ""
    from_catalog: bool = False  # so that only trade items are offered, unless…
    any_form: bool = False
    listed: bool = False  # each row of a supplier's list gives its own
    tables: dict[str, Any] = field(default_factory=dict, compare=False)  # by property, made once for all its parts


class Materials:
    """Reads every material of one study."""

    def __init__(self, draft: Draft, study: Table) -> None:
        self.draft, self._study = draft, study
        raw = study.raw.get("materials", {})
        if not isinstance(raw, Mapping):
            raise InputError("materials", "write each one as a table headed [materials.NAME].")
        self.named = {
            name: _from_table(self._table(table, f"materials.{name}", label(name, "materials")), name, "result")
            for name, table in raw.items()
        }
        self.default = self.read(study.raw["material"], MATERIAL.of(), "material") if "material" in study else None
        if self.default is not None and self.default.role != "input":
            add_name(draft, MATERIAL.of(), self.default, self.default.role)

    @property
    def are_needed(self) -> bool:
        """False of a study that limits only stresses and sizes, and so can be solved with no material."""
        return "limits" not in self._study or any(map(self._study.names, _NEED_A_MATERIAL))

    def of(self, table: Table) -> Material | None:
        if "material" not in table:
            return self.default
        material = self.read(table.raw["material"], MATERIAL.of(table), table.at("material"))
        add_name(self.draft, MATERIAL.of(table), material, material.role)
        return material

    def read(self, raw: object, key: Key, place: str) -> Material:
        owner = key.owner or MATERIAL.word
        if is_question(raw):
            raw = {"catalog": "materials"}
        if isinstance(raw, Mapping) and "catalog" in raw:
            check_keys(raw, ("catalog", "name", "family", "typical", "any_form", "sweep"), place)
            grades = stock_grades(self.draft, raw, place)
            options = [_from_grade(self.draft, grade) for grade in grades]
            choice = key.derived("choice", kinds.NUMBER)
            self.draft.former_options[choice] = former_grades(grades, raw, self.draft.files, place)
        elif isinstance(raw, Mapping) and "choices" in raw:
            options = [
                self._option(one, f"{owner}:choice {number}", f"{place}.choices[{number}]", f"choice {number}")
                for number, one in enumerate(choices_of(raw, place), 1)
            ]
        else:
            only = self._option(raw, owner, place, "as given")
            return Material([only], place, self.draft.model.first_index(), typed=raw if isinstance(raw, str) else "")
        index, role = choose(self.draft, key, len(options), raw, place, False)
        from_catalog, any_form = "catalog" in raw, true_or_false(raw.get("any_form", False), f"{place}.any_form")
        picked = role == "open" or from_catalog
        return Material(options, place, index, role, picked, typed_text(raw), from_catalog, any_form)

    def _option(self, raw: object, owner: str, place: str, name: str) -> Option:
        if isinstance(raw, Mapping):
            return _from_table(self._table(raw, place, owner), name, "property")
        if isinstance(raw, list | tuple):
            raise InputError(place, "to choose among materials, write { choices = [...] }.")
        try:
            return self.by_name(label(raw, place), place)
        except InputError as slip:
            self.draft.slips.append(slip)
            return _from_grade(self.draft, find_grade(_STAND_IN, place)[0])

    def _table(self, raw: object, place: str, owner: str) -> Table:
        table = Table(self.draft, raw, place, MATERIAL_KEYS, owner)
        if not follows_din743(self._study):
            table.refuse(DIN743_KEYS, 'has an effect only with fatigue = "din743". Write that, or remove it.')
        return table

    def by_name(self, text: str, place: str) -> Option:
        """One of [materials], or else a built-in grade."""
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


def follows_din743(study: Table) -> bool:
    """Materials and blanks are read before the criterion is."""
    fatigue = study.raw.get("fatigue")
    return "743" in str(fatigue.get("criterion") if isinstance(fatigue, Mapping) else fatigue)


def add_name(draft: Draft, key: Key, material: Material, role: Role) -> None:
    names = np.array([option.name for option in material.options], dtype=object)
    draft.model.put(Node(key, names.__getitem__, (material.index,), role, material.place, material.typed))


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
    option.table, keys = table, option.keys
    for word, quantity in PROPERTIES.items():
        if word in table:
            keys[word] = table.value(quantity, _POISSON if quantity == POISSON_RATIO else POSITIVE)
    for test, (modulus, formula, *measured) in _TESTS.items():
        if test in table:
            table.one_of(test, modulus.word)
            fields = glossary.DIAMETER, glossary.LENGTH, *measured
            data = table.inner(test, [one.word for one in fields])
            option.tested.add(modulus.word)
            keys[modulus.word] = draft.model.add(modulus.of(table), formula, *map(data.value, fields))
            draft.note("Test data is taken as wholly elastic, on a solid round specimen.")
    if option.grade is None:
        _complete_moduli(table, keys, derived_role)
    elif keys:
        draft.note(f"{option.grade.name} is used with the {', '.join(keys)} given in place of the catalog's.")
    if "yield_strength" in keys and "ultimate_strength" in keys:
        problem = "yield_strength is above ultimate_strength, which is impossible."
        draft.require(keys["yield_strength"], "max", keys["ultimate_strength"], table.place, problem)
    for tensile in ("yield_strength", "ultimate_strength"):
        if tensile in keys and "shear_yield_strength" in keys:
            text = f"Warning: in {table.place}, shear_yield_strength is above {tensile}, as it is in no metal."
            draft.remark(np.greater, keys["shear_yield_strength"], keys[tensile], text=text)
    _check_plausible(table)
    add_currency(draft, currency_of(table.raw.get("price")), table.at("price"))
    return option


def _complete_moduli(table: Table, keys: dict[str, Key], role: Role) -> None:
    draft, model = table.draft, table.model
    shear, youngs, poisson = (one.of(table) for one in _ELASTIC)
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
        model.add(poisson, elasticity.poisson_ratio, youngs, shear, role=role)
        draft.require(poisson, "min", -1e-9, table.place, _impossible_moduli())
        draft.require(poisson, "max", 0.5, table.place, _impossible_moduli())
    elif "poisson_ratio" not in keys:
        model.constant(poisson, _ASSUMED_POISSON_RATIO, role)
        draft.note(f"In {table.place}, Poisson's ratio is taken as 0.3, to find the other modulus.", poisson)
    if not has_youngs:
        model.add(youngs, elasticity.youngs_modulus, shear, poisson, role=role)
    if not has_shear:
        model.add(shear, elasticity.shear_modulus, youngs, poisson, role=role)
    model.add(BULK_MODULUS.of(table), elasticity.bulk_modulus, youngs, poisson, role=role)
    keys.update(youngs_modulus=youngs, shear_modulus=shear, poisson_ratio=poisson)


def _check_plausible(table: Table) -> None:
    for quantity, (low, high) in _PLAUSIBLE.items():
        if quantity.word in table:
            text = f"Warning: {table.at(quantity.word)} is outside the range of engineering materials. Check its unit."
            table.draft.remark(lambda x, low=low, high=high: (x < low) | (x > high), quantity.of(table), text=text)


def add_currency(draft: Draft, currency: str | None, place: str) -> None:
    if currency:
        draft.currencies.setdefault(currency, place)
        if len(draft.currencies) > 1:
            raise InputError(place, f"prices are in both {' and '.join(draft.currencies)}. Use one currency.")
