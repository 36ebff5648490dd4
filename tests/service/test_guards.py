import pytest
from fastapi.testclient import TestClient

from shaftopt.inputs.errors import InputError
from shaftopt.service.app import create_app
from shaftopt.service.settings import Settings
from tests.service.running import DUTY, ENGINE, STUDY

TOKEN = "a-token-for-these-tests"


@pytest.fixture
def exposed():
    """As if on a public address. The application is called directly, and nothing listens."""
    return TestClient(create_app(Settings("0.0.0.0", TOKEN)), base_url="http://shafts.example")


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "127.0.0.1.example", "a@localhost", ""])
def test_a_foreign_host_is_refused(client, host):
    assert client.get("/", headers={"host": host}).status_code == 403


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8000", "127.0.0.1:9", "[::1]:8000"])
def test_loopback_names_are_accepted(client, host):
    assert client.get("/health", headers={"host": host}).json()["status"] == "ok"


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "https://other.example"},
        {"origin": "null"},
        {"origin": "http://127.0.0.1:1"},
        {"sec-fetch-site": "cross-site"},
    ],
)
def test_a_cross_site_post_is_refused(client, headers):
    assert client.post("/v1/size", json=DUTY, headers=headers).status_code == 403


@pytest.mark.parametrize(("host", "token"), [("0.0.0.0", ""), ("::", ""), ("", ""), ("shafts", ""), ("::1", "short")])
def test_another_address_needs_a_sound_token(host, token):
    with pytest.raises(InputError, match="SHAFTOPT_TOKEN"):
        Settings(host, token)


@pytest.mark.parametrize("header", [b"", b"Bearer ", b"Bearer \xe9", f"Bearer {TOKEN}x", f"Basic {TOKEN}"])
def test_a_wrong_token_is_refused(exposed, header):
    for method, path in (("POST", "/v1/run"), ("POST", "/page/size"), ("GET", "/v1/catalogs")):
        response = exposed.request(method, path, headers={"authorization": header})
        assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer")


def test_the_token_opens_the_api_and_the_page_loads_without_it(exposed):
    assert exposed.get("/v1/catalogs", headers={"authorization": f"Bearer {TOKEN}"}).status_code == 200
    assert {exposed.get(path).status_code for path in ("/", "/static/main.js", "/health")} == {200}
    assert exposed.get("/openapi.json").json()["security"] == [{"token": []}]


def test_a_request_cannot_name_a_file_on_the_server(client, tmp_path):
    path = tmp_path / "engine.csv"
    path.write_text(ENGINE)
    for route, body in {
        "run": STUDY | {"load": {"curve": str(path)}},
        "compare": STUDY | {"shaft": STUDY["shaft"] | {"material": {"catalog": str(path)}}},
        "size": DUTY | {"catalog": str(path)},
        "sheet": {"spec_sheet": str(path)},
        "curve": {"file": str(path)},
    }.items():
        assert "is attached" in client.post(f"/v1/{route}", json=body).json()["message"]
    sheet = f"Name,Curve,Max stress [MPa]\nPump,{path},40\n"
    assert "is attached" in client.post("/v1/sheet", content=sheet).json()["designs"][0]["reason"]
    assert client.get("/static/..%2Fapp.py").status_code == 404


@pytest.mark.parametrize("name", ["storage", "scheduler", "workers"])
def test_a_request_cannot_name_a_storage_or_a_scheduler(client, tmp_path, name):
    named = {name: str(tmp_path / "trials.db")}
    for response in (client.post("/v1/run", params=named, json=STUDY), client.post("/v1/run", json=STUDY | named)):
        assert response.status_code == 422 and name in response.text
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", ["/", "/docs", "/openapi.json"])
def test_every_response_has_a_strict_policy(client, path):
    policy = client.get(path).headers["content-security-policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy
