"""The Design tool, in a real browser."""

import html
import re
import tomllib
from math import cos, hypot, pi, radians, tan

import pypdfium2
import pytest
import tomli_w

import shaftopt
from tests.service.running import MARKUP, STUDIES
from tests.service.test_page import current, download, expect, upload

pytestmark = pytest.mark.slow


@pytest.fixture
def tool(page):
    page.set_viewport_size({"width": 1440, "height": 1200})
    page.get_by_role("link", name="Design a shaft").click()
    return page.locator("#design-tool")


def row(tool, name):
    return tool.get_by_role("group", name=name, exact=True)


def field(scope, label):
    return scope.get_by_label(label, exact=True)


def type_in(scope, fields):
    for label, text in fields.items():
        control = field(scope, label)
        control.select_option(label=text) if control.evaluate("one => one.options") else control.fill(text)


def add(tool, kind, name, fields):
    tool.get_by_role("button", name=f"Add {kind}").click()
    field(row(tool, f"{kind}1"), f"{kind.title()} name").fill(name)
    type_in(row(tool, name), fields)


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def between(tool, left, right, share):
    """The point of the track at this share of the way from one mount to another."""
    (a, y), (b, _) = (middle(tool.get_by_role("slider", name=name)) for name in (left, right))
    return a + share * (b - a), y


def drag(page, element, to):
    page.mouse.move(*middle(element))
    page.mouse.down()
    page.mouse.move(*to, steps=4)
    page.mouse.up()


def layout_of(page, tool, folder):
    return tomllib.loads(download(page, tool, "Layout file", folder).read_text())


def forces_shown(page):
    """The reactions that the sketch gives, in N."""
    notes = current(page, "design").locator(".side-view .note", has_text=re.compile(r" N$"))
    expect(notes).to_have_count(2)
    return [float(text.removesuffix(" N")) for text in notes.all_text_contents()]


def reactions(first_at):
    """200 N·m between gears of 250 and 100 mm, whose mates lie along +y and +z, on a span of 300 mm."""
    radial, first, second = tan(radians(20)), 200 / 0.125, 200 / 0.05
    forces = [(first_at, -first * radial, first), (220, second, -second * radial)]
    shares = (lambda x: 1 - x / 300), (lambda x: x / 300)
    return [hypot(*(sum(one[axis] * share(one[0]) for one in forces) for axis in (1, 2))) for share in shares]


def test_a_two_gear_shaft_is_built_dragged_kept_shared_and_downloaded(page, tool, browser, tmp_path):
    tool.get_by_role("button", name="Clear").click()
    expect(tool.get_by_role("slider")).to_have_count(0)
    type_in(tool, {"Title": "Hoist shaft", "Speed": "500", "Material": "C45E-QT"})
    add(tool, "bearing", "front", {"Position": "0", "Width": "25"})
    add(tool, "bearing", "back", {"Position": "300", "Width": "25"})
    gear = {"Position": "70", "Width": "50", "Pitch diameter": "250", "Direction to mate": "0"}
    add(tool, "gear", "big", gear | {"Drive": "Torque in", "Torque": "200"})
    drag(page, tool.get_by_role("button", name="Add gear"), between(tool, "front", "back", 220 / 300))
    expect(field(row(tool, "gear1"), "Position")).to_have_value("220")
    expect(row(tool, "gear1").get_by_role("alert")).to_have_text("Give its pitch diameter.")
    type_in(row(tool, "gear1"), {"Width": "50", "Pitch diameter": "100"})
    x, y = middle(dial := row(tool, "gear1").locator(".dial"))
    drag(page, dial, (x + 40, y))
    expect(field(row(tool, "gear1"), "Direction to mate")).to_have_value("90")
    assert forces_shown(page) == pytest.approx(reactions(70), rel=1e-3)

    drag(page, tool.get_by_role("slider", name="big"), between(tool, "front", "back", 0.335))
    expect(field(row(tool, "big"), "Position")).to_have_value("100")
    assert forces_shown(page) == pytest.approx(reactions(100), rel=1e-3)
    headline = current(page, "design").locator("h2").inner_text()

    page.reload()
    assert forces_shown(page) == pytest.approx(reactions(100), rel=1e-3)
    page.get_by_role("button", name="Copy link").click()
    with browser.new_context() as fresh:
        other = fresh.new_page()
        other.goto(page.locator("#link").input_value())
        expect(current(other, "design").locator("h2")).to_have_text(headline)
        expect(field(row(other, "big"), "Position")).to_have_value("100")

    card = current(page, "design")
    sizes = card.locator(".side-view .size").all_text_contents()
    (sheet,) = pypdfium2.PdfDocument(download(page, card, "Drawing", tmp_path).read_bytes())
    drawn = sheet.get_textpage().get_text_range()
    assert all(text in drawn for text in ("Hoist shaft", "C45E", "DIN 6885", *(size[1:] for size in sizes)))
    report = html.unescape(re.sub(r"<[^>]+>", " ", download(page, card, "Report", tmp_path).read_text()))
    assert all(text in report for text in ("Hoist shaft", "gear1", *(f"{force:.0f}" for force in reactions(100))))
    again = shaftopt.run(layout_of(page, tool, tmp_path))
    assert f"{again.table['mass'][0]:.4g} kg" in headline


