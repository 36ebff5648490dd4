import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def _files(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in paths if path.suffix != ".pyc" and not path.name.startswith(".")}


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    # Every file of the package, in whatever folder, and every catalog and example.
    packed = tmp_path / "site" / "shaftopt"
    for source, target in (
        (ROOT / "shaftopt", packed),
        (ROOT / "catalogs", packed / "data/catalogs"),
        (ROOT / "studies", packed / "data/studies"),
    ):
        assert _files(source) <= _files(target)
    assert str(tmp_path) in python("-c", "import shaftopt; print(shaftopt.__file__)")

    python("-m", "shaftopt", "example", "propeller-shaft")
    outputs = ("--json", "--report", "report.html", "--drawing", "shaft.svg")
    answer = json.loads(python("-m", "shaftopt", "run", "propeller-shaft.toml", *outputs))
    assert (answer["status"], answer["proof"]) == ("solved", "exact")
    python("-m", "shaftopt", "example", "tutorial")
    assert (tmp_path / "motor.pdf").read_bytes() == (ROOT / "studies/motor.pdf").read_bytes()
