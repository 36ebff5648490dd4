"""One design as parts to make. Every length here is in millimetres, as on a drawing.

The round shafts are joined into `chains`, and each is read as a `workpiece`: its `corners`, the `features` cut into it,
the `seats` with their fits, and its `material`. `outline` gives the curve that it is turned to.
"""

from shaftopt.solving.shop.reading import workpieces_of
from shaftopt.solving.shop.workpiece import Workpiece
