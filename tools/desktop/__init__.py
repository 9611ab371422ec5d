"""Drives the real QGIS desktop under Xvfb."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..headless import run
from ..imagery import lake_cover, write_example, write_water_image
from ..qgis_process import Profile

# QGIS asks no server with these settings.
_SETTINGS = r"""[qgis]
checkVersion=false
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
plugin_installer\checkOnStart=false
[PythonPlugins]
processing=true
subpixel_mapping=true
[locale]
overrideFlag=true
userLocale={language}
"""
_START = "from subpixel_mapping.tools.desktop import inside\ninside.begin({steps})\n"


def _write_older_map(scene: Path, path: Path) -> None:
    """Some of the scene's cropland was forest then."""
    older = gdal.Translate(str(path), str(scene))
    codes = older.ReadAsArray()
    strip = codes[: len(codes) // 8]
    strip[strip == 3] = 1
    older.GetRasterBand(1).WriteArray(codes)


def tour(pictures: Path, language: str = "en_US", steps: int = 0) -> dict[str, Any]:
    """Run `inside.py` in the desktop. It saves screenshots, and what it found is returned.

    With `steps` it is a test: training is cut short, and there are no screenshots.
    """
    pictures.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        profile = Profile(Path(folder)).enable()
        profile.settings.write_text(_SETTINGS.format(language=language))
        scene, fractions = Path(folder, "scene.tif"), Path(folder, "fractions.tif")
        run("syntheticscene", SIZE=400, OUTPUT=scene)
        _write_older_map(scene, Path(folder, "old.tif"))
        run("degrade", INPUT=scene, OUTPUT=fractions)
        write_example(fractions, Path(folder, "image.tif"), Path(folder, "training.geojson"), True)
        for band in (1, 2, 3, 4):
            # As with Sentinel-2, one file is coarser than the first.
            size = 50 if band == 4 else 100
            gdal.Translate(
                f"{folder}/B{band}.tif",
                f"{folder}/image.tif",
                bandList=[band],
                width=size,
                height=size,
                resampleAlg="average",
            )
        Path(folder, "lake").mkdir()
        for month, radius in ((3, 22), (5, 19), (7, 15), (9, 11)):
            cover = lake_cover(radius, side=60)
            write_water_image(Path(folder, "lake", f"2024-0{month}-15.tif"), cover, month)
        command = [
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1400x900x24",
            "qgis",
            "--nologo",
            "--noversioncheck",
        ]
        command += ["--profiles-path", folder, "--code", "start.py"]
        Path(folder, "start.py").write_text(_START.format(steps=steps))
        environment = {
            **profile.environment,
            "QT_QPA_PLATFORM": "xcb",
            # numba would compile again for the plugin's new path.
            "SPM_ENGINE": "numpy",
            "SPM_PICTURES": str(pictures.absolute()),
        }
        with subprocess.Popen(
            command, env=environment, cwd=folder, start_new_session=True
        ) as process:
            try:
                process.wait(240)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                raise
        return json.loads(Path(folder, "found.json").read_text())
