"""Physics: pure functions on SI arrays that broadcast against each other, in a package for each subject.

`arrays` has the array type, `elasticity` the material constants, and `sampling` curves along a segment.
`notation` has the marks by which a formula tells a calculation its source and its parts.
"""
