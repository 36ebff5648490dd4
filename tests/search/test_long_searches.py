"""Optuna, storage, interruption, and options that do not fit."""

import signal
import subprocess
import sys
from dataclasses import replace

import optuna
import pytest

from shaftopt.search.discrete import grid
from shaftopt.search.problem import CASE, Continuous, Discrete, Objective, Options, SearchError, Unbounded
from shaftopt.search.sampled import storage
from shaftopt.search.solve import solve
from tests.search.models import fits, found_front, model, objectives, solid_diameter, stepped, true_front, tube

D, B = Continuous("d", scale=0.05), Continuous("b", scale=0.03)
SEARCHER = """
import sys
from shaftopt.search.problem import Options
from shaftopt.search.solve import solve
from tests.search.models import stepped

def progress(doing, fraction):
    if "Optuna" in doing:
        print(fraction, flush=True)

solution = solve(stepped(4, ["mass"], twist=0.01), Options(storage=sys.argv[1], trials=40, progress=progress))
print("interrupted" if solution.interrupted else "finished")
"""


def searcher(path):
    return subprocess.Popen([sys.executable, "-c", SEARCHER, str(path)], stdout=subprocess.PIPE, text=True)


def finished_trials(path):
    with storage.opened(str(path)) as store:
        (name,) = optuna.get_all_study_names(store)
        trials = optuna.load_study(study_name=name, storage=store).get_trials(states=[optuna.trial.TrialState.COMPLETE])
    return [(trial.number, tuple(trial.params.items())) for trial in trials]


def test_optuna_comes_close_and_repeats_itself_for_a_seed():
    problem = stepped(4, ["mass"], twist=0.01)
    first, second = (solve(problem, Options("optuna", trials=60, seed=3)) for _ in range(2))
    assert first.proof == "heuristic"
    assert found_front(problem, first) == found_front(problem, second)
    assert found_front(problem, first)[0] == pytest.approx(found_front(problem, solve(problem))[0], rel=0.01)


def test_optuna_finds_a_small_front():
    problem = stepped(2, ["mass", "twist"])
    assert found_front(problem, solve(problem, Options("optuna", trials=60))) == true_front(problem)


def test_optuna_never_repeats_a_design(tmp_path):
    problem = model([Discrete("x", 5, True), Discrete("y", 5)], {"f": lambda x, y: x + 2.0 * y}, ["f"])
    solve(problem, Options("optuna", trials=100, storage=str(tmp_path / "a.db")))
    designs = [params for _, params in finished_trials(tmp_path / "a.db")]
    assert len(designs) == len(set(designs)) == 25


@pytest.mark.parametrize(("variables", "ratio"), [([D], 0), ([D, B], 0.5)])
def test_optuna_polishes_continuous_variables(variables, ratio):
    limits = [("stress", "max", "allowed"), ("ratio", "max", 0.5)]
    problem = tube([*variables, Discrete("n", 5)], 300, limits=limits, formulas={"allowed": lambda n: 2e7 * (n + 1)})
    solution = solve(problem, Options("optuna", trials=15, runners_up=1))
    assert solution.points["d"] == pytest.approx([solid_diameter(300 / (1 - ratio**4), 1e8)], rel=1e-6)
    assert solution.runners_up["n"] == [3]


def test_optuna_gives_a_continuous_front_and_sees_an_unbounded_goal():
    problem = tube([Continuous("d", 0.01, 0.1)], 300, ["area", "twist"], [("stress", "max", 60e6)])
    found = solve(problem, Options("optuna", trials=20)).points["d"]
    assert found[[0, -1]] == pytest.approx([solid_diameter(300, 60e6), 0.1])
    with pytest.raises(Unbounded):
        solve(tube([D], 300), Options("optuna", trials=10))


def test_optuna_gives_the_closest_design_where_nothing_fits():
    assert solve(stepped(2, ["mass"], twist=1e-9), Options("optuna", trials=20)).points["x0"] == [59]


def test_a_huge_space_that_does_not_separate_goes_to_optuna(monkeypatch):
    monkeypatch.setattr("shaftopt.search.sampled.sampling.DEFAULT_TRIALS", 20)
    problem = replace(stepped(8, ["mass"]), goals=(Objective("mass"),))
    solution = solve(problem)
    assert solution.proof == "heuristic"
    assert found_front(problem, solution) == found_front(problem, solve(stepped(8, ["mass"])))


