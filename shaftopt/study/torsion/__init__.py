"""`statics` solves one load case: the steady `response` of the `members`, and their `alternating` torques.

Before that, `trains` tells the loads how they are held. `ratings` holds a coupling to its data sheet.
"""
