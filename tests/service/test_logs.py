from pathlib import Path

from pytest import approx

from tests.service.running import running

CASES = Path(__file__).parents[1] / "cases" / "duty"


def test_a_log_travels_as_an_attachment():
    body = {"toml": (CASES / "torque-log.toml").read_text(), "files": {"log.csv": (CASES / "log.csv").read_text()}}
    with running() as client:
        answer = client.post("/v1/run", json=body).json()
    assert answer["designs"][0]["values"]["damage"] == approx(0.272459087)