def test_other_units_reinterpret_nothing_and_moves_are_undone(page, tool, tmp_path):
    before = layout_of(page, tool, tmp_path)
    page.get_by_role("radio", name="US").check()
    assert layout_of(page, tool, tmp_path) == before | {"units": "US"}
    type_in(row(tool, "wheel"), {"Width": "1 7/8"})
    tool.get_by_role("slider", name="wheel").press("ArrowRight")
    tool.get_by_role("slider", name="wheel").press("Shift+ArrowRight")
    tool.get_by_role("slider", name="pinion").press("Delete")
    page.get_by_role("radio", name="SI").check()
    _, wheel, _ = layout_of(page, tool, tmp_path)["mount"]
    assert (wheel["position"], wheel["width"], wheel["power"]) == ("2.3125 in", "1 7/8 in", "11 kW")
    for _ in range(3):
        tool.get_by_role("button", name="Undo").click()
    assert layout_of(page, tool, tmp_path) == before
    page.keyboard.press("Control+Shift+Z")
    expect(field(row(tool, "wheel"), "Width")).to_have_value("1 7/8 in")


def test_slips_stand_at_their_fields_and_the_mounts_still_move(page, tool):
    wheel, pinion = row(tool, "wheel"), row(tool, "pinion")
    type_in(pinion, {"Position": "80"})
    expect(pinion.get_by_role("alert")).to_contain_text("wheel and pinion overlap")
    expect(field(pinion, "Position")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#design-answer")).to_have_attribute("data-state", "stale")
    type_in(wheel, {"Power": "-11"})
    expect(wheel.get_by_role("alert")).to_contain_text("no sign")
    drag(page, tool.get_by_role("slider", name="pinion"), between(tool, "left", "right", 180 / 260))
    expect(field(pinion, "Position")).to_have_value("180")
    type_in(wheel, {"Power": "11"})
    type_in(pinion, {"Drive": "Power out", "Power": "9"})
    type_in(tool, {"Seen from the left": "Anticlockwise"})
    expect(pinion.get_by_role("alert")).to_contain_text("wheel puts in 11 kW, pinion takes off 9 kW. Mend one")
    type_in(pinion, {"Power": "11"})
    type_in(tool, {"Speed": MARKUP})
    expect(field(tool, "Speed")).to_have_attribute("aria-invalid", "true")
    expect(tool.locator("[aria-invalid]")).to_have_count(1)


def test_a_helical_gear_pushes_by_its_hand_and_the_way_of_turning(page, tool):
    type_in(row(tool, "pinion"), {"Teeth": "Helical", "Helix angle": "15", "Hand": "Right"})
    field(row(tool, "right"), "Locates").check()
    type_in(tool, {"Seen from the left": "Anticlockwise", "Service factor": "1.25"})
    # Turning about −x, the pinion holds back with a torque about +x, and a right hand then pushes along −x.
    tangential = 1.25 * 11e3 / (390 * pi / 30) / 0.06
    thrust, radial = tangential * tan(radians(15)), tangential * tan(radians(20)) / cos(radians(15))
    sketch = current(page, "design").locator(".side-view")
    expect(sketch.locator(".load")).to_contain_text([f"Fy {radial:.0f} N", f"Fx −{thrust:.0f} N"])
    assert middle(sketch.locator(".stop").first)[0] > middle(sketch.locator(".symbol.gear").last)[0]


def test_a_weight_is_told_drawn_and_cured_in_the_words_of_the_fields(page, tool):
    card, wheel = current(page, "design"), row(tool, "wheel")
    wheel.get_by_role("button", name="More fields").click()
    type_in(wheel, {"Mass": "200"})
    expect(card.locator(".warning")).to_contain_text("leave the weight out")
    expect(card.locator(".notes h4").first).to_have_text("Limits")
    type_in(tool.locator("form"), {"Cautions": "Warn"})
    expect(card.locator(".cautions")).to_contain_text("Say how the shaft lies")
    assert not re.search(r' = (true|")|\[layout\]|_factor|\.slope', card.inner_text())
    type_in(tool, {"The shaft lies": "Level"})
    expect(card.locator(".side-view")).to_contain_text(f"Fy −{200 * 9.80665:.0f} N, weight")


def test_every_field_of_the_shaft_reaches_the_layout_and_comes_back(page, tool, tmp_path):
    type_in(tool, {"Twist ≤": "1 deg/m"})
    expect(tool.get_by_role("alert").filter(has_text="per length")).to_contain_text("Give it as the twist rate")
    tool.get_by_text("Bore, seats, fatigue").click()
    type_in(tool, {"Twist ≤": "", "Twist rate ≤": "1", "Heat treated": "After turning", "Seat sizes": "Metric"})
    field(tool, "Shear deformation").check()
    expect(current(page, "design").locator(".limits")).to_contain_text("Twist rate")
    layout = layout_of(page, tool, tmp_path)
    assert layout["limits"] == {"twist_rate": "1 deg/m"}
    assert (layout["heat_treated"], layout["shear_deformation"]) == ("after turning", True)
    tool.get_by_role("button", name="Clear").click()
    upload(page, "#design-file", "again.toml", tomli_w.dumps(layout))
    expect(field(tool, "Shear deformation")).to_be_checked()
    assert layout_of(page, tool, tmp_path) == layout


def test_nothing_covers_the_fields_and_rows_follow_their_positions(page, tool):
    page.set_viewport_size({"width": 1440, "height": 900})
    expect(tool.locator(".status")).to_be_hidden()
    expect(field(tool, "Material")).to_be_in_viewport(ratio=1)
    type_in(row(tool, "wheel"), {"Position": "-60,5"})
    field(tool, "Speed").focus()
    expect(tool.locator(".mount-row").first).to_have_accessible_name("wheel")
    page.set_viewport_size({"width": 390, "height": 800})
    expect(tool.locator(".status")).to_be_in_viewport()


def test_a_layout_file_opens_whole_or_not_at_all(page, tool, tmp_path):
    text = (STUDIES / "gearbox-layout.toml").read_text().replace("195 mm", "190 mm")
    upload(
        page, "#design-file", "odd.toml", text.replace('"55 mm"', "55").replace("[layout]", '[layout]\nsteps = "r20"')
    )
    expect(tool.get_by_role("alert").filter(has_text="odd.toml")).to_contain_text("layout.steps, wheel.position")
    expect(field(row(tool, "pinion"), "Position")).to_have_value("195")
    upload(page, "#design-file", "mine.toml", text)
    expect(field(row(tool, "pinion"), "Position")).to_have_value("190")
    expect(field(row(tool, "pinion"), "Drive")).to_have_value("power-out")
    assert layout_of(page, tool, tmp_path)["mount"] == tomllib.loads(text)["mount"]
    tool.get_by_role("button", name="Open in the study editor").click()
    expect(page.locator("#study-text")).to_have_value(re.compile('position = "190 mm"'))
    expect(page.locator("#study-text")).to_be_visible()


def test_a_finger_drags_a_mount_on_a_phone(browser, client):
    with browser.new_context(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True) as phone:
        page = phone.new_page()
        page.goto(f"{client.base_url}/#design")
        tool, screen = page.locator("#design-tool"), phone.new_cdp_session(page)

        def swipe(element, to):
            start = middle(element)
            points = [[a + (b - a) * step / 5 for a, b in zip(start, to, strict=True)] for step in range(6)]
            for kind, (x, y) in zip(("touchStart", *["touchMove"] * 5), points, strict=True):
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

        swipe(tool.get_by_role("slider", name="pinion"), between(tool, "left", "right", 150 / 260))
        expect(field(row(tool, "pinion"), "Position")).to_have_value("150")
        swipe(tool.get_by_role("button", name="Add disk"), between(tool, "left", "right", 220 / 260))
        expect(field(row(tool, "disk1"), "Position")).to_have_value("220")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
