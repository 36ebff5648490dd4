"""The quantities that several kinds of part, load or check have in common. Each kind declares the rest itself."""

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities import kinds

VON_MISES = "Von Mises; Shigley 11e, ch. 5"  # the source of a factor against yield

LENGTH = Quantity("length", kinds.LENGTH, "L", "Length")
DIAMETER = Quantity("diameter", kinds.LENGTH, "D", "Diameter", "max")
OUTER_DIAMETER = Quantity("outer_diameter", kinds.LENGTH, "D_o", "Outside diameter", "max")
THICKNESS = Quantity("thickness", kinds.LENGTH, "t", "Thickness")
AREA = Quantity("area", kinds.AREA, "A", "Area")
VOLUME = Quantity("volume", kinds.VOLUME, "V", "Volume", "max")
MASS = Quantity("mass", kinds.MASS, "m", "Mass", "max")
COST = Quantity("cost", kinds.NUMBER, "C", "Cost", "max")
COUNT = Quantity("count", kinds.NUMBER, "N", "Count")
FORCE = Quantity("force", kinds.FORCE, "F", "Force")
SPEED = Quantity("speed", kinds.SPEED, "ω", "Speed")
TORQUE = Quantity("torque", kinds.TORQUE, "T", "Torque", signed=True)
ALTERNATING_TORQUE = Quantity("alternating_torque", kinds.TORQUE, "T_a", "Alternating torque")
REACTION = Quantity("reaction", kinds.TORQUE, "T_R", "Reaction torque", signed=True)
ROTATION = Quantity("rotation", kinds.ANGLE, "φ", "Rotation", "max", signed=True)
TWIST = Quantity("twist", kinds.ANGLE, "θ", "Twist", "max", signed=True)
TWIST_RATE = Quantity("twist_rate", kinds.TWIST_RATE, "θ′", "Twist per length", "max")
STIFFNESS = Quantity("stiffness", kinds.STIFFNESS, "k", "Torsional stiffness")
DEFLECTION = Quantity("deflection", kinds.LENGTH, "δ", "Deflection", "max", signed=True)
SPRING_RATE = Quantity("spring_rate", kinds.SPRING_RATE, "k_F", "Spring rate")
SHEAR_STRESS = Quantity("shear_stress", kinds.STRESS, "τ", "Shear stress", "max")
VON_MISES_STRESS = Quantity("von_mises_stress", kinds.STRESS, "σ′", "Von Mises stress", "max")
COMBINED_SHEAR_STRESS = Quantity("combined_shear_stress", kinds.STRESS, "τ_c", "Combined shear stress", "max")
SAFETY_FACTOR = Quantity("safety_factor", kinds.NUMBER, "n", "Safety factor against yield", "min", source=VON_MISES)
BUCKLING_FACTOR = Quantity(
    "buckling_factor", kinds.NUMBER, "n_b", "Safety factor against buckling", "min", source="Timoshenko and Gere"
)
