from math import pi

import pint
import pytest

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.quantities import kinds, unit_names, unit_sizes, units
from shaftopt.inputs.quantities.parsing import as_text, currency_of, parse_quantity, possible_kinds, read_amount
from tests.inputs.samples import HP, INCH, LBF, LBF_FT, RPM

READINGS = {
    kinds.TORQUE: {
        "300 Nm": 300,
        "300 N-m": 300,
        "300N.m": 300,
        "300 NM": 300,
        "2 kN·m": 2000,
        "5 mNm": 0.005,
        "15 MN*cm": 150_000,
        "10 ft-lb": 10 * LBF_FT,
        "10 ft-lbs": 10 * LBF_FT,
        "12 lb in": LBF_FT,
        "16 oz-in": LBF * INCH,
        "2 kgf·m": 19.6133,
        "2 kgm": 19.6133,
        "1,234.5 Nm": 1234.5,
        "1.234,5 Nm": 1234.5,
    },
    kinds.POWER: {"100 PS": 73549.875, "1 HP": HP, "1Mw": 1e6, "5 KW": 5000, "5 k W": 5000, "5 mW": 0.005},
    kinds.SPEED: {
        "1 500 rpm": 1500 * RPM,
        "3600 RPM": 3600 * RPM,
        "200 r.p.m.": 200 * RPM,
        "3000 1/min": 3000 * RPM,
        "3000 min⁻¹": 3000 * RPM,
        "60 U/min": 2 * pi,
        "60 tr/min": 2 * pi,
        "50 Hz": 100 * pi,
        "7 rad/s": 7,
    },
    kinds.LENGTH: {
        "1 1/2 in": 0.0381,
        '1-1/2"': 0.0381,
        "1½″": 0.0381,
        "1,5 mm": 0.0015,
        "Ø25 mm": 0.025,
        "5 ft 6 in": 66 * INCH,
    },
    kinds.STRESS: {"45 N/mm2": 45e6, "45 N/mm²": 45e6, "7 Mpa": 7e6, "8 ksi": 8000 * LBF / INCH**2, "1 kN/cm^2": 1e7},
    kinds.FORCE: {"10 lb": 10 * LBF, "2 kip": 2000 * LBF},
    kinds.MASS: {"10 lb": 4.5359237},
    kinds.ANGLE: {"180°": pi, "90 degrees": pi / 2},
    kinds.TWIST_RATE: {"180 deg/m": pi, "180 °/ft": pi / 0.3048},
    kinds.STIFFNESS: {"5 kN*m/rad": 5000, "1 Nm/deg": 180 / pi},
    kinds.NUMBER: {"95 %": 0.95, "3.8:1": 3.8, "1,25": 1.25},
}


@pytest.mark.parametrize(
    ("text", "kind", "expected"), [(text, kind, si) for kind, texts in READINGS.items() for text, si in texts.items()]
)
def test_reads_what_engineers_type(text, kind, expected):
    assert parse_quantity(text, kind, "x") == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("value", "kind", "cause"),
    [
        ("1,500 rpm", kinds.SPEED, "1,500.*ambiguous"),
        ("1.500 rpm", kinds.SPEED, "ambiguous"),
        ("50 1/s", kinds.SPEED, "ambiguous"),
        ("1:20", kinds.NUMBER, "ambiguous"),
        ("300", kinds.TORQUE, "no unit"),
        (2, kinds.ANGLE, "no unit"),
        ("300 N", kinds.TORQUE, "force"),
        ("300 N*m", kinds.STIFFNESS, "torque"),
        ("300 N*m/rad", kinds.TORQUE, "stiffness"),
        ("nan mm", kinds.LENGTH, "finite"),
        ("1e999 mm", kinds.LENGTH, "too large"),
        ("9**9**9 mm", kinds.LENGTH, "not one number"),
        ("10-20 mm", kinds.LENGTH, "not one number"),
        ("1" * 300 + " mm", kinds.LENGTH, "too long"),
        (True, kinds.NUMBER, "expected"),
        (None, kinds.LENGTH, "nothing"),
    ],
)
def test_refuses_with_place_and_cause(value, kind, cause):
    with pytest.raises(InputError, match=f"^here: .*{cause}"):
        parse_quantity(value, kind, "here")


def test_equal_lengths_are_the_same_float():
    assert parse_quantity("2.5 in", kinds.LENGTH, "") == parse_quantity("63.5 mm", kinds.LENGTH, "")


def test_pint_quantities_of_another_registry():
    units = pint.UnitRegistry()
    assert parse_quantity(10 * units("ft*lbf"), kinds.TORQUE, "") == pytest.approx(10 * LBF_FT)
    assert parse_quantity(50 * units.Hz, kinds.SPEED, "") == pytest.approx(100 * pi)
    with pytest.raises(InputError, match="yarn"):
        parse_quantity(units("300 Nm"), kinds.TORQUE, "")


def test_a_pint_power_over_a_speed_is_a_torque():
    units = pint.UnitRegistry()
    power, speed, torque = 15 * units.kW, 1450 * units.rpm, 15000 / (1450 * RPM)
    for quotient in (power / speed, power.to("hp") / speed.to("rad/s"), power / speed.to("turn/min")):
        assert parse_quantity(quotient, kinds.TORQUE, "") == pytest.approx(torque)
        assert parse_quantity(as_text(quotient), kinds.TORQUE, "") == pytest.approx(torque)
    assert parse_quantity(torque * units("N*m") * speed, kinds.POWER, "") == pytest.approx(15000)
    for stiffness in ("N*m/rad", "J/deg"):
        with pytest.raises(InputError, match="stiffness"):
            parse_quantity(1 * units(stiffness), kinds.TORQUE, "")
    with pytest.raises(InputError, match="2π times as much"):
        parse_quantity(torque * units("N*m") * (24 * units.Hz), kinds.POWER, "")


def test_the_unit_picks_among_allowed_kinds():
    allowed = (kinds.ANGLE, kinds.TWIST_RATE)
    assert [read_amount(text, allowed, "").kind for text in ("2 deg", "2 deg/m")] == list(allowed)
    assert possible_kinds("300 Nm", "")[0] == kinds.TORQUE


def test_an_amount_with_ambiguous_text_is_written_plainly():
    amount = kinds.Amount(1500.0, kinds.TORQUE, "1.500 Nm")
    assert parse_quantity(as_text(amount), kinds.TORQUE, "") == 1500


def test_a_price_keeps_its_currency():
    assert parse_quantity("2 €/kg", kinds.PRICE, "") == 2
    assert currency_of("2 €/kg") == "EUR"


def test_a_value_restated_in_brackets_must_agree():
    assert parse_quantity("15 kW (20 hp)", kinds.POWER, "") == 15e3
    with pytest.raises(InputError, match="differ"):
        parse_quantity("15 kW (30 hp)", kinds.POWER, "")


def test_two_values_are_no_fraction():
    assert parse_quantity("11/16 in", kinds.LENGTH, "") == pytest.approx(11 / 16 * 0.0254)
    assert parse_quantity("41/11", kinds.NUMBER, "") == pytest.approx(41 / 11)
    with pytest.raises(InputError, match="two values"):
        parse_quantity("1450/1750 rpm", kinds.SPEED, "")


def test_every_unit_has_the_size_that_pint_gives_it():
    registry = pint.UnitRegistry()
    names = {name for _, name in unit_names.SPELLINGS}
    assert {name: units.in_si(registry.Quantity(1.0, name)) for name in names} == unit_sizes.SIZES
    assert parse_quantity("3 hectonewton decametres", kinds.TORQUE, "") == 3000  # not in the table
