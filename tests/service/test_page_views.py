"""Units beside fields, the editor, charts, tables and downloads, in a real browser."""

import io
import re
import tomllib
from math import pi

from PIL import Image

from tests.service.running import MARKUP, SLIPS
from tests.service.test_page import current, download, expect, type_duty
from tests.service.test_page_cautions import open_study, type_long_shaft

SWEEP = """
[shaft]
length = "0.2 m"
diameter = { min = "20 mm", max = "50 mm", step = "10 mm", sweep = true }
material = { choices = ["1045", "6061-T6"], sweep = true }
[load]
torque = "100 N*m"
[limits]
shear_stress = "40 MPa"
"""
CUT_OFF = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).length"


def unit_beside(page, name):
    return page.locator(f"#duty-{name} + .unit")


def test_a_bare_number_takes_the_unit_beside_it_and_keeps_it(page):
    type_duty(page, torque="300", max_stress="40", length="0.3 m")
    card = current(page, "size")
    expect(card.locator(".lead")).to_contain_text("33.68 mm")
    expect(unit_beside(page, "torque")).to_have_text("N·m")
    expect(unit_beside(page, "length")).to_be_empty()
    page.get_by_role("radio", name="US").check()
    expect(page.locator("#duty-torque")).to_have_value("300 N·m")
    expect(card.locator(".lead")).to_contain_text("1.326 in")
    page.get_by_role("radio", name="Will this bar do?").check()
    for name, text in {"diameter": "1 7/8", "torque": "1000", "max_stress": "10"}.items():
        page.fill(f"#duty-{name}", text)
    expect(card.locator("h2")).to_contain_text("PASS: the 1 7/8 in bar")
    expect(card.locator("li.governs")).to_contain_text(f"{16 * 12 / (pi * 1.875**3):.3f} ksi")
    page.get_by_role("radio", name="SI", exact=True).check()
    expect(card.locator("h2")).to_contain_text("PASS: the 47.625 mm bar")


def test_the_editor_marks_each_slip_at_its_line_and_has_help(page):
    open_study(page, f"# {'long ' * 40}\n{SLIPS}")
    marked, editor = page.locator(".lines .slip"), page.locator("#study-text")
    expect(marked).to_have_text(['lenght = "1 m"', 'diameter = "30"', 'torque = "300 kW"'])
    page.keyboard.type(" # mended")
    expect(marked).to_have_text(['diameter = "30"', 'torque = "300 kW"'])
    editor.fill(editor.input_value() + "# a comment that wraps at any width, " * 60)
    assert editor.evaluate("editor => editor.scrollHeight == editor.clientHeight")  # so the numbers keep in step
    page.get_by_role("button", name="Help", exact=True).click()
    expect(page.locator("#help-topics [open] summary")).to_contain_text("[[load]]")
    page.fill("#help-search", "wire")
    expect(page.locator("#help-topics dl")).to_have_text("wire_diameterWire diameter · mm")


def test_a_sweep_has_its_chart(page):
    """At 40 MPa, 100 N·m needs 23.4 mm."""
    open_study(page, SWEEP)
    card = current(page, "study")
    expect(card.get_by_role("radio")).to_have_count(8)
    expect(card.locator(".chart .curve")).to_have_count(2)
    expect(card.locator(".chart .cross")).to_have_count(2)
    card.get_by_label("Value to chart").select_option("Shear stress")
    expect(card.locator(".chart path.bound")).to_have_count(1)
    card.get_by_role("radio", name=f"30 mm, {1600 / (pi * 0.03**3) / 1e6:.2f} MPa").last.click()
    expect(card.locator(".design h3").first).to_contain_text("Ø 30 mm")


def test_solid_against_hollow_has_limited_values_and_downloads(page, tmp_path):
    type_long_shaft(page)
    page.fill("#duty-material", "42CrMo4-QT")  # which is sold as tube too
    expect(current(page, "size").locator("h2")).to_have_text("Use 65 mm bar")
    card, front = current(page, "hollow"), current(page, "front")
    expect(card.get_by_role("row", name="Critical speed")).to_contain_text("rpm")
    front.get_by_text("As a table").click()
    expect(front.get_by_role("columnheader", name="Critical speed")).to_be_visible()
    page.locator("#size-tool").get_by_text("Title block").click()
    page.fill("#size-title-project", MARKUP)
    card.get_by_role("radio", name="Lightest tube").check()
    study, report = (download(page, card, label, tmp_path) for label in ("Study file", "Report"))
    assert study.name == "shaft-4kw-1450rpm-solid-and-hollow.toml"
    assert report.name == "shaft-4kw-1450rpm-solid-and-hollow-design-2.html"
    assert tomllib.loads(study.read_text("utf-8"))["document"] == {"project": MARKUP}
    assert "&lt;script&gt;" in report.read_text("utf-8")


def test_no_table_is_cut_off(page):
    page.set_viewport_size({"width": 1440, "height": 900})
    outputs = [f"a_long_name_for_output_{number}" for number in range(14)]
    formulas = "".join(f'{name} = "={number + 1} * mass"\n' for number, name in enumerate(outputs))
    open_study(page, SWEEP + "".join(f'{name} = {{ max = "1 t" }}\n' for name in outputs) + f"[outputs]\n{formulas}")
    card = current(page, "study")
    expect(card.locator(".scroll").nth(1)).to_be_visible()
    expect(card.get_by_role("columnheader", name=re.compile("long name"))).to_have_count(14)
    assert card.locator(".scroll, td").evaluate_all(CUT_OFF) == 0
    card.locator("tbody").last.locator("tr").last.click()
    expect(card.locator("tbody").first.locator("tr").last).to_have_attribute("aria-current", "true")


def test_the_services_diagrams_follow_dark_mode(page):
    card = current(page, "size")
    card.get_by_text("Full plot").click()
    expect(card.locator(".plot img")).to_have_js_property("complete", True)
    for scheme, is_dark in (("light", False), ("dark", True)):
        page.emulate_media(color_scheme=scheme)
        shades = Image.open(io.BytesIO(card.locator(".plot img").screenshot())).convert("L").histogram()
        assert (shades.index(max(shades)) < 128) == is_dark
