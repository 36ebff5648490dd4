"""One support's rolling bearing: its name and its figures, whether fixed, open or swept."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Key, Node, Owner, Quantity, Role, Working
from shaftopt.inputs import InputError, true_or_false
from shaftopt.inputs.catalogs import bearing_names as names
from shaftopt.inputs.catalogs.bearings import RollingBearing
from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, LENGTH, NUMBER, SPEED, TEXT
from shaftopt.mechanics.elements.rolling_bearings import BALL_EXPONENT, ROLLER_EXPONENT, USUAL_F0
from shaftopt.study.driveline.rolling import BEARING_MASS, read_offer
from shaftopt.study.language import Table
from shaftopt.study.language.values import declare, typed_text


class Family(NamedTuple):
    exponent: float
    least_static_factor: float  # for ordinary running
    least_load: float  # of the dynamic rating; below it the rolling elements skid
    most_slope: float  # the top of the range in Shigley, table 7-2
    floats: bool = False  # its rings slide along each other


FAMILIES = {
    names.DEEP_GROOVE: Family(BALL_EXPONENT, 1, 0.01, 0.003),
    names.SELF_ALIGNING: Family(BALL_EXPONENT, 1, 0.01, 0.052),
    names.CYLINDRICAL: Family(ROLLER_EXPONENT, 1.5, 0.02, 0.0012, floats=True),
    names.NEEDLE: Family(ROLLER_EXPONENT, 1.5, 0.02, 0.0012, floats=True),
    names.SPHERICAL: Family(ROLLER_EXPONENT, 1.5, 0.02, 0.052),
}


class Rolling(Owner):
    """Its name is that of its station. `seats` says what the `row` of a listed bearing follows."""

    designation = Quantity("bearing", TEXT)
    bore = Quantity("bore", LENGTH, "d_b", "Bore of the bearing")
    outside_diameter = Quantity("outside_diameter", LENGTH, "D_b", "Outside diameter of the bearing", "max")
    width = Quantity("width", LENGTH, "B", "Width of the bearing", "max")
    dynamic_rating = Quantity("dynamic_rating", FORCE, "C", "Basic dynamic load rating")
    static_rating = Quantity("static_rating", FORCE, "C_0", "Basic static load rating")
    least_shoulder = Quantity("least_shoulder", LENGTH, "d_a", "Least diameter of the shoulder")
    largest_fillet = Quantity("largest_fillet", LENGTH, "r_a", "Largest fillet of the seat")
    limiting_speed = Quantity("limiting_speed", SPEED, "ω_lim", "Limiting speed", "min")
    mass = BEARING_MASS
    f0 = Quantity("f0", NUMBER, "f_0", "Calculation factor of the bearing")
    row = Working("bearing row", NUMBER)
    exponent = Working(
        "life exponent", NUMBER, "p", "Life exponent: 3 for balls, and 10/3 for rollers", source="ISO 281"
    )
    least_static_factor = Working("least static factor", NUMBER, "s_min", "Least static factor of the bearing")
    least_load = Working("least load", NUMBER)
    most_slope = Working("most slope", ANGLE)
    floats = Working("floats", NUMBER)
    may_change_step = False  # then a seat that it does not fit rules out some designs, and not the study

    def __init__(self, table: Table, station: str, locates: bool) -> None:
        self.table, self.name, self.draft, self.model = table, station, table.draft, table.model
        self.place, self.locates, self.offer = table.at("bearing"), locates, read_offer(table)
        raw = table.raw["bearing"]
        self.raw = raw if isinstance(raw, Mapping) else {}
        self.swept = true_or_false(self.raw.get("sweep", False), f"{self.place}.sweep")
        self.rows = self._able_rows()
        if self.rows:
            self._read_listed(typed_text(raw))
        else:
            self._read_inline()
        for word, key in self._figures().items():
            if key not in self.model:
                self.model.absent[key] = f"no {word} is given for the bearing at {station}."
            elif key != self.f0 and (alias := key.quantity.of(table)) not in self.model:
                self.model.alias(alias, key, "property")

    @property
    def families(self) -> list[Family]:
        """Of each row."""
        return [FAMILIES[family] for family in [one.family for one in self.rows] or [self.offer.family]]

    def _figures(self) -> dict[str, Key]:
        sizes = self.bore, self.outside_diameter, self.width, self.least_shoulder, self.largest_fillet
        ratings = self.dynamic_rating, self.static_rating, self.limiting_speed, self.f0
        return {key.quantity.word: key for key in (*sizes, *ratings)} | {"mass": self.mass}

    def _able_rows(self) -> list[RollingBearing]:
        """In order of bore and then of mass, unless the study gives its own order to a sweep."""
        rows = self.offer.rows
        if self.locates and names.DEEP_GROOVE not in self.offer.families:
            problem = f"the thrust is taken at {self.name}, and only a deep groove ball bearing is rated for thrust."
            raise InputError(self.place, f"{problem} Put one here, or at another support that thrust_bearing names.")
        if self.locates and len(self.offer.families) > 1:
            self.draft.note(f"{self.name} takes the thrust, so only deep groove ball bearings are offered there.")
            rows = [one for one in rows if one.family == names.DEEP_GROOVE]
        if self.swept and self.offer.named:
            return rows
        size = "mass" if all("mass" in one.figures for one in rows) else "dynamic_rating"
        if self.offer.is_choice and not self.swept:
            least = "lightest" if size == "mass" else "one of the lowest dynamic_rating"
            self.draft.note(f"Of the bearings of one bore that serve equally well, the {least} is taken.")
        return sorted(rows, key=lambda one: (round(one.figures["bore"], 7), one.figures[size], one.name))

    def _read_listed(self, typed: str) -> None:
        model, rows = self.model, self.rows
        model.put(Node(self.row, None if self.offer.is_choice else int, place=self.place))
        role: Role = "swept" if self.swept else "open" if self.offer.is_choice else "input"
        designations = np.array([one.name for one in rows], dtype=object)
        model.put(Node(self.designation, designations.__getitem__, (self.row,), role, self.place, typed))
        for word, key in self._figures().items():
            values = np.array([one.figures.get(word, USUAL_F0 if key == self.f0 else np.nan) for one in rows])
            if not np.isnan(values).all():
                model.add(key, values.__getitem__, self.row, role="property" if key == self.f0 else "input")
        if self.locates and any("f0" not in one.figures for one in rows):
            self._note_usual_f0()
        self._add_family(lambda key, values: model.add(key, values.__getitem__, self.row, role="property"))

    def _read_inline(self) -> None:
        figures = self._figures()
        table = self.table.inner("bearing", ("name", "family", *figures))
        table.need("dynamic_rating")
        if self.locates and "static_rating" not in table:
            raise InputError(table.at("static_rating"), "the life under thrust rests on static_rating. Add it.")
        for word, key in figures.items():
            if word in table:
                declare(self.draft, key, table.raw[word], table.at(word))
        if self.locates and "f0" not in table:
            self.model.constant(self.f0, USUAL_F0, "property")
            self._note_usual_f0()
        name = table.label("name", self.offer.family)
        self.model.add(self.designation, lambda: name, role="input")
        self._add_family(lambda key, values: self.model.constant(key, values[0], "property"))

    def _note_usual_f0(self) -> None:
        self.draft.note(f"Where a bearing has no f0 it is taken as {USUAL_F0}, as in the textbooks' table by Fa / C0.")

    def _add_family(self, add: Callable[[Key, np.ndarray], Key]) -> None:
        keys = self.exponent, self.least_static_factor, self.least_load, self.most_slope, self.floats
        for key, values in zip(keys, np.array(self.families).T, strict=True):
            add(key, values)
