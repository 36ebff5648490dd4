"""The working values of one cross-section, as the report names them. A {} stands for the kind of load."""

from shaftopt.graph import Working
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS

STEP = Working("step", LENGTH, "t", "Height of the step")
ALPHA = Working("concentration", NUMBER, "α_{}", "Stress concentration")
PHI = Working("gradient term", NUMBER, "φ", "Term of the stress gradient")
GRADIENT = Working("gradient", NUMBER, "G′_{}", "Relative stress gradient per mm")
SUPPORT = Working("support", NUMBER, "n_{}", "Support number")
BETA = Working("factor", NUMBER, "β_{}", "Notch factor")

RHO = Working("structural radius", LENGTH, "ρ", "Structural radius")
NARROWNESS = Working("narrowness", NUMBER, "k_m", "Factor for a narrow groove")
SPECIMEN = Working("specimen", LENGTH, "d_K", "Diameter of the specimen", source="DIN 743-2")
TESTED_BETA = Working("tested factor", NUMBER, "β_{}K", "Notch factor of the specimen")
TESTED_K3 = Working("tested K3", NUMBER, "K_3{}K", "Size factor of the specimen's notch")
K3 = Working("K3", NUMBER, "K_3{}", "Size factor of the notch")

K2 = Working("K2", NUMBER, "K_2", "Geometric size factor")
RELATIVE_KF = Working("KF", NUMBER, "K_F{},rel", "Roughness factor over the specimen's", source="DIN 743-2")
TOTAL = Working("K", NUMBER, "K_{}", "Total factor")
FATIGUE_STRENGTH = Working("WK", STRESS, "σ_{}WK", "Fatigue strength of the part")
PSI = Working("sensitivity", NUMBER, "ψ_{}", "Mean stress sensitivity")
GAMMA = Working("raising", NUMBER, "γ_F{}", "Rise of the yield limit")
YIELD_LIMIT = Working("FK", STRESS, "σ_{}FK", "Yield limit of the part")

MEAN = Working("mean", STRESS, "σ_mv", "Equivalent mean stress")
MEAN_SHEAR = Working("mean shear", STRESS, "τ_mv", "Equivalent mean shear stress")
PEAK_SHEAR = Working("peak shear", STRESS, "τ_max", "Peak shear stress")
ENDURABLE = Working("ADK", STRESS, "σ_{}ADK", "Endurable amplitude")
FATIGUE_SAFETY = Working("fatigue", NUMBER, "S_D", "Safety against fatigue")
YIELD_SAFETY = Working("yield", NUMBER, "S_F", "Safety against yield")
