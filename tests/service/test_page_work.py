"""The page keeps its work, and a link reproduces it."""

import base64
import json
import random
import zlib

import pytest

from tests.service.running import ENGINE, LONG_STUDY, MARKUP
from tests.service.test_page import current, expect, type_duty, upload
from tests.service.test_page_cautions import open_study

SHEET = "Name,Torque [N*m],Max stress [MPa]\nPump,300,40\nFan,700,40\n"
# A link of version 1, as it was first released. 700 N·m at 40 MPa needs 44.67 mm.
STORED = {
    "state": {"fields": {"source": "torque", "torque": "700 N·m", "max_stress": "40 MPa"}},
    "title": {"project": MARKUP},
    "units": "SI",
}


def link_of(work, tool="size", version=1):
    data = base64.urlsafe_b64encode(zlib.compress(json.dumps(work).encode())).decode()
    return f"#{tool}={version}.{data.rstrip('=')}"


def follow(page, fragment):
    page.goto(page.url.partition("#")[0] + fragment)


def copy_link(page):
    page.get_by_role("button", name="Copy link").click()
    return page.input_value("#link")


def noise(letters):
    return random.Random(0).randbytes(letters // 2).hex()


@pytest.fixture
def other(browser):
    """A page of someone else's, who has kept nothing."""
    with browser.new_page() as page:
        page.set_default_timeout(60_000)
        yield page


def test_every_tool_survives_a_reload(page):
    type_duty(page, length="0.3 m")
    page.get_by_role("radio", name="Curve").check()
    upload(page, "#curve-file", "e.csv", ENGINE)
    expect(current(page, "size").locator("h2")).to_have_text("Use 32 mm bar")  # 30.73 mm
    page.get_by_role("link", name="Spec sheet").click()
    upload(page, "#sheet-file", "a.csv", SHEET)
    page.get_by_role("radio", name="US").check()
    current(page, "sheet").get_by_role("row", name="Fan").click()
    open_study(page, LONG_STUDY)
    page.fill("#study-time", "30")
    page.reload()
    expect(page.locator("#study-text")).to_have_value(LONG_STUDY)
    expect(page.locator("#study-time")).to_have_value("30")
    expect(current(page, "study").locator("h2")).to_contain_text(" lb")
    page.get_by_role("link", name="Spec sheet").click()
    expect(current(page, "sheet").locator(".design > .eyebrow")).to_have_text("Fan")
    page.get_by_role("link", name="Size a shaft").click()
    expect(current(page, "size").locator("h2")).to_have_text("Use 1 1/4 in bar")
    expect(page.locator("#duty-max_stress")).to_have_value("40 MPa")


def test_a_link_gives_the_study_its_files_and_its_design_but_no_token(page, other):
    page.evaluate("sessionStorage.token = 'a-token-for-these-tests'")
    page.get_by_role("link", name="Study editor").click()
    current(page, "study").get_by_role("radio").last.click()
    link = copy_link(page)
    assert b"a-token" not in zlib.decompress(base64.urlsafe_b64decode(link.partition("=1.")[2] + "=="))
    other.goto(link)
    expect(current(other, "study").get_by_role("radio").last).to_be_checked()
    expect(other.locator("#study-files")).to_contain_text("engine.csv")
    assert other.url.endswith("#study") and other.input_value("#study-text") == page.input_value("#study-text")
    expect(other.locator(".notice")).to_have_count(0)


def test_a_stored_link_opens_and_sets_the_kept_work_aside(page):
    type_duty(page)
    follow(page, link_of(STORED))
    headline = current(page, "size").locator("h2")
    expect(headline).to_have_text("Use 45 mm bar")
    expect(page.locator("#size-title-project")).to_have_value(MARKUP)
    page.reload()
    expect(headline).to_have_text("Use 45 mm bar")
    page.get_by_role("button", name="Start again").click()
    expect(page.locator("#duty-power")).to_have_value("110")
    for size in (45, 35):
        page.get_by_role("button", name="Bring it back").click()
        expect(headline).to_have_text(f"Use {size} mm bar")
    page.get_by_role("button", name="Discard it").click()
    expect(page.locator(".notice")).to_have_count(0)


def test_a_link_that_cannot_be_read_says_so_and_loses_nothing(page):
    type_duty(page)
    good = link_of(STORED)
    unfit = [{"fields": {"torque": "1 N·m", "colour": "red"}}, {"fields": {"catalog": "none"}}, None]
    damaged = [good[:-9], good[:30] + "AAAA" + good[34:], "#size=", link_of(STORED, "study"), link_of(STORED, "other")]
    messages = dict.fromkeys([*damaged, *(link_of({"state": state}) for state in unfit)], "is damaged")
    for link, message in (messages | {link_of(STORED, version=2): "later shaftopt"}).items():
        follow(page, link)
        expect(page.locator(".notice")).to_contain_text([message])
        page.locator(".notice .close").click()
    page.reload()
    expect(current(page, "size").locator("h2")).to_have_text("Use 35 mm bar")


def test_a_file_that_is_too_large_is_named(page, other):
    open_study(page, LONG_STUDY)
    upload(page, "#study-file", "log.csv", noise(100_000))
    expect(page.locator("#study-files")).to_contain_text("log.csv")
    other.goto(copy_link(page))
    for one in (page, other):
        expect(one.locator(".notice")).to_contain_text("“log.csv” is too large for a link")
    upload(page, "#study-file", "long.csv", "0" * 4_500_000)
    expect(page.locator(".notice")).to_contain_text("“long.csv” is too large for the browser to keep")
    page.reload()
    expect(page.locator(".notice")).to_contain_text("“long.csv” is too large to have been kept")
    expect(page.locator("#study-files li")).to_contain_text(["log.csv"])
    expect(page.locator("#study-text")).to_have_value(LONG_STUDY)


def test_two_tabs_keep_their_own_work(browser, client):
    with browser.new_context() as context:
        first, second = context.new_page(), context.new_page()
        first.goto(str(client.base_url))
        first.fill("#duty-power", "11")
        first.reload()
        second.goto(str(client.base_url))
        expect(second.locator("#duty-power")).to_have_value("11")
        second.fill("#duty-power", "22")
        for tab, power in ((second, "22"), (first, "11")):
            tab.reload()
            expect(tab.locator("#duty-power")).to_have_value(power)
