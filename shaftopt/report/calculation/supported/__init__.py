"""The calculation of a shaft on supports, in the order in which an engineer works it.

`chapters` gives the order, and `topics` the checks of each. `statics` has the loads and the reactions, which `moments`
goes on from; `strength` the sections; `stiffness` the deflections; `whirl` the critical speed; and `elements` the keys
and bearings. `blocks` has the cases of a duty, and `weight` the shaft with its weight. Where one calculation is
repeated, `repeated` puts every case in a table and writes each formula once.
"""
