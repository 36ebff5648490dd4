"""The manual's pages, and the examples in them."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return (ROOT / page).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def commands(block):
    """The arguments of each call of shaftopt, but for the server's."""
    calls = re.findall(r"shaftopt ((?:run|size|compare|curve|catalog|example) [^&\n]*)", block)
    return [shlex.split(call, comments=True) for call in calls if "\\" not in call]
