"""Each `part`, with the `properties` of its `materials`.

A `member` joins two stations: `members` reads shafts, of `round_section` or other `shapes`, and plates; a `coupling`
is a spring between them. `springs` and `fasteners` stand alone. A shaft that is not round has `bending_figures`.
A `supplier` gives a shaft its grade and price, `bands` its strength, and `breaking` its limit.
"""

from shaftopt.study.parts.materials import Materials
from shaftopt.study.parts.member import Member
from shaftopt.study.parts.part import Part, names_of
from shaftopt.study.parts.properties import Body, give_properties
