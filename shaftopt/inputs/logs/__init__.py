"""A measured torque against time. `log` reads one, from the `columns` that hold its torque and its `times`."""

from shaftopt.inputs.logs.log import LOG_HINTS, Log, load_log
