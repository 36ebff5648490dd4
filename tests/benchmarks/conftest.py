collect_ignore_glob = ["*.py"]  # the benchmarks are run by their own command, and need the `benchmark` extra
