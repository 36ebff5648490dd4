"""Text and files into SI values.

`quantities` reads one value and `tables` one table; `curves`, `logs`, `sheets` and `catalogs` give a table its meaning.
`datasheets` makes a sheet of a maker's PDF. `files` finds a file's bytes, `decoding` its text, and `study_file` a
study's data. Bad input raises `errors`.
"""

from shaftopt.inputs.errors import InputError, listed, printable, quoted, suggestion, true_or_false
from shaftopt.inputs.files import Attachments, Files, Folder
