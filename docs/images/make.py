"""Remakes the manual's pictures, and the tutorial's data sheet. axes.svg is drawn by hand.

From the repository's root, with the `test` extra and Chromium: python -m docs.images.make [NAME ...]
"""

import io
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib
import pypdfium2
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import Page, sync_playwright

import shaftopt
from tests.service.running import running

IMAGES = Path(__file__).parent
STUDIES = IMAGES.parents[1] / "studies"
MOTORS = [
    ["Type", "", "EX-40", "EX-55", "EX-75"],
    ["Rated power", "kW", "4", "5.5", "7.5"],
    ["Output speed", "rpm", "480", "480", "485"],
    ["Rated torque", "Nm", "80", "109", "148"],
    ["Starting torque", "Nm", "176", "240", "325"],
    ["Breakdown torque", "Nm", "200", "275", "370"],
    ["Mass", "kg", "52", "68", "81"],
]


def data_sheet() -> Image.Image:
    figure = Figure((5.6, 2.9))
    figure.text(0.05, 0.88, "Example gearmotors, series EX", size=14, weight="bold")
    figure.text(0.05, 0.05, "These motors are fictional. The sheet belongs to shaftopt's tutorial.", size=8)
    axes = figure.add_axes((0.05, 0.15, 0.9, 0.65), frameon=False, xticks=[], yticks=[])
    table = axes.table(MOTORS, colWidths=[0.36, 0.13, 0.17, 0.17, 0.17], cellLoc="center", bbox=(0, 0, 1, 1))
    for (row, column), cell in table.get_celld().items():
        cell.set(linewidth=0.5, facecolor="white" if row else "#dde5ed")
        cell.set_text_props(horizontalalignment="center" if column else "left")
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figure.savefig(STUDIES / "motor.pdf", metadata={"CreationDate": None})
    return _first_page((STUDIES / "motor.pdf").read_bytes(), 840)


def plot(study: str) -> Image.Image:
    file = io.BytesIO()
    shaftopt.run(STUDIES / f"{study}.toml").plot().savefig(file, format="png", dpi=150)
    return Image.open(file)


def drawing(study: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shaft.pdf")
        shaftopt.run(STUDIES / f"{study}.toml").drawing(path)
        return _first_page(path.read_bytes(), 1600)


def report(study: str) -> Image.Image:
    with _browser() as page:
        page.set_content(shaftopt.run(STUDIES / f"{study}.toml").report())
        return _first_page(page.pdf(format="A4", print_background=True), 900)


def design_tool() -> Image.Image:
    with running() as client, _browser() as page:
        page.goto(f"{client.base_url}/#design")
        page.locator("#design-answer[data-state=current] .sketch svg").first.wait_for()
        page.wait_for_load_state("networkidle")
        return Image.open(io.BytesIO(page.screenshot())).crop((0, 0, 1440, 945))


@contextmanager
def _browser() -> Iterator[Page]:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": 1440, "height": 1060}
        )
        page.set_default_timeout(120_000)
        yield page


def _first_page(pdf: bytes, width: int) -> Image.Image:
    page = pypdfium2.PdfDocument(pdf)[0]
    return page.render(scale=width / page.get_width()).to_pil()


# Each picture's maker, and how many colours it keeps: few colours make a small file.
PICTURES = {
    "motor": (data_sheet, 8),
    "tutorial-report": (lambda: report("tutorial"), 64),
    "tutorial-drawing": (lambda: drawing("tutorial"), 8),
    "layout-drawing": (lambda: drawing("gearbox-layout"), 8),
    "propeller-shaft": (lambda: plot("propeller-shaft"), 128),
    "page": (design_tool, 128),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or PICTURES:
        make, colours = PICTURES[name]
        path = IMAGES / f"{name}.png"
        make().convert("RGB").quantize(colours, Image.Quantize.FASTOCTREE).save(path, optimize=True)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")
