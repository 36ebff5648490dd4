"""Each `part`, with the `properties` of its `materials`.

A `member` joins two stations: `members` reads shafts, of `round_section` or other `shapes`, and plates. `springs` and
`fasteners` stand alone. A `supplier` gives a shaft its grade and price, `bands` its strength, and `breaking` its limit.
A shaft that is not round bends by its `bending_figures`.
"""

from shaftopt.study.parts.materials import Materials
from shaftopt.study.parts.member import Member
from shaftopt.study.parts.part import Part
from shaftopt.study.parts.properties import Body, give_properties
