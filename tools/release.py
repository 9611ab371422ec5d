"""`python -m tools.release COMMIT`: records what a release promises, in tests/releases."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import ROOT

STORED = ("syntheticscene", "degrade", "sharpenbicubic", "map", "confidence", "patterns")
"""One raster of each kind that users may have kept."""


def unpack(commit: str, folder: Path) -> None:
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def probe(commit: str, folder: Path, only: Sequence[str] = ()) -> None:
    """Run `release_probe` on a commit of this repository. `folder` also gets its models.

    With `only`, it runs just the algorithms that make the rasters of these names.
    """
    with tempfile.TemporaryDirectory() as scratch:
        package = Path(scratch, "subpixel_mapping")
        unpack(commit, package)
        script = shutil.copy(Path(__file__).with_name("release_probe.py"), scratch)
        settings = {"QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": scratch}
        environment = {**os.environ, **settings, "SPM_ENGINE": "numpy", "PYTHONPATH": scratch}
        subprocess.run([sys.executable, script, folder, *only], env=environment, check=True)
        shutil.copytree(package / "models", folder, dirs_exist_ok=True)


def main() -> None:
    commit = sys.argv[1]
    target = ROOT / "tests" / "releases" / commit
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as folder:
        probe(commit, Path(folder))
        patterns = ["release.json", "*.model3", "samplepoints.gpkg", "samplepoints.qml"]
        patterns += [f"{name}.{extension}" for name in STORED for extension in ("tif", "qml")]
        for file in (file for pattern in patterns for file in Path(folder).glob(pattern)):
            shutil.copy(file, target)


if __name__ == "__main__":
    main()
