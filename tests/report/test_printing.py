"""The report as a browser prints it."""

from pathlib import Path

import pypdfium2
import pytest

import shaftopt
from tests.service.conftest import browser  # noqa: F401

STUDIES = Path(__file__).parents[2] / "studies"
PRINTED_WIDTH = 688  # pixels between the margins of A4


@pytest.fixture(scope="module", params=["countershaft", "gearbox-layout"])
def sheet(browser, request):  # noqa: F811
    page = browser.new_page(viewport={"width": PRINTED_WIDTH, "height": 900})
    page.emulate_media(media="print")
    page.set_content(shaftopt.run(STUDIES / f"{request.param}.toml").report())
    return page


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_gear_shaft_takes_eight_pages(sheet, paper):
    assert len(pypdfium2.PdfDocument(sheet.pdf(format=paper, prefer_css_page_size=False))) <= 8


def test_nothing_is_wider_than_the_page(sheet):
    assert sheet.evaluate("document.documentElement.scrollWidth") <= PRINTED_WIDTH
