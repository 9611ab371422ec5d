"""From an image to a fine map."""

from pathlib import Path

import numpy as np
import pytest

from subpixel_mapping.core import degrade
from subpixel_mapping.core.scene import Scene as Landscape
from subpixel_mapping.rasters.run import Run
from support import mapped, mixed_pcc, read, write
from tools.bench.images import from_map, from_points, from_polygons, mapped_image
from tools.bench.scenes import Scene
from tools.headless import run
from tools.imagery import image_of


def image_map(**given):
    run("mapimage", **{"ZOOM": 4, "OUTPUT": "map.tif", **given})
    return read("map.tif")


def test_from_points_it_is_the_two_steps_in_one(imaged, quick_training, truth, fractions):
    labels = image_map(**imaged, CONFIDENCE="confidence.tif")
    run("estimatefractions", **imaged, OUTPUT="estimate.tif")
    assert (labels == mapped("estimate.tif", ALLOCATION="Automatic")).all()
    hard = mapped("estimate.tif", "hardclassify")
    assert mixed_pcc(labels - 1, truth, fractions) > mixed_pcc(hard - 1, truth, fractions) + 2
    confidence, right = read("confidence.tif"), labels - 1 == truth
    assert confidence[right].mean() > confidence[~right].mean() + 0.1


def test_a_fine_map_teaches_that_the_image_lies_off_it(here, quick_training):
    """Half a pixel off: no method that works from fractions alone can make up for all of it."""
    ground = Landscape(seed=1).labels(402, 402)
    truth, half = ground[:400, :400], np.s_[:, 200:]
    write("image.tif", image_of(degrade(ground[2:, 2:], 4), variation=0.01))
    given = {"INPUT": "image.tif", "TRAINING_MAP": write("left.tif", truth[:, :200] + 1, pixel=10)}
    run("estimatefractions", **given, OUTPUT="estimate.tif")
    taught, plain = image_map(**given), mapped("estimate.tif", ALLOCATION="Automatic")
    errors = [(labels != truth + 1)[half].mean() for labels in (taught, plain)]
    assert errors[0] < 0.95 * errors[1]


@pytest.mark.parametrize("training", [{}, {"TRAINING": None, "TRAINING_MAP": "half.tif"}])
def test_tiles_and_threads_change_nothing(imaged, quick_training, monkeypatch, training):
    write("image.tif", np.pad(read("image.tif"), ((0, 0), (0, 40), (0, 30)), "symmetric"))
    monkeypatch.setenv("SPM_THREADS", "1")
    whole = image_map(**imaged | training)
    monkeypatch.setenv("SPM_THREADS", "3")
    monkeypatch.setattr(Run, "tile_side", lambda *_: 32)
    assert (image_map(**imaged | training) == whole).all()


@pytest.mark.parametrize("name", ["spain", "slovenia"])
def test_real_scenes_beat_the_forest(here, data, name):
    scene = Scene(here, name)
    forest = scene.score(scene.cubic(scene.forest))
    points, polygons = (scene.score(mapped_image(t, scene)) for t in (from_points, from_polygons))
    assert polygons.pcc > points.pcc > forest.pcc + 1
    if name == "spain":
        assert scene.score(mapped_image(from_map, scene)).pcc == pytest.approx(
            polygons.pcc, abs=0.3
        )


def test_the_example_model(imaged, here, profile, truth):
    model = Path(__file__).parents[2] / "models" / "image_and_training_to_map.model3"
    given = {"image": here / "image.tif", "training": here / "points.geojson", "field": "class"}
    outputs = {"map:map": here / "map.tif", "map:report": here / "report.html"}
    profile.run(str(model), **given, **outputs, zoom=4)
    assert (read("map.tif") == truth + 1).mean() > 0.8
    assert "cross-validation" in Path("report.html").read_text(encoding="utf-8")
