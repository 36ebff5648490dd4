"""The textbook symbol of each value of a model, and what it means."""

import re
from collections import Counter
from typing import NamedTuple

from shaftopt.inputs import kinds
from shaftopt.inputs.kinds import Dimension, Kind, Unit
from shaftopt.study.design import Design

# By the last word of a key: the letter, any subscript after "_", and the meaning.
_GLOSSARY = {
    "length": ("L", "Length"),
    "diameter": ("D", "Diameter"),
    "end_diameter": ("D_end", "Diameter at the end"),
    "outer_diameter": ("D_o", "Outside diameter"),
    "bore": ("d", "Bore"),
    "end_bore": ("d_end", "Bore at the end"),
    "bore_ratio": ("c", "Bore ratio"),
    "wall": ("t", "Wall"),
    "end_wall": ("t_end", "Wall at the end"),
    "thickness": ("t", "Thickness"),
    "width": ("b", "Width"),
    "across_flats": ("b", "Width across flats"),
    "height": ("h", "Height"),
    "corner_radius": ("r_c", "Corner radius"),
    "long side": ("a", "Long side"),
    "short side": ("s", "Short side"),
    "aspect": ("r", "Ratio of the sides"),
    "alpha": ("α", "Stress coefficient"),
    "beta": ("β", "Stiffness coefficient"),
    "midline": ("s_m", "Length of the wall's mid-line"),
    "enclosed_area": ("A_m", "Area within the mid-line"),
    "area": ("A", "Area"),
    "volume": ("V", "Volume"),
    "mass": ("m", "Mass"),
    "cost": ("C", "Cost"),
    "torsion_constant": ("J", "Torsion constant"),
    "torsion_modulus": ("Z", "Section modulus in torsion"),
    "shear_modulus": ("G", "Shear modulus"),
    "youngs_modulus": ("E", "Young's modulus"),
    "bulk_modulus": ("K", "Bulk modulus"),
    "poisson_ratio": ("ν", "Poisson's ratio"),
    "density": ("ρ", "Density"),
    "price": ("p", "Price"),
    "yield_strength": ("S_y", "Yield strength"),
    "ultimate_strength": ("S_ut", "Ultimate strength"),
    "endurance_limit": ("S_e", "Endurance limit"),
    "allowable_shear": ("τ_allow", "Allowable shear stress"),
    "torque": ("T", "Torque"),
    "source torque": ("T_s", "Torque at the source"),
    "design_torque": ("T_d", "Design torque"),
    "reaction": ("T_R", "Reaction torque"),
    "power": ("P", "Power"),
    "speed": ("ω", "Speed"),
    "service_factor": ("K_s", "Service factor"),
    "gear_ratio": ("i", "Gear ratio"),
    "ratio": ("i", "Ratio"),
    "efficiency": ("η", "Efficiency"),
    "force": ("F", "Force"),
    "arm": ("a", "Arm"),
    "coefficient": ("μ", "Coefficient of friction"),
    "pressure": ("p", "Pressure"),
    "count": ("N", "Count"),
    "per_length": ("q", "Torque per length"),
    "per_length_end": ("q_end", "Torque per length at the end"),
    "teeth": ("z", "Teeth"),
    "offset": ("θ_0", "Twist with no torque at the end"),
    "shear_stress": ("τ", "Shear stress"),
    "stress": ("σ", "Stress"),
    "safety_factor": ("n", "Safety factor against yield"),
    "twist": ("θ", "Twist"),
    "twist_rate": ("θ′", "Twist per length"),
    "rotation": ("φ", "Rotation"),
    "along": ("ψ", "Rotation from the start of the line"),
    "lowest": ("ψ_low", "Lowest rotation within the part"),
    "highest": ("ψ_high", "Highest rotation within the part"),
    "line's lowest": ("ψ_min", "Lowest rotation of the line"),
    "line's highest": ("ψ_max", "Highest rotation of the line"),
    "stiffness": ("k", "Torsional stiffness"),
    "buckling_torque": ("T_cr", "Buckling torque"),
    "buckling_factor": ("n_b", "Safety factor against buckling"),
    "wire_diameter": ("d", "Wire diameter"),
    "coil_diameter": ("D", "Mean coil diameter"),
    "active_coils": ("N_a", "Active coils"),
    "inactive_coils": ("N_i", "Inactive coils"),
    "index": ("C", "Spring index"),
    "wahl_factor": ("K_W", "Wahl's factor"),
    "solid_length": ("L_s", "Solid length"),
    "spring_rate": ("k_F", "Spring rate"),
    "deflection": ("δ", "Deflection"),
    "extension": ("δ", "Extension"),
    "surge_frequency": ("f", "Surge frequency"),
    "bolt_circle": ("D_c", "Bolt circle"),
    "x": ("x", "Position"),
    "y": ("y", "Position"),
}
# Working values that are written into the equation that uses them, if they are short.
_IF_LONG = {
    "compliance": ("c", "Rotation per torque"),
    "unit rotation": ("c", "Rotation per torque"),
    "unit torque": ("u", "Share of the torque"),
    "travel per force": ("c_F", "Travel per force"),
    "lever": ("r_e", "Torque per force on the farthest fastener"),
    "tube buckling": ("T_cr", "Buckling torque"),
    "end_tube buckling": ("T_cr,end", "Buckling torque at the end"),
    "line's twist": ("θ", "Twist of the line"),
    "load": ("T", "Torque gathered at the station"),
    "net load": ("T_net", "Torque gathered at the support"),
}
_COMPLIANCE = Kind(
    "rotation per torque",
    Dimension(-2, -1, 2, 1),
    "rad/(N*m)",
    Unit("rad/(N·m)", 1),
    Unit("rad/(lbf·in)", 1 / (kinds.POUND_FORCE * kinds.INCH)),
)
_TRAVEL = Kind(
    "travel per force", Dimension(0, -1, 2), "m/N", Unit("mm/N", 1e-3), Unit("in/lbf", kinds.INCH / kinds.POUND_FORCE)
)
_EXTREMES = {"largest": ("max", "largest"), "smallest": ("min", "least")}


