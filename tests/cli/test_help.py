"""What the command line says of itself is so."""

import re
import shlex
from pathlib import Path

import pytest

from shaftopt.cli.commands import COMMANDS
from shaftopt.report.terminal.notes import note_lines


@pytest.mark.slow
def test_every_example_in_any_help_runs_as_printed(command, folder):
    helps = "".join(command(*verb, "--help").out for verb in ([], *([name] for name in COMMANDS)))
    examples = re.findall(r"^ +(shaftopt .*)", helps, re.MULTILINE)
    assert len(examples) >= 5
    for part in (part for line in examples for part in line.split("&&")):
        assert command(*shlex.split(part)[1:]).status == 0, part


def test_a_list_of_couplings_is_shown(command, folder):
    Path("list.csv").write_text("Type,Stiffness [N*m/rad],TKN [Nm]\nA1,900,40\n")
    rows = command("catalog", "list.csv", "--json").json["rows"]
    assert rows == [{"Type": "A1", "Stiffness [N*m/rad]": "900", "TKN [Nm]": "40"}]
    Path("list.csv").write_text("Type,TKN [Nm]\nA1,40\n")
    assert "a list of couplings needs" in command("catalog", "list.csv").err


def test_grouped_notes_lose_nothing():
    notes = [f"{subject} {number}." for subject in ("A load", "Unheard of", "Warning: x") for number in range(5)]
    guards = [f"Guard for {name}: life ≥ 1. A life of your own replaces it." for name in "AB"]
    lines = note_lines([*notes, *guards], 120)
    assert lines[1] == "  Warnings" and all(f"  - {note}" in lines for note in notes)
    assert "  - Guards, which a limit of your own replaces: for A, B, life ≥ 1." in lines
