"""Small studies for tests to vary."""

import pytest

import shaftopt

G, DENSITY = 80e9, 7850
STEEL = {"shear_modulus": "80 GPa", "density": "7850 kg/m^3"}


def bar(shaft=None, load=None, **tables):
    """A 1 m steel bar of 30 mm under 300 N·m. A field given as None is removed."""

    def changed(table, changes):
        return {key: value for key, value in (table | (changes or {})).items() if value is not None}

    return {
        "shaft": changed({"length": "1 m", "diameter": "30 mm", "material": STEEL}, shaft),
        "load": changed({"torque": "300 N*m"}, load),
        **tables,
    }


def designs(study, **options):
    return [design["values"] for design in shaftopt.run(study, **options).to_dict()["designs"]]


def values(study, **options):
    return designs(study, **options)[0]


def notes(study):
    return " ".join(shaftopt.run(study).notes)


def refusal(study):
    with pytest.raises(shaftopt.InputError) as caught:
        shaftopt.run(study)
    return caught.value
