"""A small layout: 2 kN at a quarter of the span, so that the bearings carry 1.5 kN and 0.5 kN."""

LAYOUT = """title = "Roll"

[material]
youngs_modulus = "207 GPa"
shear_modulus = "80 GPa"
density = "7850 kg/m^3"
yield_strength = "580 MPa"
ultimate_strength = "690 MPa"
steel = true

[layout]
speed = "500 rpm"
bearing_life = "10000 h"

[[mount]]
name = "left"
kind = "bearing"
position = "0 mm"

[[mount]]
name = "roll"
kind = "disk"
position = "50 mm"
width = "40 mm"
mass = "2 kg"
force_y = "2 kN"

[[mount]]
name = "right"
kind = "bearing"
position = "200 mm"
"""
