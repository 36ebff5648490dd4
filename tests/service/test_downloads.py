import io
import re
import tomllib
import zipfile
from math import pi
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import shaftopt
from shaftopt.service.jobs import names
from tests.service.running import DUTY, ENGINE, MARKUP, STUDY

WITH_CURVE = {"curve": "e.csv", "files": {"e.csv": ENGINE}, "gear_ratio": 3.8, "material": "42CrMo4", "length": "1 m"}
SHEET = {"max_stress": "40 MPa", "files": {"pumps.csv": "Name,Torque [N*m]\nPump,300\nFan,700\n"}}
ROTATING = WITH_CURVE | {"bending_moment": "400 N*m", "keyway": True, "top_speed": "3000 rpm"}


def run_download(response, folder):
    assert response.status_code == 200, response.text
    if response.headers["content-type"] == "application/zip":
        zipfile.ZipFile(io.BytesIO(response.content)).extractall(folder)
    else:
        (folder / "study.toml").write_bytes(response.content)
    return shaftopt.run(next(folder.glob("*.toml"))).to_dict()["designs"]


@pytest.mark.parametrize(
    "duty",
    [
        WITH_CURVE,
        ROTATING,
        WITH_CURVE | {"units": "US", "max_twist": "0.3 deg/ft", "bore_ratio": "60 %"},
        DUTY | {"catalog": "stock/ours.csv", "files": {"stock/ours.csv": "diameter [mm]\n33\n37\n"}},
        {"torque": "900 kN*m", "max_stress": "40 MPa"},
    ],
    ids=["curve", "rotating", "hollow", "own catalog", "beyond the catalog"],
)
def test_the_study_file_reproduces_a_sizing(client, tmp_path, duty):
    sized = client.post("/v1/size", json=duty).json()["designs"][0]
    [again] = run_download(client.post("/v1/size?output=study", json=duty), tmp_path)
    found = sized["values"]
    assert again["values"]["diameter"] == pytest.approx(found["diameter"] or found["required_diameter"], rel=1e-9)
    assert again["use"] == pytest.approx(sized["use"], rel=1e-9)


@pytest.mark.parametrize("name", ["propeller-shaft", "bore-trade-study", "line-shaft"])
def test_the_study_file_reproduces_a_study(client, tmp_path, name):
    example = client.get(f"/v1/examples/{name}").json()
    designs = client.post("/v1/run", json=example).json()["designs"]
    again = run_download(client.post("/v1/run?output=study", json=example), tmp_path)
    assert [one["values"] for one in again] == [pytest.approx(one["values"]) for one in designs]


def test_the_study_file_of_a_sheet_is_that_of_one_row(client, tmp_path):
    body = {"max_stress": "40 MPa", "files": {"a.csv": "Name,Torque [N*m]\nPump,300\nFan,700\n"}}
    [fan] = run_download(client.post("/v1/sheet?output=study&row=1", json=body), tmp_path)
    assert fan["values"]["shear_stress"] == pytest.approx(16 * 700 / (pi * 0.045**3))


@pytest.mark.parametrize("duty", [WITH_CURVE, ROTATING], ids=["torsion", "rotating"])
def test_the_pages_front_is_that_of_its_study_and_holds_the_sized_bar(client, tmp_path, duty):
    front = client.post("/page/front", json=duty).json()["designs"]
    again = run_download(client.post("/page/front?output=study", json=duty), tmp_path)
    assert [design["point"] for design in front] == [
        pytest.approx([1000 * design["values"]["diameter"], design["values"]["mass"]]) for design in again
    ]
    sized = client.post("/v1/size?cautions=enforce", json=duty).json()["designs"][0]
    bar = client.post("/page/hollow", json=duty).json()["designs"][0]
    assert bar["segments"][0]["diameter"] == pytest.approx(sized["values"]["diameter"])
    assert all(design["use"].keys() >= sized["use"].keys() for design in again)


def test_a_zip_holds_no_path_that_leaves_its_folder(client):
    body = DUTY | {"catalog": "../ours.csv", "files": {"../ours.csv": "diameter [mm]\n37\n"}}
    assert client.post("/v1/size?output=study", json=body).json()["place"] == "files"


