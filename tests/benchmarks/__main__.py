"""Prints the benchmark tables of docs/benchmark.md. Run from the repository's root: python -m tests.benchmarks"""

import argparse

from tests.benchmarks import scaling

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
parser.add_argument("--quick", action="store_true", help="leave out pymoo, Optuna and the searches that take minutes")

if __name__ == "__main__":
    quick = parser.parse_args().quick
    scaling.main()
    # Imported late, because a child's peak memory starts from its parent's.
    from tests.benchmarks import cliffs, coupled, fronts, last_resort, layouts, logs

    layouts.main()
    logs.main()
    fronts.main(rivals=not quick)
    coupled.main(long=not quick)
    if not quick:
        cliffs.main()
        last_resort.main()
