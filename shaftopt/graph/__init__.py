"""The lazy graph of named values. Nothing here knows of shafts.

`keys` names the values of a `model`, and `formulas` reads users' own. `linear_forms` finds the sums in a value, for the
search; `tracing` finds its equation, for the report. `twins` repeats values for other inputs.

>>> from shaftopt.graph import keys, model
>>> from shaftopt.inputs.quantities.kinds import LENGTH
>>> graph, side = model.Model(), keys.Quantity("side", LENGTH)
>>> both = graph.total(side.of(), [graph.constant(side.of("a"), 2), graph.constant(side.of("b"), 3)])
>>> graph.fixed_value(both)
5.0
"""

from shaftopt.graph.keys import Bound, Key, Owner, Quantity, UserValue, Working
from shaftopt.graph.model import Array, Model, Node, Role, Term
