"""Rotating shafts in a study: bending, notches, fatigue and vibration. Torsion alone never imports this."""
