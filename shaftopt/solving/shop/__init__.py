"""One design as parts to make. Every length here is in millimetres, as on a drawing.

The round shafts are joined into `chains`, and each is read as a `workpiece`: its `material`, its `corners`, its
`keyseats` in their `key_room`, other `features`, what is `mounted` on it, and the `seats` that this asks for. `reading`
takes these steps in turn. `outline` gives the curve that a part is turned to.
"""

from shaftopt.solving.shop.reading import workpieces_of
from shaftopt.solving.shop.workpiece import Workpiece
