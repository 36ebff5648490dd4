"""Time, size, memory and the queue are bounded, and a stopped solve leaves no process."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

from shaftopt.cli import commands, main
from shaftopt.service.server import listen
from shaftopt.service.settings import Settings
from tests.processes import is_gone, wait_until
from tests.service.running import DUTY, ENDLESS, STUDY, running


def sweep(count):
    return (
        STUDY
        | {"shaft": STUDY["shaft"] | {"diameter": {"choices": ["40 mm", "50 mm"], "sweep": True}}}
        | {"variables": {"n": {"min": 1, "max": count, "step": 1, "sweep": True}}}
    )


def study_worker(client):
    """The process that the next study goes to, warmed up."""
    assert client.post("/v1/run", json=STUDY).status_code == 200
    return psutil.Process(client.dispatcher.studies.idle[-1].started.result())


def test_a_search_past_its_time_gives_the_best_so_far(monkeypatch):
    monkeypatch.setattr(Settings, "job_seconds", 120)  # a busy machine may be slow to load Optuna
    with running(time_limit=1, study_workers=1, quick_workers=1) as client:
        answer = client.post(ENDLESS, json=STUDY).json()
        assert (answer["status"], answer["proof"]) == ("solved", "heuristic") and "time limit" in answer["method"]
        hopeless = STUDY | {"shaft": STUDY["shaft"] | {"diameter": {"min": "1 mm", "max": "2 mm"}}}
        assert "time limit of 1 s" in client.post(ENDLESS, json=hopeless).json()["message"]
        assert client.post(f"{ENDLESS}&time_limit=0.1", json=hopeless).json()["status"] == "infeasible"
        assert client.post(f"{ENDLESS}&time_limit=soon", json=STUDY).json()["place"] == "time_limit"


def test_a_solve_that_does_not_stop_is_killed_and_the_service_goes_on(monkeypatch):
    with running(time_limit=3600, study_workers=1, quick_workers=1) as client:
        worker = study_worker(client)
        with monkeypatch.context() as patch:
            patch.setattr(Settings, "job_seconds", 0.5)
            response = client.post(ENDLESS, json=STUDY)
        assert response.status_code == 422 and "time limit of 3600 s" in response.json()["message"]
        assert is_gone(worker)
        assert study_worker(client) != worker


def test_a_solve_is_killed_when_its_client_leaves():
    with running(time_limit=3600, study_workers=1, quick_workers=1) as client:
        worker = study_worker(client)
        with pytest.raises(httpx.ReadTimeout):
            client.post(ENDLESS, json=STUDY, timeout=0.5)
        assert wait_until(lambda: is_gone(worker))


def test_long_studies_fill_their_queue_and_sizing_goes_on():
    with ThreadPoolExecutor() as threads:
        with running(study_workers=1, quick_workers=1, most_waiting=1) as client:
            address = f"{client.base_url}{ENDLESS}"
            long = [threads.submit(httpx.post, address, json=STUDY, timeout=120, trust_env=False) for _ in range(2)]
            wait_until(lambda: client.dispatcher.studies.present == 2)
            third = client.post("/v1/run", json=STUDY)
            assert (third.status_code, third.headers["retry-after"]) == (429, "1")
            assert client.post("/v1/size", json=DUTY).status_code == client.get("/health").status_code == 200
            assert not any(one.done() for one in long)
        assert [one.result().status_code for one in long] == [409, 409]


def test_bodies_and_answers_are_bounded():
    with running(body_bytes=500_000, held_bytes=300_000, reply_bytes=50_000, study_workers=1) as client:
        assert client.post("/v1/run", content=(b" " * 1000 for _ in range(400))).status_code == 429
        assert client.post("/v1/run", json=sweep(1000)).json()["place"] == "output"
        assert client.dispatcher.held_bytes == 0
    with running(body_bytes=1000, study_workers=1, quick_workers=1) as client:
        assert client.post("/v1/run", content=b" " * 1001).status_code == 413
        assert client.post("/v1/run", content=iter([b" " * 600] * 2)).status_code == 413


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on address space")
def test_memory_is_bounded():
    with running(memory_bytes=700_000_000, study_workers=1, quick_workers=1) as client:
        response = client.post("/v1/run", json=sweep(500_000))
        assert response.status_code == 422 and "memory" in response.json()["message"]
        assert client.post("/v1/run", json=STUDY).status_code == 200


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_workers_end_with_the_server(how):
    command = [sys.executable, "-m", "shaftopt", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(word for word in server.stdout.readline().split() if word.startswith("http://127.0.0.1"))
            with (
                httpx.Client(base_url=address, timeout=120, trust_env=False) as client,
                ThreadPoolExecutor() as threads,
            ):
                assert client.post("/v1/run", json=STUDY).status_code == 200
                workers = psutil.Process(server.pid).children()
                solving = threads.submit(client.post, ENDLESS, json=STUDY)
                with pytest.raises(TimeoutError):
                    solving.result(0.5)
                server.send_signal(getattr(signal, how))
            assert workers and wait_until(lambda: all(map(is_gone, workers)), 30)
            assert "Traceback" not in server.communicate(timeout=30)[1]
        finally:
            server.kill()


def test_a_busy_port_is_one_clear_error(capsys):
    with listen("127.0.0.1", 0) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port)]) == 2
    assert capsys.readouterr().err.startswith(f"shaftopt: --port: port {port} is in use.")


def test_a_missing_extra_is_one_clear_error(capsys, monkeypatch):
    monkeypatch.setattr(commands, "find_spec", lambda _: None)
    assert main(["serve"]) == 2
    assert 'pip install "shaftopt[service]"' in capsys.readouterr().err
