"""The array type that all of the physics works on."""

from typing import Any, TypeAlias

# A float or an array of floats, one for each design. NumPy's stubs cannot follow arithmetic on that union.
Real: TypeAlias = Any
