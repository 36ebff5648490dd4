"""The title fields reach the report, the drawing and the plain study, and nothing else."""

import tomllib
from pathlib import Path

import ezdxf
import pytest

import shaftopt
from shaftopt.inputs import Attachments
from shaftopt.report.calculation.title_block import title_block
from shaftopt.solving.fingerprint import fingerprint, former
from shaftopt.study.build import build_study
from shaftopt.study.document import study_text

STUDY = {"shaft": {"length": "1 m", "diameter": "?", "material": "1045"}, "load": {"torque": "300 N*m"}}
DOCUMENT = {"project": "Pump <b>&", "number": "007", "revision": 2, "author": "Design office"}
SIZE = ("size", "--torque", "300 N*m", "--material", "1045", "--length", "1 m")


def test_they_change_no_result_and_no_stored_search():
    titled = STUDY | {"document": DOCUMENT}
    assert shaftopt.run(titled).to_dict() == shaftopt.run(STUDY).to_dict()
    one, other = (build_study(raw, Attachments({})) for raw in (STUDY, titled))
    assert (fingerprint(one), former(one)) == (fingerprint(other), former(other))


@pytest.mark.parametrize("solve", [shaftopt.run, shaftopt.compare])
def test_they_stay_text_in_the_report(solve):
    block = title_block("Title", solve(STUDY | {"document": DOCUMENT})._answer.titled({"revision": "C"}))
    for text in ("Project</small>Pump &lt;b&gt;&amp;<", "</small>007<", "Revision</small>C<", "Checker</small></td>"):
        assert text in block
    assert block.count("Signature") == block.count("Date") == 2


def test_flags_stand_over_the_table_and_survive_in_the_plain_study(command, folder):
    Path("in.toml").write_text(study_text(STUDY | {"document": DOCUMENT}))
    assert command("run", "in.toml", "--study", "out.toml", "--checker", "QA", "--author", "").status == 0
    kept = tomllib.loads(Path("out.toml").read_text())["document"]
    assert kept == {"project": "Pump <b>&", "number": "007", "revision": "2", "checker": "QA"}


@pytest.mark.slow
def test_they_fill_the_drawing(command, folder):
    flags = ("--project", "Pump 4", "--document-number", "007", "--revision", "B", "--author", "DO", "--checker", "QA")
    assert command(*SIZE, *flags, "--drawing", "a.dxf", "--drawing", "a.step").status == 0
    layouts = ezdxf.readfile("a.dxf").layouts
    assert set(flags[1::2]) <= {text.plain_text() for layout in layouts for text in layout.query("TEXT MTEXT")}
    assert "'Document number: 007'" in Path("a.step").read_text()
    result = shaftopt.run(STUDY | {"document": DOCUMENT})
    result.drawing("b.step", document_number="it's")
    result.drawing("c.step")
    assert "number: it''s'" in Path("b.step").read_text() and "number: 007'" in Path("c.step").read_text()


@pytest.mark.parametrize(
    ("document", "place"),
    [({"revision": 1.10}, "document.revision"), ({"autor": "x"}, "document.autor"), ("x", "document")],
)
def test_slips(document, place):
    with pytest.raises(shaftopt.InputError) as caught:
        shaftopt.run(STUDY | {"document": document})
    assert caught.value.place == place


def test_a_flag_with_no_effect_or_no_room_is_refused(command, folder):
    assert "--author: it fills the title block" in command(*SIZE, "--author", "DO").err
    assert "--project: it has 200 letters" in command(*SIZE, "--project", "x" * 200, "--report", "a.html").err
