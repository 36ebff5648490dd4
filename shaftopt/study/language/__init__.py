"""What any study can say, whatever its parts.

`tables` and `values` read fields into a `draft`, from `stock`, as `sweeps` or as `temperatures`. Then come `variables`,
`limits` (with `zeros`) and `goals`. `glossary` has the quantities that parts share. `cautions` has their modes,
`couplings` tells a search what ties steps together, and `slips` gathers a study's errors. `title_fields` are for
the title block.
"""

from shaftopt.study.language.draft import Check, Draft
from shaftopt.study.language.tables import Item, Table
from shaftopt.study.language.values import ANY, COUNT, FRACTION, NOT_NEGATIVE, POSITIVE, Rule, declare
