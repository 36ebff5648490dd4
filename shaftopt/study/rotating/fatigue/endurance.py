"""The fatigue strength of each shaft: the material's own endurance limit, or for a steel an estimate."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from shaftopt.graph import Array, Key, Model, Quantity, Working
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS
from shaftopt.mechanics.fatigue import endurance
from shaftopt.mechanics.notation import note
from shaftopt.study.language import Rule, Table
from shaftopt.study.language.temperatures import FREEZING, declare_temperature
from shaftopt.study.parts import Member
from shaftopt.study.parts.materials import Option

MARIN_KEYS = ("finish", "reliability", "temperature")
FATIGUE_STRENGTH = Quantity("fatigue_strength", STRESS, "S_e", "Endurance limit of the part", "min")
FATIGUE_FACTOR = Quantity("fatigue_factor", NUMBER, "n_f", "Safety factor against fatigue", "min")
FAMILY = Working("family", NUMBER)  # of a shaft's material, as one of these codes
OTHER, STEEL, STAINLESS = 0, 1, 2
_RELIABILITY = Quantity("reliability", NUMBER, "R", "Reliability")
_STAINLESS = re.compile("stainless|duplex|inox|rostfrei|edelstahl", re.IGNORECASE)
_STAINLESS_SHARE = 0.7  # of a plain steel's specimen limit; our own caution, not a published figure
_RELIABILITIES = Rule("from 50 % to 99.9999 %", 0.5, 0.999999)
_DEFAULT_RELIABILITY = 0.99


class Endurance:
    """Defines each shaft's family and fatigue strength, or says in `model.absent` why a shaft has none."""

    def __init__(self, settings: Table, shafts: Sequence[Member]) -> None:
        self.settings, self.draft, self.model = settings, settings.draft, settings.model
        self.finish = settings.option("finish", tuple(endurance.SURFACE_FITS[endurance.DEFAULT_EDITION]), "machined")
        self._conditions: tuple[Key, Key] | None = None
        for shaft in shafts:
            self._add(shaft)
        if self._conditions is None and all(FATIGUE_STRENGTH.of(shaft) in self.model for shaft in shafts):
            settings.refuse(MARIN_KEYS, "has no effect, since a given endurance_limit is fully corrected. Remove it.")

    def _add(self, shaft: Member) -> None:
        model, name = self.model, shaft.whole.name
        key, given = FATIGUE_STRENGTH.of(shaft), shaft.endurance_limit
        options = shaft.material.options if shaft.material else []
        family = _add_family(model, shaft, options)
        unknown = [one for one in options if "endurance_limit" not in {*one.keys, *one.numbers}]
        barred = [one for one in unknown if _family(model, one) == OTHER]
        if len(barred) == len(options):
            model.absent[key] = _no_rule(name, options)
            return
        # That note is about the property alone, and a steel does without it.
        self.draft.notes = [note for note in self.draft.notes if note[1] != given]
        if barred:
            self.draft.note(
                f"With no endurance_limit and no rule to estimate one, {listed([one.name for one in barred])} cannot "
                "meet a limit on fatigue_factor.",
                FATIGUE_FACTOR.of(),
            )
        if len(barred) == len(unknown):
            model.alias(key, given)
            self.draft.note("A given endurance_limit is taken as fully corrected.", FATIGUE_FACTOR.of())
        elif given in model:
            estimate = shaft.working("estimate", STRESS, "S_e", "Estimated endurance limit")
            model.add(key, _given_or_estimated, given, self._estimate(shaft, family, estimate))
        else:
            self._estimate(shaft, family, key)

    def _estimate(self, shaft: Member, family: Key, key: Key) -> Key:
        model, name = self.model, shaft.whole.name

        assert shaft.envelope
        specimen = shaft.working("specimen limit", STRESS, "S′_e", "Endurance limit of a specimen")
        surface = shaft.working("surface factor", NUMBER, "k_a", "Surface factor")
        size = shaft.working("size factor", NUMBER, "k_b", "Size factor")
        model.add(specimen, _specimen_limit, shaft.ultimate_strength, family)
        model.add(surface, partial(endurance.surface_factor, finish=self.finish), shaft.ultimate_strength)
        model.add(size, endurance.size_factor, shaft.envelope)
        model.add(key, endurance.marin_endurance_limit, specimen, surface, size, *self._shared_factors())
        text = f"Warning: {name} is outside 2.79 to 254 mm, the range of the fatigue size factor, which is extended."
        self.draft.remark(lambda size, _: endurance.size_outside_range(size), shaft.envelope, key, text=text)
        text = "A stainless steel's endurance limit starts from a cautious 0.35 of its ultimate strength, not 0.5."
        self.draft.remark(lambda family, _: family == STAINLESS, family, key, text=text)
        if shaft.material and any(one.grade is None and one.steel is None for one in shaft.material.options):
            self.draft.note(
                "A material given by its properties counts as a steel where its modulus and density are a steel's; "
                "steel = false says that it is not.",
                key,
            )
        return key

    def _shared_factors(self) -> tuple[Key, Key]:
        if self._conditions is not None:
            return self._conditions
        settings, draft, model = self.settings, self.draft, self.model
        reliability = settings.value(_RELIABILITY, _RELIABILITIES, default=_DEFAULT_RELIABILITY)
        temperature = model.number(endurance.ROOM_TEMPERATURE)
        if "temperature" in settings:
            temperature = declare_temperature(settings)
            text = "Warning: the temperature lowers only the endurance limit. Give strengths and moduli for it too."
            draft.remark(lambda kelvin: kelvin > FREEZING + 100, temperature, text=text)
            text = "Below 20 °C the temperature factor is taken as 1, and brittle fracture is not checked."
            draft.remark(lambda kelvin: kelvin < endurance.ROOM_TEMPERATURE - 1e-6, temperature, text=text)
        defaults = {"finish": "a machined finish", "reliability": "99 % reliability", "temperature": "20 °C"}
        taken = [f"the {key} given" if key in settings else words for key, words in defaults.items()]
        draft.note(
            "A steel's endurance limit is estimated from its ultimate strength, with Marin factors for its diameter, "
            f"{taken[0]}, {taken[1]} and {taken[2]}. Corrosion and fretting are left out.",
            FATIGUE_FACTOR.of(),
        )
        k_d = settings.working("temperature factor", NUMBER, "k_d", "Temperature factor")
        k_e = settings.working("reliability factor", NUMBER, "k_e", "Reliability factor")
        model.add(k_d, endurance.temperature_factor, temperature)
        self._conditions = k_d, model.add(k_e, endurance.reliability_factor, reliability)
        return self._conditions


