"""The manual's examples run, its links lead somewhere, and its counts and its sketch are true."""

import csv
import math
import re
import shutil
import tomllib
from xml.etree import ElementTree

import numpy as np
import pytest

import shaftopt
from tests.docs.pages import PAGES, ROOT, blocks, commands, text_of

# Their examples have tests of their own.
_TESTED_ELSEWHERE = ("tutorial.md", "layouts.md", "contributing.md")
OTHERS = [page for page in PAGES if page.name not in _TESTED_ELSEWHERE]
STUDIES = [
    pytest.param(text, id=f"{page.stem}-{number}")
    for page in OTHERS
    for number, text in enumerate(blocks(page, "toml"), 1)
    if re.search(r"^(\[+shaft\]|shaft =)", text, re.MULTILINE)
]


@pytest.mark.parametrize("text", STUDIES)
def test_a_documented_study_solves(text):
    assert shaftopt.run(tomllib.loads(text)).status in ("solved", "pass")


@pytest.mark.parametrize("page", ["docs/commands.md", "docs/files.md"])
def test_the_python_example_runs(page, folder):
    (text,) = blocks(page, "python")
    exec(text, {})


@pytest.mark.parametrize(
    "page", [page for page in OTHERS if commands("".join(blocks(page, "sh")))], ids=lambda page: page.name
)
def test_the_documented_commands_run(page, command, folder):
    shutil.copytree(ROOT / "studies", folder / "studies")
    for arguments in commands("".join(blocks(page, "sh"))):
        assert command(*arguments).status == 0, arguments


def _links(page):
    return re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', text_of(page))


def _anchors(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = [(page.parent / file if file else page, anchor) for file, anchor in _links(page)]
    assert [(path.name, anchor) for path, anchor in targets if not path.exists()] == []
    assert [(path.name, anchor) for path, anchor in targets if anchor and anchor not in _anchors(path)] == []


def test_the_readme_leads_to_every_page():
    assert {ROOT / file for file, _ in _links(PAGES[0])} >= set(PAGES[1:])


def test_the_changelog_starts_with_this_release():
    assert re.search(r"^## (.*)", text_of("docs/changelog.md"), re.MULTILINE)[1] == shaftopt.__version__


def test_the_counts_of_grades():
    def rows(name):
        return csv.DictReader((ROOT / "catalogs" / name).read_text("utf-8-sig").splitlines())

    bases = {row["name"]: row["strength_basis"] for row in rows("materials.csv")}
    minima = {name for name, basis in bases.items() if basis == "minimum"}
    sizes = tomllib.loads(text_of("studies/propeller-shaft.toml"))["shaft"]["section"]["catalog"]
    sold = {row["material"] for row in rows("forms.csv") if row["catalog"] in sizes}
    assert f"in {len(minima & sold)} grades" in text_of("README.md")
    for words in (f"has {len(bases)} grades", f"{len(minima)} grades have", f"other {len(bases) - len(minima)} have"):
        assert words in text_of("docs/catalogs.md")


def test_the_sketch_has_the_signs_of_the_model():
    """The end view's arrows, measured in the picture, against the forces that the bearings react."""
    picture = ElementTree.parse(ROOT / "docs/images/axes.svg")

    def arrow(name):
        line = picture.find(f".//*[@id='{name}']")
        right, down = (float(line.get(f"{axis}2")) - float(line.get(f"{axis}1")) for axis in "xy")
        return np.array([right, -down, 0]) / math.hypot(right, down)

    y, z = arrow("y"), arrow("z")
    assert np.cross(y, z) == pytest.approx([0, 0, -1])  # x points away from the reader
    direction = math.atan2(arrow("to-mate") @ z, arrow("to-mate") @ y)
    assert f'direction = "{math.degrees(direction):.0f} deg"' in text_of("docs/images/axes.svg")

    gear = {"at": "220 mm", "torque": "100 N*m", "pitch_diameter": "200 mm", "direction": f"{direction} rad"}
    shafts = [{"length": f"{length} mm", "diameter": "40 mm"} for length in (100, 180, 80)]
    study = {"material": "C45", "bearings": ["A", "D"], "shaft": shafts, "load": gear}
    found = shaftopt.run(study).table.iloc[0]
    force = 1000 * (arrow("tangential") + math.tan(math.radians(20)) * arrow("radial"))
    reaction = [found["D.bearing_force_y"], found["D.bearing_force_z"]]
    assert reaction == pytest.approx([-220 / 360 * force @ axis for axis in (y, z)])
