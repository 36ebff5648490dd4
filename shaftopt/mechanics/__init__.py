"""Physics: pure functions on SI arrays that broadcast against each other."""
