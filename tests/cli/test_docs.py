"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import shaftopt

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("text", blocks("docs/studies.md", "toml"))
def test_a_documented_study_solves(text):
    assert shaftopt.run(tomllib.loads(text)).status == "solved"


def test_the_python_example_runs(folder):
    (text,) = blocks("docs/commands.md", "python")
    exec(text, {})
    assert (folder / "front.csv").exists()


def test_the_documented_commands_run(command, monkeypatch, folder):
    shutil.copytree(ROOT / "studies", folder / "studies")
    text = "".join(blocks("README.md", "sh") + blocks("docs/commands.md", "sh") + blocks("docs/drawings.md", "sh"))
    commands = [shlex.split(line, comments=True) for line in re.findall(r"shaftopt ((?:run|size|compare) .*)", text)]
    assert commands
    assert [command(*arguments).status for arguments in commands] == [0] * len(commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
