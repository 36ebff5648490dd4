"""Fatigue: `endurance` limits and failure criteria, the stress concentration at `notches`, and `din743`.

For a finite life: the S–N line of `damage`, the `counting` of cycles, and their sum over `histories` of torque.
"""
