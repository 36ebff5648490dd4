"""An `Answer` for people and programs.

`terminal` text, JSON `data`, a `spreadsheet`, `plots` and the `calculation` share `headlines`, one `digest` of what
matters, the `listings` of stations and wheels, a layout's `mounts`, the `limited` values, and one way to write
`figures`. A `drawing` is for the shop, and a `study_file` to carry on with. `saving` writes the files.
"""
