"""Fatigue: `endurance` limits and failure criteria, the stress concentration at `notches`, and `din743`."""
