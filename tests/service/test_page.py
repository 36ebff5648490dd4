"""The page, in a real browser."""

import csv
import re
from math import pi

import pytest

import shaftopt
from shaftopt.inputs.curves.curve import CURVE_HINTS
from shaftopt.inputs.sheets.fields import SIZE_FIELDS
from tests.service.running import ENGINE, MARKUP, running

expect = pytest.importorskip("playwright.sync_api", reason="the page's tests need playwright").expect


def current(page, name):
    return page.locator(f"#{name}-answer[data-state=current]")


def type_duty(page, **fields):
    """300 N·m at 40 MPa needs (16 T / π τ)^⅓ = 33.678 mm."""
    page.get_by_role("radio", name="Torque").check()
    blank = dict.fromkeys(("service_factor", "safety_factor", "max_twist"), "")
    for name, text in (blank | {"torque": "300 N*m", "max_stress": "40 MPa"} | fields).items():
        page.fill(f"#duty-{name}", text)


def upload(page, selector, name, text):
    page.set_input_files(selector, {"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def download(page, card, label, folder):
    with page.expect_download() as started:
        card.get_by_role("button", name=f"Download {label}").click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_it_opens_on_an_answer_and_offers_every_field(page):
    expect(current(page, "size").locator("h2")).to_have_text(re.compile(r"Use \d+ mm bar"))
    expect(current(page, "hollow").locator("h2")).to_contain_text("Hollow has")
    expect(current(page, "front").get_by_role("radio").first).to_be_visible()
    offered = {control.get_attribute("name") for control in page.locator("#duty [data-field]").all()}
    assert offered | {"curve"} == {*SIZE_FIELDS, *CURVE_HINTS}


def test_a_number_with_two_readings_says_which_it_has(page):
    for name, text, reading in (
        ("power", "1.500", "1.5, not 1500"),
        ("power", "1.5", ""),
        ("length", "17/8", "= 2 1/8"),
    ):
        page.fill(f"#duty-{name}", text)
        expect(page.locator(f".measure:has(#duty-{name})")).to_have_attribute("data-reading", reading)


def test_sizing_a_shaft_and_downloading_it(page, tmp_path):
    type_duty(page)
    card = current(page, "size")
    expect(card.locator("h2")).to_have_text("Use 35 mm bar")
    expect(card.locator(".lead")).to_contain_text("required diameter 33.68 mm")
    expect(card.locator("li.governs")).to_contain_text(re.compile("Shear stress.*35.64 MPa ≤ 40 MPa.*89 %"))
    [row] = csv.DictReader(download(page, card, "CSV", tmp_path).read_text("utf-8-sig").splitlines())
    assert float(row["shear_stress [MPa]"]) == pytest.approx(16 * 300 / (pi * 0.035**3) / 1e6)
    assert "35.64" in download(page, card, "Report", tmp_path).read_text("utf-8")
    page.get_by_role("radio", name="US").check()
    expect(card.locator("h2")).to_have_text("Use 1 3/8 in bar")


def test_the_required_diameter_is_rounded_up(page):
    type_duty(page, torque="301 N*m")  # 33.7152 mm
    expect(current(page, "size").locator(".lead")).to_contain_text("33.72 mm")
    page.fill("#duty-torque", "302 N*m")  # 33.7525 mm
    expect(current(page, "size").locator(".lead")).to_contain_text("33.76 mm")


def test_an_error_is_beside_its_field_and_the_answer_is_marked_stale(page):
    expect(current(page, "front")).to_be_visible()
    page.fill("#duty-speed", "1480 kg")
    expect(page.locator("#duty-speed-error")).to_contain_text("mass")
    expect(page.locator("#duty-speed")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#size-tool [data-state=stale] .content[inert]")).to_have_count(3)
    page.fill("#duty-speed", "1480 rpm")
    expect(current(page, "size")).to_be_visible()
    expect(page.locator("#duty-speed-error")).to_be_empty()


def test_a_late_answer_never_replaces_a_newer_one(page):
    expect(current(page, "front")).to_be_visible()
    held = []
    page.route(
        "**/page/size*", lambda route: held.append(route) if "9 kN" in route.request.post_data else route.continue_()
    )
    with page.expect_request(lambda request: "9 kN" in (request.post_data or "")):
        type_duty(page, torque="9 kN*m")
    expect(page.locator("#size-tool [data-state=current]")).to_have_count(0)
    page.fill("#duty-torque", "300 N*m")
    expect(current(page, "size").locator("h2")).to_have_text("Use 35 mm bar")
    held[0].continue_()
    expect(current(page, "front")).to_be_visible()
    expect(current(page, "size").locator("h2")).to_have_text("Use 35 mm bar")


def test_pointing_clicking_and_keying_show_a_pareto_design(page):
    card = current(page, "front")
    points, shown = card.get_by_role("radio"), card.locator(".design")

    def mass_of(point):
        return point.get_attribute("aria-label").split(", ")[1]

    points.first.click()
    expect(shown).to_contain_text(mass_of(points.first))
    points.last.hover()
    expect(shown).to_contain_text(mass_of(points.last))
    page.mouse.move(0, 0)
    expect(shown).to_contain_text(mass_of(points.first))
    page.keyboard.press("ArrowRight")
    expect(points.nth(1)).to_be_checked()
    expect(points.nth(1)).to_be_focused()
    expect(shown).to_contain_text(mass_of(points.nth(1)))


def test_a_dropped_curve_is_in_the_study_file(page, tmp_path):
    type_duty(page, length="0.3 m")  # too short to whirl
    files = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'e.csv')); return data }", ENGINE
    )
    page.dispatch_event("main", "dragover", {"dataTransfer": files})
    expect(page.locator("#drop-zones")).to_be_visible()
    page.dispatch_event("[data-takes=curve]", "drop", {"dataTransfer": files})
    expect(page.locator("#curve-preview")).to_have_text("Peak 228 N·m at 2000 rpm")
    expect(current(page, "size").locator("h2")).to_have_text("Use 32 mm bar")  # 30.73 mm
    [design] = shaftopt.run(download(page, current(page, "size"), "Study file", tmp_path)).to_dict()["designs"]
    assert design["values"]["shear_stress"] == pytest.approx(16 * 228 / (pi * 0.032**3))


