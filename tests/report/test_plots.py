"""What the plots show, read back from the figure."""

import hashlib
import math
import os
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.patches import Circle
from matplotlib.text import Text

import shaftopt
from shaftopt.cli import main
from shaftopt.report.plots import plot_bytes
from shaftopt.solving.design import design_of
from shaftopt.solving.explain.torsion_diagrams import shaft_lines
from tests.report.test_calculation import BAR, CHECK, EVERY, MARKUP, STUDIES, solved

RIGIDITY = 80e9 * math.pi * 0.04**4 / 32


def panel(figure, title):
    return next(axes for axes in figure.axes if axes.get_title("left").startswith(title))


def words(figure):
    return [text.get_text().strip() for text in figure.findobj(Text)]


def stretch(study):
    return shaft_lines(design_of(shaftopt.run(study)._answer, 0))[0].stretches[0]


@pytest.mark.parametrize("name", EVERY)
def test_every_study_is_drawn(name):
    assert ElementTree.fromstring(plot_bytes(solved(name)._answer, "svg")).tag.endswith("svg")


def test_an_even_load_winds_the_shaft_in_a_parabola():
    along = stretch({**CHECK, "load": {"per_length": "200 N*m/m"}})
    assert along.torque == pytest.approx(200 * (1 - along.x))
    assert along.rotation == pytest.approx(200 * (along.x - along.x**2 / 2) / RIGIDITY)


def test_stress_follows_a_taper():
    along = stretch({**CHECK, "shaft": {**BAR, "end_diameter": "60 mm"}})
    assert along.shear_stress == pytest.approx(16 * 500 / (math.pi * (0.04 + 0.02 * along.x) ** 3))
    assert along.allowed_shear == pytest.approx(300e6 / math.sqrt(3) / 2)


def test_the_shaft_is_to_scale_over_its_diagrams():
    figure = shaftopt.run(CHECK).plot()
    drawing = panel(figure, "Shaft, to scale")
    width, height = np.ptp(drawing.transData.transform(drawing.collections[0].get_paths()[0].vertices), axis=0)
    assert width / height == pytest.approx(1000 / 40)
    assert panel(figure, "Torque").get_xlim() == drawing.get_xlim()
    levels = [line.get_ydata()[-1] for line in panel(figure, "Rotation (deg)").lines]
    assert levels[:2] == pytest.approx([math.degrees(500 / RIGIDITY), 2])


def test_us_units():
    torque = panel(shaftopt.run(CHECK, units="US").plot(), "Torque (lbf·ft)")
    assert torque.lines[0].get_ydata() == pytest.approx([368.78] * 2, rel=1e-4)


def test_a_central_force_gives_the_textbook_moment_and_deflection():
    study = {**CHECK, "bearings": ["A", "C"], "shaft": [BAR, BAR], "load": {"at": "B", "force_y": "1 kN"}}
    figure = shaftopt.run(study).plot()
    assert panel(figure, "Bending moment").lines[0].get_ydata().max() == pytest.approx(1000 * 2 / 4)
    sag = 1000 * 2**3 / (48 * 208e9 * math.pi * 0.04**4 / 64)
    assert panel(figure, "Lateral deflection").lines[0].get_ydata().max() == pytest.approx(1000 * sag)


def test_a_front_names_its_materials_and_its_knee():
    result = solved("propeller-shaft")
    shown = words(result.plot(design=3))
    assert set(result.table["AB.material"]) <= set(shown)
    assert any(text.startswith("knee") for text in shown)
    assert f"Design 3 of {len(result)}" in shown


def test_solid_and_hollow_share_a_scale():
    sections = panel(shaftopt.compare(diameter="50 mm", bore_ratio=0.8).plot(), "Sections")
    solid, outside, inside = (patch.radius for patch in sections.patches if isinstance(patch, Circle))
    assert (outside / solid, inside / outside) == pytest.approx(((1 - 0.8**4) ** (-1 / 3), 0.8))


