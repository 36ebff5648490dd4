"""Machine elements: `fasteners`, `keys`, `splines`, helical `springs`, `disks`, and the `gear_forces` on a shaft.

A part stops at one of the `shoulders`, and its seat has one of the `fits`.
"""
