"""The calculation of a shaft on supports, in the order in which an engineer works it.

`chapters` gives the order. `statics` has the loads, the reactions and the moments; `strength` the sections;
`stiffness` the deflections; and `elements` the keys and bearings. Where one calculation is repeated, `repeated` puts
every case in a table and writes each formula once.
"""