@pytest.mark.parametrize("ending", ["png", "svg", "pdf"])
@pytest.mark.filterwarnings("ignore:No installed font")
def test_markup_stays_text(ending, tmp_path):
    sheet = tmp_path / "$^$ <b>.csv"
    sheet.write_text("name,torque [N*m]\n$\\bad{$ -->,100\n軸<script>,200\n", encoding="utf-8")
    for result, text in (
        (shaftopt.run({**CHECK, "title": MARKUP}), MARKUP),
        (shaftopt.size(sheet, max_stress="40 MPa"), "$\\bad{$ -->"),
    ):
        assert text in words(result.plot(tmp_path / f"plot.{ending}"))
        content = (tmp_path / f"plot.{ending}").read_bytes()
        assert content.startswith({"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}[ending])
        if ending == "svg":
            assert not any("script" in element.tag for element in ElementTree.fromstring(content).iter())


def test_a_notebook_can_show_the_figure():
    assert shaftopt.run(CHECK).plot()._repr_png_().startswith(b"\x89PNG")


def test_matplotlib_is_loaded_only_to_draw_and_pyplot_never():
    script = (
        "import sys, shaftopt, shaftopt.cli.commands; result = shaftopt.size(torque='1 kN*m', max_stress='40 MPa');"
        "result._repr_html_(); print('matplotlib' in sys.modules);"
        "result.plot(); print('matplotlib.pyplot' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=STUDIES.parent)
    assert done.stdout.split() == ["False", "False"]


def test_the_curve_command_draws(tmp_path):
    assert main(["curve", str(STUDIES / "engine.csv"), "--plot", str(tmp_path / "curve.svg")]) == 0
    assert "Peak 228 N·m at 2000 rpm" in (tmp_path / "curve.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("study", "flags", "message"),
    [
        ("missing.toml", ["--plot", "a.jpg"], "--plot"),
        ("pump-shaft-check.toml", ["--plot", "a.png", "--design", "2"], "no design 2"),
        ("pump-shaft-check.toml", ["--design", "1"], "--design"),
    ],
)
def test_a_refusal_writes_nothing(study, flags, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["run", str(STUDIES / study), "--csv", "a.csv", *flags]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_plots_and_reports_are_the_same_bytes_on_every_run(tmp_path):
    script = (
        "import sys, shaftopt\n"
        "for name in ('countershaft', 'propeller-shaft'):\n"
        "    result = shaftopt.run(f'{sys.argv[1]}/{name}.toml'); result.report(f'{name}.html')\n"
        "    for ending in ('png', 'svg', 'pdf'): result.plot(f'{name}.{ending}')"
    )
    runs = []
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "SOURCE_DATE_EPOCH": seed * 9}
        subprocess.run([sys.executable, "-c", script, STUDIES], cwd=tmp_path, env=environment, check=True)
        runs.append({path.name: hashlib.sha256(path.read_bytes()).digest() for path in tmp_path.iterdir()})
    assert runs[0] == runs[1] and len(runs[0]) == 8


def test_slope_and_fatigue_have_panels_where_they_are_limits():
    steel = {"youngs_modulus": "200 GPa", "shear_modulus": "80 GPa", "yield_strength": "500 MPa"}
    half = {"length": "0.2 m", "diameter": "40 mm"}
    study = {"material": steel, "shaft": [half, half], "bearings": ["A", "C"], "load": {"at": "B", "force_y": "2 kN"}}
    titles = [axes.get_title("left") for axes in shaftopt.run(study).plot().axes]
    assert not any(title.startswith(("Slope", "Safety factor against")) for title in titles)
    study |= {"material": steel | {"ultimate_strength": "700 MPa", "steel": True}, "fatigue": {}}
    result = shaftopt.run(study | {"limits": {"A.slope": "0.1 deg", "fatigue_factor": 2}})
    figure, at_ends = result.plot(), math.degrees(2000 * 0.4**2 / (16 * 200e9 * math.pi * 0.04**4 / 64))
    dots, *_, limit, _ = panel(figure, "Slope (deg)").lines
    assert dots.get_ydata() == pytest.approx([at_ends, 0, at_ends], abs=1e-9)
    assert limit.get_ydata() == pytest.approx([0.1, 0.1]) and np.mean(limit.get_xdata()) == pytest.approx(0)
    dots, *_, limit, _ = panel(figure, "Safety factor against fatigue").lines
    assert dots.get_xydata().tolist() == [pytest.approx([0.2, result.table["fatigue_factor"][0]])]
    assert list(limit.get_ydata()) == [2, 2]
