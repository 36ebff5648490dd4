import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "--outdir",
        tmp_path,
        Path(__file__).parents[2],
    ]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    sources = Path(__file__).parents[2] / "shaftopt"
    assets = [path.relative_to(sources) for end in ("css", "js", "html", "svg") for path in sources.rglob(f"*.{end}")]
    assert assets and all((tmp_path / "site" / "shaftopt" / asset).exists() for asset in assets)
    assert str(tmp_path) in python("-c", "import shaftopt; print(shaftopt.__file__)")
    python("-m", "shaftopt", "example", "propeller-shaft")
    answer = json.loads(python("-m", "shaftopt", "run", "propeller-shaft.toml", "--json"))
    assert (answer["status"], answer["proof"]) == ("solved", "exact")