def test_an_unreadable_curve_is_explained_beside_its_file(page):
    page.get_by_role("radio", name="Curve").check()
    upload(page, "#curve-file", f"{MARKUP}.csv", "speed,torque\n1000,50\n2000,60\n")
    expect(page.locator("#curve-error")).to_contain_text("unit")
    assert page.locator("main img").count() == 0


def test_a_sheet_is_sized_and_its_markup_stays_text(page, tmp_path):
    page.get_by_role("link", name="Spec sheet").click()
    name = "<img src=x onerror=alert(1)>.csv"
    upload(page, "#sheet-file", name, f"Name,Torque [N*m],Max stress [MPa]\n{MARKUP},300,40\nFan,700,40\nBad,x,40\n")
    card = current(page, "sheet")
    expect(card.locator("h2")).to_have_text("2 of 3 rows sized")
    expect(card.locator("header .eyebrow")).to_have_text(name)
    expect(card.locator("tbody td").first).to_have_text(MARKUP)
    expect(card.locator(".reasons")).to_contain_text("Bad")
    card.locator("tbody tr").first.press("ArrowDown")
    expect(card.locator(".design h3")).to_have_text("Ø 45 mm")
    assert page.locator("main img, main script").count() == 0
    assert len(download(page, card, "CSV", tmp_path).read_text("utf-8").splitlines()) == 4


def test_the_editor_runs_a_study_and_points_at_a_bad_line(page):
    page.get_by_role("link", name="Study editor").click()
    card, editor = current(page, "study"), page.locator("#study-text")
    expect(card.locator("h2")).to_contain_text("Pareto set")
    page.select_option("#examples", "pump-shaft-check")
    expect(card.locator("h2")).to_contain_text("PASS")
    editor.fill(re.sub("title = .*", f'title = "{MARKUP}"', editor.input_value()))
    expect(page.locator("#study-answer .banner")).to_contain_text("Out of date")
    editor.press("Control+Enter")
    expect(card.locator("header .eyebrow")).to_have_text(MARKUP)
    card.get_by_text("Full plot").click()
    expect(card.locator(".plot img")).to_have_js_property("complete", True)
    assert card.locator(".plot img").evaluate("image => image.naturalWidth") > 0
    editor.fill("[shaft]\nlength = 25 mm")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#study-error")).to_contain_text("Line 2")


def test_it_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.locator("#glance")).to_contain_text("mm bar")
    expect(page.locator("#glance")).to_be_in_viewport()
    expect(current(page, "front").get_by_role("radio").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_it_asks_for_the_token(browser):
    token = "a-token-for-these-tests"
    with running(token=token, study_workers=1, quick_workers=1) as client, browser.new_page() as page:
        page.goto(str(client.base_url))
        page.fill("#token", "not-the-token")
        page.keyboard.press("Enter")
        expect(page.locator("dialog[open] .error")).to_contain_text("not the token")
        page.fill("#token", token)
        page.keyboard.press("Enter")
        expect(current(page, "size").locator("h2")).to_contain_text("mm bar")
