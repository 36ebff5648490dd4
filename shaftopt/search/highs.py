"""HiGHS, for linear and integer programmes, with two of its faults put right. Call it only through here.

A `Programme` goes straight to HiGHS, since SciPy is slow to import and cannot add columns to a solved model.
HiGHS prints from C, past `sys.stdout` and into `--json`. And SciPy gives a model that HiGHS refuses the status of an
infeasible one, which would pass for a proof that nothing fits.
"""

import ctypes
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import highspy
import numpy as np

OPTIMAL, INFEASIBLE, FAILED = 0, 2, 4  # SciPy's statuses
_STDOUT, _STDERR = 1, 2
_REFUSED = highspy.HighsStatus.kError
# The primal simplex, which goes on from its last basis after columns are added. Callers scale their own rows.
_SIMPLEX = {
    "solver": "simplex",
    "simplex_strategy": 4,
    "simplex_scale_strategy": 0,
}
_local = threading.local()


class Optimum(NamedTuple):
    cost: float
    values: np.ndarray
    duals: np.ndarray  # of the rows; at most zero where one is at its upper end


def milp(cost: np.ndarray, *, constraints: Sequence[Any], **settings: Any) -> Any:
    """As SciPy's. The status is `INFEASIBLE` only where that was proved."""
    from scipy import optimize, sparse

    # HiGHS takes a NaN coefficient for zero, and solves another model.
    if any(np.isnan(one.A.data if sparse.issparse(one.A) else one.A).any() for one in constraints):
        return optimize.OptimizeResult(status=FAILED, success=False, x=None, fun=None, message="A coefficient is NaN.")
    with _diversion:
        result = optimize.milp(cost, constraints=constraints, **settings)
    if result.status == INFEASIBLE and "infeasible" not in result.message.lower():
        result.status = FAILED
    return result


def linear_solver(**options: Any) -> Any:
    """A silent one, with no presolve, so that it goes on from its last basis."""
    solver = highspy.Highs()
    for option, value in dict(output_flag=False, presolve="off", **options).items():
        solver.setOptionValue(option, value)
    return solver


class Programme:
    """The least cost · x where x ≥ 0 and low ≤ matrix @ x ≤ high. Columns may be added between solves.

    A thread has one at a time, since a solver is slow to set up.
    """

    def __init__(self, low: np.ndarray, high: np.ndarray) -> None:
        if not hasattr(_local, "solver"):
            _local.solver = linear_solver(**_SIMPLEX)
        self.solver, nothing = _local.solver, np.zeros(0, np.int32)
        self.solver.clearModel()
        self.is_sound = self.solver.addRows(len(low), low, high, 0, nothing, nothing, np.zeros(0)) != _REFUSED

    def add(self, cost: np.ndarray, columns: np.ndarray) -> None:
        """`columns` is columns × rows."""
        (column, row), count = np.nonzero(columns), len(cost)
        entries = np.searchsorted(column, np.arange(count)).astype(np.int32), row.astype(np.int32), columns[column, row]
        status = self.solver.addCols(count, cost, np.zeros(count), np.full(count, np.inf), len(row), *entries)
        self.is_sound &= status != _REFUSED

    def solve(self) -> Optimum | None:
        """None where HiGHS finds none, for whatever reason."""
        if not self.is_sound:
            return None
        self.solver.run()
        if self.solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        found = self.solver.getSolution()
        return Optimum(self.solver.getObjectiveValue(), np.array(found.col_value), np.array(found.row_dual))


class _Diversion:
    """Points the descriptor of standard output elsewhere, from the first thread's entry to the last one's exit."""

    def __init__(self) -> None:
        self.lock, self.solving = threading.Lock(), 0
        self.original: int | None = None

    def __enter__(self) -> None:
        with self.lock:
            self.solving += 1
            if self.solving > 1:
                return
            with suppress(AttributeError, OSError, ValueError):  # there may be no stream, or a closed one
                sys.stdout.flush()
            _flush_c_streams()
            with suppress(OSError):
                self.original = os.dup(_STDOUT)
                with open(os.devnull, "wb") as nowhere:
                    # The descriptor is the whole process's, and what another thread prints must not be lost.
                    os.dup2(_STDERR if threading.active_count() > 1 else nowhere.fileno(), _STDOUT)

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.solving -= 1
            if not self.solving and self.original is not None:
                _flush_c_streams()
                os.dup2(self.original, _STDOUT)
                os.close(self.original)
                self.original = None


def _flush_c_streams() -> None:
    """C buffers what goes to a file or a pipe, and would write it after the descriptor is back."""
    ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


_diversion = _Diversion()