@pytest.mark.parametrize(("output", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_plots(client, output, start):
    assert client.post(f"/v1/size?output={output}", json=DUTY).content.startswith(start)
    assert client.post(f"/v1/curve?output={output}", content=ENGINE).content.startswith(start)


def test_markup_in_a_title_stays_text(client):
    study = STUDY | {"title": MARKUP}
    report, plot = (client.post(f"/v1/run?output={output}", json=study) for output in ("report", "svg"))
    assert "&lt;script&gt;" in report.text and MARKUP not in report.text
    assert not [node for node in ElementTree.fromstring(plot.content).iter() if node.tag.endswith(("script", "img"))]
    assert report.headers["content-security-policy"].startswith("sandbox")


def test_a_title_cannot_write_a_header(client):
    response = client.post("/v1/run?output=csv", json=STUDY | {"title": '../Wälle";\r\nX-Own: 1'})
    assert response.headers["content-disposition"] == (
        "attachment; filename=\"w_lle-x-own-1.csv\"; filename*=UTF-8''w%C3%A4lle-x-own-1.csv"
    )


def test_a_sheet_rows_study_is_the_one_that_sized_it(client):
    sheet = "Name,Torque [N*m],Material,Max stress [MPa]\nA,100,Steel,40\nB,300,Steel,50\n"
    text = client.post("/v1/sheet?output=study&row=1", content=sheet).text
    study = tomllib.loads(text)
    assert (study["title"], study["load"]["torque"], study["limits"]["shear_stress"]) == ("B", "300 N*m", "50 MPa")
    assert "material" not in study["shaft"] and "not one grade" in text
    # The required diameter is (16 T / (π τ))^(1/3) = 31.3 mm.
    assert shaftopt.run(study).table["diameter"][0] == pytest.approx(0.032)


def name_of(response):
    return response.headers["content-disposition"].split('"')[1]


@pytest.mark.parametrize(
    ("route", "body", "name"),
    [
        ("size?output=csv", {"power": "18.5 kW", "speed": "1450 rpm", "material": "1045"}, "shaft-18.5kw-1450rpm.csv"),
        ("size?output=study", WITH_CURVE, "shaft-e.toml"),
        ("run?output=csv", STUDY, "shaft-300nm.csv"),
        ("run?output=study", STUDY | {"title": "Feed pump"}, "feed-pump.toml"),
        ("compare?output=csv", STUDY | {"title": "Feed pump"}, "feed-pump-solid-and-hollow.csv"),
        ("compare?output=csv", {"diameter": "50 mm", "bore_ratio": 0.7}, "shaft-50mm-compared.csv"),
        ("sheet?output=csv", SHEET, "pumps-result.csv"),
        ("sheet?output=study&row=1", SHEET, "pumps-fan.toml"),
    ],
)
def test_a_download_is_named_for_its_title_or_its_duty(client, route, body, name):
    assert name_of(client.post(f"/v1/{route}", json=body)) == name


@given(st.text())
def test_any_title_or_duty_gives_a_plain_name(text):
    for stem in (names.stem_of(text), names.of_duty({"power": text})):
        assert re.fullmatch(r"[^\W_]+([-.][^\W_]+)*", stem) and len(stem) < 70


def test_title_fields_stand_over_the_studys_own(client):
    study = STUDY | {"document": {"project": "Mill", "revision": "A"}}
    text = client.post("/v1/run?output=study&revision=B&document_number=C-12", json=study).text
    assert tomllib.loads(text)["document"] == {"project": "Mill", "revision": "B", "number": "C-12"}
    assert "Drawing office" in client.post("/v1/size?output=report&checker=Drawing office", json=DUTY).text
    assert b"Mill" in client.post("/v1/size?output=dxf&project=Mill", json=DUTY | {"length": "1 m"}).content
    assert client.post("/v1/size?project=Mill", json=DUTY).json()["place"] == "project"
    assert client.post(f"/v1/size?output=report&author={'x' * 121}", json=DUTY).json()["place"] == "author"
