"""Rolling bearings."""

from shaftopt.study.rotating.rotor import Analysis

ROLLING = Analysis(lambda rotor: None, {}, {})
