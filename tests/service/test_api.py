import base64
import csv
import io
import json
from math import pi

import openpyxl
import pytest

import shaftopt
from shaftopt.inputs.examples import example_titles
from tests.inputs.samples import workbook
from tests.service.running import DUTY, ENGINE, STUDIES, STUDY


def diameter_for(torque, stress=40e6):
    return pytest.approx((16 * torque / (pi * stress)) ** (1 / 3), rel=1e-6)


def values(response, row=0):
    assert response.status_code == 200, response.text
    return response.json()["designs"][row]["values"]


def test_a_study_is_the_body_itself(client):
    assert values(client.post("/v1/run", json=STUDY))["AB.diameter"] == diameter_for(300)


def test_json_sent_as_a_form_is_read(client):
    form = {"content-type": "application/x-www-form-urlencoded"}
    assert values(client.post("/v1/size", content=json.dumps(DUTY), headers=form))["diameter"] == 0.035


@pytest.mark.parametrize("name", example_titles())
def test_every_example_answers_as_the_command_line_does(client, name):
    example = client.get(f"/v1/examples/{name}").json()
    answer, expected = client.post("/v1/run", json=example).json(), shaftopt.run(STUDIES / f"{name}.toml").to_dict()
    for design, same in zip(answer.pop("designs"), expected.pop("designs"), strict=True):
        assert design["values"] == pytest.approx(same["values"])
        assert design["governing"] == same["governing"]
    assert answer == expected
    assert client.post("/page/run", json=example).json()["title"] == expected["title"]


def test_a_study_may_be_toml(client):
    response = client.post("/v1/run", content=(STUDIES / "pump-shaft-check.toml").read_bytes())
    assert response.json()["status"] == "pass"


def test_infeasible_is_an_answer(client):
    response = client.post("/v1/run", json=STUDY | {"limits": {"shear_stress": "40 MPa", "diameter": "10 mm"}})
    assert (response.status_code, response.json()["status"]) == (200, "infeasible")


@pytest.mark.parametrize(
    ("curve", "files"),
    [
        ("engine.csv", {"engine.csv": ENGINE}),
        ("e.csv", {"e.csv": {"base64": base64.b64encode(ENGINE.encode("utf-16")).decode()}}),
        ({"points": [[1000, 100], [2000, 228], [3000, 50]], "speed_unit": "rpm", "torque_unit": "N*m"}, {}),
    ],
)
def test_a_curve_travels_with_the_request(client, curve, files):
    response = client.post("/v1/run", json=STUDY | {"load": {"curve": curve}, "files": files})
    assert values(response)["AB.diameter"] == diameter_for(228)


def test_a_catalog_travels_with_the_request(client):
    body = DUTY | {"catalog": "ours.csv", "files": {"ours.csv": "diameter [mm]\n33\n37\n41\n"}}
    assert values(client.post("/v1/size", json=body))["diameter"] == pytest.approx(0.037)


def test_size_takes_units_from_the_query_or_the_body(client):
    for query, body in (({"units": "US"}, DUTY), ({}, DUTY | {"units": "US"})):
        found = values(client.post("/v1/size", params=query, json=body))
        assert (found["required_diameter"], found["diameter"]) == (diameter_for(300), pytest.approx(1.375 * 0.0254))


def test_a_sheet_keeps_the_row_that_cannot_be_read(client):
    sheet = workbook(Sheet=[["Name", "Torque [N*m]"], ["Pump", 500], ["Fan", "lots"]])
    body = {"max_stress": "40 MPa", "files": {"a.xlsx": {"base64": base64.b64encode(sheet).decode()}}}
    good, bad = client.post("/v1/sheet", json=body).json()["designs"]
    assert good["values"]["required_diameter"] == diameter_for(500)
    assert bad["status"] == "error" and "lots" in bad["reason"]