def test_a_killed_search_resumes_with_no_finished_trial_lost(tmp_path):
    path = tmp_path / ("search#100%.db" if sys.platform == "win32" else "search?100%.db")
    with searcher(path) as process:
        for _ in range(15):
            process.stdout.readline()
        process.kill()
    before = finished_trials(path)
    assert 15 <= len(before) < 40
    solution = solve(stepped(4, ["mass"], twist=0.01), Options(storage=str(path), trials=40))
    after = finished_trials(path)
    assert after[: len(before)] == before
    assert len({params for _, params in after}) == len(after) == 40
    assert f"Resumed from {len(before)} finished trials in the storage." in solution.notes


def test_two_processes_share_one_search(tmp_path):
    with searcher(tmp_path / "a.db") as one, searcher(tmp_path / "a.db") as other:
        assert [process.communicate()[0].split()[-1] for process in (one, other)] == ["finished"] * 2
    designs = [params for _, params in finished_trials(tmp_path / "a.db")]
    assert len(designs) in (40, 41)
    assert len(set(designs)) >= 38


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_returns_the_best_so_far(tmp_path):
    with searcher(tmp_path / "a.db") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate()[0].split()[-1] == "interrupted"


def test_a_storage_refuses_another_study_and_another_format(tmp_path, monkeypatch):
    options = Options(storage=f"sqlite:///{tmp_path}/a.db", trials=3)
    solve(stepped(2, ["mass"], fingerprint="one"), options)
    with pytest.raises(SearchError, match="different study"):
        solve(stepped(2, ["mass"], fingerprint="other"), options)
    monkeypatch.setattr(storage, "FORMAT", 0)
    with pytest.raises(SearchError, match="newer format"):
        solve(stepped(2, ["mass"], fingerprint="one"), options)


@pytest.mark.parametrize("name", ["notes.txt", "missing/a.db", "."])
def test_a_path_that_is_no_storage_is_refused_and_left_alone(tmp_path, name):
    (tmp_path / "notes.txt").write_text("Not a database. " * 20)
    with pytest.raises(SearchError) as raised:
        solve(stepped(2, ["mass"]), Options(storage=str(tmp_path / name)))
    assert raised.value.place == "storage"
    assert (tmp_path / "notes.txt").read_text() == "Not a database. " * 20


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (stepped(3, ["mass", "twist"]), "enumerate"),
        (stepped(8, ["mass", "twist"]), "merge"),
        (stepped(3, ["mass"], cases=5), "milp"),
        (tube([D, B, Discrete("n", 5)], 300, limits=[("stress", "max", 6e7), ("ratio", "max", 0.5)]), "scipy"),
        (tube([D], 300, limits=[("stress", "max", 6e7)], cases=9000), "auto"),
    ],
)
def test_an_interrupted_search_claims_no_proof(problem, method, monkeypatch):
    monkeypatch.setattr(grid, "BLOCK", 5000)

    def interrupt(doing, fraction):
        assert 0 < fraction < 1
        raise KeyboardInterrupt

    solution = solve(problem, Options(method, progress=interrupt))
    assert (solution.interrupted, solution.proof) == (True, "heuristic")
    assert len(solution.points[CASE])
    assert fits(problem, solution.points).all()


def test_a_check_gives_one_point_for_each_case():
    assert solve(model([], {}, [], cases=3)).points[CASE].tolist() == [0, 1, 2]


def test_trials_are_not_ignored():
    problem = stepped(2, ["mass"])
    solution = solve(problem, Options(trials=10))
    assert solution.method.startswith("Optuna tried 10 designs")
    assert "number of trials" in solution.notes[0]
    assert objectives(problem, solution.points) == objectives(problem, solve(problem).points)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (stepped(2, ["mass"]), Options("simplex"), "no method 'simplex'"),
        (stepped(2, ["mass"]), Options("scipy"), "needs a continuous value"),
        (stepped(2, ["mass", "twist"]), Options("milp"), "one goal only"),
        (stepped(1, ["mass"]), Options("merge"), "independent parts"),
        (stepped(12, ["mass"]), Options("enumerate"), "too many"),
        (stepped(2, ["mass"]), Options("merge", trials=5), "only the optuna method"),
        (stepped(2, ["mass"]), Options(trials=0), "too small"),
        (stepped(2, []), Options(), "no goal"),
        (tube([D], 1.0), Options("enumerate"), "d is continuous"),
        (tube([Continuous("d", 2, 1)], 1.0), Options(), "range is empty"),
    ],
)
def test_what_does_not_fit_is_refused(problem, options, message):
    with pytest.raises(SearchError, match=message):
        solve(problem, options)
