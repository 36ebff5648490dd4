"""A layout, the downloads for the shop, and a search's progress, in the API and on the page."""

import tomllib

import pytest
import tomli_w

import shaftopt
from shaftopt.service.workers.shown import Shown
from tests.cli.layouts import LAYOUT
from tests.service.running import DUTY, MARKUP, STUDY
from tests.service.test_page import current, download, expect


def test_a_layout_gives_its_steps_and_its_plain_study(client):
    [design] = client.post("/v1/run", json=tomllib.loads(LAYOUT)).json()["designs"]
    assert design["steps"][0].keys() == {"start", "length", "diameter", "bore"}
    again = shaftopt.run(tomllib.loads(client.post("/v1/run?output=study", content=LAYOUT).text))
    assert again.status == "pass" and again.table["mass"][0] == pytest.approx(design["values"]["mass"])


@pytest.mark.parametrize(
    ("output", "name", "start"),
    [("step", "shaft-300nm.step", b"ISO-10303-21;"), ("drawing-pdf", "shaft-300nm-drawing.pdf", b"%PDF")],
)
def test_a_download_for_the_shop(client, output, name, start):
    response = client.post(f"/v1/size?output={output}", json=DUTY | {"length": "1 m"})
    assert response.content.startswith(start) and f'filename="{name}"' in response.headers["content-disposition"]
    assert client.post(f"/v1/size?output={output}", json=DUTY).status_code == 422  # it has no length


def test_columns_are_picked(client):
    assert client.post("/v1/size?output=csv&columns=diameter", json=DUTY).content.split() == [
        "\ufeffdiameter".encode(),
        b"[mm]",
        b"35",
    ]
    assert client.post("/v1/size?columns=diameter", json=DUTY).json()["place"] == "columns"


def run_in_the_editor(page, text, query=""):
    page.get_by_role("link", name="Study editor").click()
    expect(current(page, "study")).to_be_visible()
    page.fill("#study-text", text)
    page.route("**/page/run?*", lambda route: route.continue_(url=route.request.url + query))
    page.get_by_role("button", name="Run").click()


def test_the_page_shows_a_layout_and_downloads_its_drawing(page, tmp_path):
    run_in_the_editor(page, LAYOUT.replace('"Roll"', f'"{MARKUP}"'))
    card = current(page, "study")
    expect(card.locator(".sketch .name")).to_have_text(["left", "roll", "right"])
    expect(card.locator(".listed h3")).to_have_text(["Mounts", "Steps"])
    expect(card.locator(".listed tbody tr").first).to_contain_text("1500")
    assert "ENTITIES" in download(page, card, "DXF", tmp_path).read_text()


def test_the_page_shows_the_best_so_far_and_stops_at_its_time_limit(page, tmp_path):
    study = STUDY | {"shaft": STUDY["shaft"] | {"diameter": {"min": "10 mm", "max": "90 mm"}}}
    run_in_the_editor(page, tomli_w.dumps(study), "&method=optuna&trials=1000000")
    expect(page.locator("#study-answer .banner")).to_contain_text("best")
    page.fill("#study-time", "0.1 s")
    page.get_by_role("button", name="Run").click()
    expect(current(page, "study")).to_contain_text("reached the time limit")
    with page.expect_request("**/page/run?*shown=*"):
        download(page, current(page, "study"), "CSV", tmp_path)


def test_a_download_is_of_the_unproved_design_on_show(client):
    study = STUDY | {"shaft": STUDY["shaft"] | {"diameter": {"min": "10 mm", "max": "90 mm"}}}
    view = client.post("/page/run?method=optuna&trials=3&watch=mine", json=study).json()
    diameter = view["designs"][0]["segments"][0]["diameter"]
    study["load"] = {"torque": "900 N*m"}  # so that a second search would be seen
    again = "/page/run?output=json&shown="
    kept = client.post(f"{again}mine", json=study).json()
    assert view["kept"] and kept["designs"][0]["values"]["diameter"] == diameter
    assert "Run the study again" in client.post(f"{again}dropped", json=study).json()["message"]


def test_the_answer_that_was_used_longest_ago_is_dropped():
    shown = Shown(most_bytes=4)
    shown.keep("a", b"11")
    shown.keep("b", b"22")
    shown.get("a")
    shown.keep("c", b"33")
    assert list(map(shown.get, "abc")) == [b"11", None, b"33"]