def test_a_file_may_be_the_body(client):
    sheet = workbook(Sheet=[["Torque [N*m]", "Max stress [MPa]"], [500, 40]])
    assert values(client.post("/v1/sheet", content=sheet))["required_diameter"] == diameter_for(500)
    peak = values(client.post("/v1/curve", content=ENGINE))
    assert (peak["torque"], peak["speed"]) == (228, pytest.approx(2000 * pi / 30))


def test_compare_takes_a_diameter_or_a_study(client):
    tube = values(client.post("/v1/compare", json={"diameter": "50 mm", "bore_ratio": 0.5, "equal": "stiffness"}), 1)
    assert tube["diameter"] == pytest.approx(0.05 / (1 - 0.5**4) ** 0.25)
    hollow = values(client.post("/v1/compare", json=STUDY), 1)
    assert hollow["mass_ratio"] == pytest.approx((1 - 0.9**2) / (1 - 0.9**4) ** (2 / 3), rel=1e-5)


def test_catalogs_are_listed_and_shown(client):
    assert "r10" in [row["catalog"] for row in client.get("/v1/catalogs").json()["rows"]]
    assert "31.5" in [row["diameter [mm]"] for row in client.get("/v1/catalogs/r10").json()["rows"]]
    missing = client.get("/v1/catalogs/metric-bars")
    assert missing.status_code == 404 and "metric-bar" in missing.json()["message"]


def test_tables_are_in_the_units_of_display(client):
    text = client.post("/v1/size?output=csv", json=DUTY).content.decode("utf-8-sig")
    assert next(csv.DictReader(io.StringIO(text)))["diameter [mm]"] == "35"
    book = openpyxl.load_workbook(io.BytesIO(client.post("/v1/size?output=xlsx&units=US", json=DUTY).content))
    assert dict(zip(*book["Designs"].values, strict=True))["diameter [in]"] == pytest.approx(1.375)


@pytest.mark.parametrize(
    ("path", "body", "place"),
    [
        ("/v1/size", DUTY | {"torque": 300}, "torque"),
        ("/v1/size", DUTY | {"lenght": "1 m"}, "lenght"),
        ("/v1/size?row=1", DUTY, "row"),
        ("/v1/size?output=doc", DUTY, "output"),
        ("/v1/size?units=SI&units=US", DUTY, "units"),
        ("/v1/run", STUDY | {"load": {"torque": "3 kg"}}, "load.torque"),
        ("/v1/run", STUDY | {"files": {"a.csv": {"base64": "no!"}}}, "files.a.csv"),
        ("/v1/run", STUDY | {"files": ["a.csv"]}, "files"),
        ("/v1/run", {"toml": "title = 'a'\nlength = 25 mm"}, "toml, line 2"),
        ("/v1/run", STUDY | {"toml": ""}, "toml"),
        ("/v1/sheet", {}, "spec_sheet"),
    ],
)
def test_bad_input_names_its_place(client, path, body, place):
    response = client.post(path, json=body)
    assert (response.status_code, response.json()["place"]) == (422, place)


@pytest.mark.parametrize("path", ["/v1/run", "/v1/size", "/v1/sheet", "/v1/compare", "/v1/curve"])
@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"null",
        b"{",
        b"\xff\xfe\x00",
        b'{"torque": NaN}',
        b'{"torque": 1e999}',
        b'{"title": "\\ud800"}',
        b'{"\\udfff": 1}',
        b'{"title": "a", "title": "b"}',
        b'{"gear_ratio": 1' + b"0" * 400 + b"}",
        b'{"gear_ratio": 1' + b"0" * 9000 + b"}",
        b'{"a":' * 100 + b"1" + b"}" * 100,
        b'{"a":' + b"[" * 90_000,
    ],
    ids=lambda body: repr(body[:20]),
)
def test_malformed_json_is_refused(client, path, body):
    response = client.post(path, content=body, headers={"content-type": "application/json"})
    assert response.status_code == 422 and response.json().keys() - {"line"} == {"place", "message"}