class Symbol(NamedTuple):
    letter: str
    subscript: str
    meaning: str
    kind: Kind
    value: float


def owner_and_word(key: str) -> tuple[str, str]:
    owner, _, word = key.rpartition(":" if ":" in key else ".")
    return owner, word


def has_own_symbol(key: str) -> bool:
    return ":" not in key or owner_and_word(key)[1] in _GLOSSARY


class Symbols:
    """Gives each key a symbol of its own, with its owner's name wherever there are several owners."""

    def __init__(self, design: Design) -> None:
        self.design, study = design, design.study
        self.loads = {load.name for load in study.loads}
        groups = [[part.name for part in study.parts], self.loads, [gear.name for gear in study.layout.gears]]
        self.alone = {name for group in groups if len(group) == 1 for name in group}
        self.given: dict[str, Symbol] = {}
        self.taken = Counter[tuple[str, str]]()

    def __getitem__(self, key: str) -> Symbol:
        if key not in self.given:
            letter, subscripts, meaning = self._name(key)
            subscript = ",".join(filter(None, subscripts))
            self.taken[letter, subscript] += 1
            if (count := self.taken[letter, subscript]) > 1:
                subscript = f"{subscript}({count})"
            self.given[key] = Symbol(letter, subscript, meaning, self._kind(key), self.design.value(key))
        return self.given[key]

    def _name(self, key: str) -> tuple[str, list[str], str]:
        node, (owner, word) = self.design.model.nodes[key], owner_and_word(key)
        if node.place.startswith(("variables.", "outputs.")):
            return key, [], key
        if key.startswith("limits."):
            return "limit", [key.removeprefix("limits.")], "Limit"
        word = "source torque" if word == "torque" and owner in self.loads else word
        number = re.search(r"\d*$", word)[0]  # type: ignore[index]
        plain = word.removesuffix(number)
        written, meaning = (_GLOSSARY | _IF_LONG).get(plain, ("", plain.replace("_", " ").capitalize()))
        letter, _, subscript = written.partition("_") if written else (plain.replace("_", " "), "", "")
        if not owner and node.form in _EXTREMES:
            return letter, [subscript, _EXTREMES[node.form][0]], f"{meaning}, {_EXTREMES[node.form][1]}"
        if not owner or (owner in self.alone and (letter, subscript + number) not in self.taken):
            return letter, [subscript, number], meaning
        head, _, rest = owner.partition(".")
        return letter, [subscript, number, rest if rest and head in self.alone else owner], f"{meaning} ({owner})"

    def _kind(self, key: str) -> Kind:
        """The model leaves its compliances, and its responses to a unit torque, without their true units."""
        kind, word = self.design.model.nodes[key].kind, owner_and_word(key)[1] if ":" in key else ""
        if word in ("cable compliance", "travel per force"):
            return _TRAVEL
        if word == "compliance" or (word.startswith("unit ") and kind == kinds.ANGLE):
            return _COMPLIANCE
        return kinds.NUMBER if word.startswith("unit ") else kind