def _no_rule(name: str, options: Sequence[Option]) -> str:
    if not options:
        return f"{name} has no material. Give it a steel grade, or one with an endurance_limit."
    if len(options) > 1:
        return f"no material offered for {name} is a steel or has an endurance_limit. Give each an endurance_limit."
    if grade := options[0].grade:
        return (
            f"{grade.name} is not a steel, so its endurance limit cannot be estimated. Give its corrected fatigue "
            f'strength for the life that you need: material = {{ grade = "{grade.name}", endurance_limit = "… MPa" }}.'
        )
    return (
        f"the material of {name} has no endurance_limit, and its data does not show it to be a steel. Give its "
        "endurance_limit, or steel = true with its ultimate_strength."
    )


def _family(model: Model, option: Option) -> int | None:
    """None where it rests on values that are not known yet."""
    if option.steel is False:
        return OTHER
    if option.grade and (option.steel or option.grade.is_steel):
        return STAINLESS if _STAINLESS.search(f"{option.grade.family} {option.grade.label}") else STEEL
    if option.steel:
        return STEEL
    keys = [option.keys.get(prop, "") for prop in ("youngs_modulus", "density")]
    if option.grade or not all(keys):
        return OTHER
    return int(_family_by_data(*map(model.fixed_value, keys))) if model.is_fixed(*keys) else None


def _family_by_data(youngs_modulus: Array, density: Array) -> Array:
    """Nickel alloys are denser than any steel. At the soft or dense end of the range it may be stainless."""
    steel = (youngs_modulus >= 185e9) & (youngs_modulus <= 220e9) & (density >= 7600) & (density <= 8050)
    return np.where(steel, np.where((youngs_modulus < 198e9) | (density > 7890), STAINLESS, STEEL), OTHER)


def _add_family(model: Model, shaft: Member, options: Sequence[Option]) -> Key:
    key = FAMILY.of(shaft)
    if shaft.material is None:
        return model.constant(key, OTHER)
    families = np.array([_family(model, option) for option in options], dtype=float)

    def family(index: Array, *data: Array) -> Array:
        """1 for a plain or alloy steel, 2 for a stainless one, and 0 for any other material."""
        return np.where(np.isnan(families[index]), _family_by_data(*data), families[index]) if data else families[index]

    data = (shaft.youngs_modulus, shaft.density) if np.isnan(families).any() else ()
    if data:
        text = f"Warning: {_no_rule(shaft.whole.name, [Option('')])}"
        shaft.draft.remark(np.isnan, FATIGUE_STRENGTH.of(shaft), text=text)
    return model.add(key, family, shaft.material.index, *data)


def _specimen_limit(ultimate_strength: Array, family: Array) -> Array:
    """Half the ultimate strength, up to 700 MPa; for a stainless steel, 70 % of that."""
    note("For a stainless steel 0.7 of it is assumed, as a caution.", lambda: family == STAINLESS)
    share = np.where(family == STEEL, 1, np.where(family == STAINLESS, _STAINLESS_SHARE, np.nan))
    return share * endurance.specimen_endurance_limit(ultimate_strength)


def _given_or_estimated(given: Array, estimated: Array) -> Array:
    """The material's own endurance limit where it has one, and else the estimate for a steel."""
    return np.where(np.isnan(given), estimated, given)
