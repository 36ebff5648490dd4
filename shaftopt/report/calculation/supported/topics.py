"""The results whose limits each part of the calculation checks."""

from shaftopt.solving.answer import Verdict

FATIGUE, FIRST_CYCLE, DAMAGE = ("fatigue_factor",), ("first_cycle_factor",), ("damage", "life")
NOMINAL = ("safety_factor", "von_mises_stress", "shear_stress", "combined_shear_stress")
BENDING = ("slope", "lateral_deflection")
TORSION = ("twist", "twist_rate", "rotation", "stiffness")
WHIRL = ("critical_speed", "critical_speed_ratio")
KEYS = ("key_length", "keyseat_depth", "tooth_shear", "tooth_factor", "flank_pressure")
BEARINGS = ("bearing_life", "static_factor", "equivalent_load", "bearing_force")


def word_of(verdict: Verdict) -> str:
    return verdict.check.name.rpartition(".")[2]
