"""Cancelling, failing and dying must leave no half-written file and spare what was there."""

import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import QgsProcessingException

from subpixel_mapping.core import InputError
from subpixel_mapping.rasters.staging import Staging
from support import noisy, read, write
from toolbox import mapped, refused
from tools.headless import Log, run


def snapshot():
    return {
        path: path.is_file() and path.read_bytes()
        for path in Path().iterdir()
        if not path.name.endswith(".aux.xml")
    }


@pytest.fixture
def earlier(scene, fractions):
    """A large input, and the files as they are before the run, an earlier output among them."""
    write("large.tif", np.tile(noisy(fractions, 0.05), (1, 14, 12)))
    mapped("fractions.tif")
    return snapshot()


def test_every_algorithm_can_be_cancelled(imaged, quick_training, provider):
    run("sharpenbicubic", INPUT="fractions.tif", OUTPUT="soft.tif")
    Path("spectra.csv").write_text("grass,1,0,0,0,0,0\nwater,0,1,0,0,0,0\n")
    product = write("HLS.L30.T33UWP.2020060T095512.v2.0.B02.tif", read("truth.tif"))
    before = snapshot()
    # A series keeps its finished maps, and has its own test of that.
    for algorithm in (a for a in provider.algorithms() if a.name() != "mapseries"):
        key, log = algorithm.name(), Log()
        given = {
            "INPUT": "fractions.tif",
            "FRACTIONS": "fractions.tif",
            "LAYERS": ["fractions.tif"],
            "SHIFTED": ["fractions.tif"],
        }
        given |= dict.fromkeys(["REFERENCE", "SECOND", "TRAINING"], "truth.tif")
        given |= (
            {"INPUT": "truth.tif"}
            if key in ("accuracy", "mcnemar", "landscape", "degrade", "samplepoints")
            else {}
        )
        given |= {"INPUT": "soft.tif"} if key.startswith("allocate") else {}
        given |= {
            "unmix": {"TRAINING": None, "ENDMEMBERS": "spectra.csv"},
            "estimatefractions": imaged,
            "mapimage": imaged,
            "suggestpoints": imaged,
            "mapwater": imaged | {"TRAINING": None, "GREEN": 2, "NIR": 4},
            "importproduct": {"INPUT": product},
            "estimateareas": {
                "INPUT": "truth.tif",
                "POINTS": "points.geojson",
                "CLASS_FIELD": "class",
            },
            "fractionaccuracy": {"REFERENCE": "fractions.tif"},
        }.get(key, {})
        given |= {
            p.name(): f"x.{p.defaultFileExtension()}"
            for p in algorithm.destinationParameterDefinitions()[:1]
        }
        # As late as can be: the last thing that each does is to log its engine.
        log.pushInfo = lambda text, log=log: text.startswith("Engine") and log.cancel()
        with pytest.raises(QgsProcessingException, match="Cancelled"):
            run(key, log, **given)
        assert snapshot() == before, key


def test_cancelling_midway(earlier):
    log, progress = Log(), []
    log.progressChanged.connect(lambda percent: (progress.append(percent), log.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        mapped("large.tif", log=log, METHOD="Bilinear", CONFIDENCE="confidence.tif")
    assert 0 < max(progress) < 50
    assert snapshot() == earlier


@pytest.mark.parametrize("share", [0.001, 0.5, 0.9999])
def test_a_disk_that_fills_up(earlier, tmp_path_factory, share):
    whole = tmp_path_factory.mktemp("whole") / "out.tif"
    run("map", INPUT="large.tif", METHOD="Bilinear", ALLOCATION="Most", OUTPUT=whole)
    limits, handler = (
        resource.getrlimit(resource.RLIMIT_FSIZE),
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN),
    )
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(whole.stat().st_size * share), limits[1]))
    try:
        with pytest.raises(QgsProcessingException, match="disk has room"):
            mapped("large.tif", METHOD="Bilinear", ALLOCATION="Most")
        assert not [
            file for file in Path("/proc/self/fd").iterdir() if "unfinished" in str(file.resolve())
        ]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert snapshot() == earlier


def test_too_little_disk_is_refused_at_once(scene):
    side = int((shutil.disk_usage(".").free * 100 / 1024) ** 0.5)
    gdal.Translate("huge.vrt", "fractions.tif", width=side, height=side)
    refused("room for about", "map", INPUT="huge.vrt", ZOOM=32, ALLOCATION="UOC", OUTPUT="x.tif")


def test_a_killed_process(earlier, profile):
    command = profile.command(
        "spm:map", INPUT=Path("large.tif").absolute(), OUTPUT=Path("out.tif").absolute()
    )
    with subprocess.Popen(command, env=profile.environment, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not list(Path().glob(".spm-unfinished-*/*")):
            time.sleep(0.02)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    assert {path: content for path, content in snapshot().items() if content} == earlier
    assert not list(Path().glob(".spm*/*.tif"))


def test_bad_output_paths(scene):
    before = snapshot()
    os.link("fractions.tif", "link.tif")
    for path in ("fractions.tif", "./link.tif"):
        refused("also an input", "map", INPUT="fractions.tif", OUTPUT=path)
    gdal.Translate("view.vrt", "fractions.tif")
    refused("also an input", "map", INPUT="view.vrt", OUTPUT="fractions.tif")
    Path("view.qml").write_text("the user's own style")
    refused("view.qml” is also an input", "map", INPUT="view.vrt", OUTPUT="view.tif")
    refused("Give each its own", "map", INPUT="fractions.tif", OUTPUT="x.tif", CONFIDENCE="x.tif")
    refused("existing folder", "map", INPUT="fractions.tif", OUTPUT="nowhere/x.tif")
    refused("Use one of: tif", "map", INPUT="fractions.tif", OUTPUT="x.jpg")
    refused("cannot hold", "sharpenbicubic", INPUT="fractions.tif", OUTPUT="x.png")
    ogr.GetDriverByName("GPKG").CreateDataSource("work.gpkg").CreateLayer("roads")
    refused("would be lost", "map", INPUT="fractions.tif", OUTPUT="work.gpkg")
    assert before.items() <= snapshot().items()


def test_an_earlier_outputs_overviews_do_not_linger(scene):
    mapped("fractions.tif", ZOOM=2)
    gdal.Open("out.tif").BuildOverviews("NEAREST", [2])
    assert Path("out.tif.ovr").exists()
    assert mapped("fractions.tif").shape == read("truth.tif").shape
    assert not Path("out.tif.ovr").exists()


def test_outputs_appear_together_or_not_at_all(here):
    Path("first.csv").write_text("earlier")
    staging = Staging()
    staging.write_text("first.csv", "new")
    staging.write_text("second.csv", "new")
    Path("second.csv").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        staging.commit()
    assert Path("first.csv").read_text() == "earlier"
