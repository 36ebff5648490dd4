import json
import re

import pytest
from hypothesis import HealthCheck, settings

from shaftopt.cli import main

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("quick")

# Tests that start processes or a browser, draw, mesh, or search at length. The quick run leaves them out.
SLOW = re.compile(
    r"tests/(service|report|solving|inputs/datasheets|search/(discrete|continuous))/"
    r"|\[(coupled/|search/(optuna|twelve-steps-front))"
    r"|test_(long_searches|networks|sections|properties|commands|wheel|docs|extending)\.py"
    r"|tests/study/.*test_(places|supports|rolling_choice|din743|wheels|blocks)\.py|test_torsional_response\.py"
)


def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW.search(item.nodeid):
            item.add_marker(pytest.mark.slow)


class Outcome:
    def __init__(self, status, out, err):
        self.status, self.out, self.err = status, out, err

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs the command line in this process, as wide as in a pipe."""
    monkeypatch.setenv("COLUMNS", "120")

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
