"""A part laid out on one sheet, as plain `shapes` that any format can write.

`arranging` chooses the `paper` and the scale, and places the `side_view`, the `sections` and the `tables`. The side
view has its `callouts` above and its `lengths` beneath. `dimensions` draws one dimension; `lettering` measures text.
"""

from shaftopt.report.drawing.sheet.arranging import Sheet, sheets_of
