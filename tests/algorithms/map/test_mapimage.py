"""From an image to a fine map."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

import stripes
from subpixel_mapping.core import degrade
from subpixel_mapping.core.scene import Scene as Landscape
from subpixel_mapping.rasters.run import Run
from support import mixed_pcc, read, write
from toolbox import mapped
from tools import ROOT
from tools.bench.images import (
    DETAILS,
    from_map,
    from_points,
    from_polygons,
    mapped_image,
    object_scores,
)
from tools.bench.scenes import Scene
from tools.headless import run
from tools.imagery import image_of


def image_map(**given):
    run("mapimage", **{"ZOOM": 4, "OUTPUT": "map.tif", **given})
    return read("map.tif")


def test_from_points_it_beats_hard_classification(imaged, quick_training, truth, fractions):
    labels = image_map(**imaged, CONFIDENCE="confidence.tif")
    assert (labels == image_map(**imaged)).all()
    run("estimatefractions", **imaged, OUTPUT="estimate.tif")
    hard = mapped("estimate.tif", "hardclassify")
    assert mixed_pcc(labels - 1, truth, fractions) > mixed_pcc(hard - 1, truth, fractions) + 2
    confidence, right = read("confidence.tif"), labels - 1 == truth
    assert confidence[right].mean() > confidence[~right].mean() + 0.1


def test_a_fine_map_teaches_that_the_image_lies_off_it(here):
    """Half a pixel off: no method that works from fractions alone can make up for all of it."""
    ground = Landscape(seed=1).labels(402, 402)
    truth, half = ground[:400, :400], np.s_[:, 200:]
    write("image.tif", image_of(degrade(ground[2:, 2:], 4), variation=0.01))
    given = {"INPUT": "image.tif", "TRAINING_MAP": write("left.tif", truth[:, :200] + 1, pixel=10)}
    run("estimatefractions", **given, OUTPUT="estimate.tif")
    taught, plain = image_map(**given), mapped("estimate.tif", ALLOCATION="Automatic")
    errors = [(labels != truth + 1)[half].mean() for labels in (taught, plain)]
    assert errors[0] < 0.95 * errors[1]


@pytest.mark.parametrize(
    "training",
    [{}, {"DETAIL": 1, "EARLIER": "half.tif"}, {"TRAINING": None, "TRAINING_MAP": "half.tif"}],
)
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
    points, fine_map = (scene.score(mapped_image(t, scene)) for t in (from_points, from_map))
    assert fine_map.pcc > points.pcc > forest.pcc + 1


def test_small_objects_in_a_real_scene_are_kept(here, data):
    """A random forest scores 53 from these polygons."""
    scene, scores = Scene(here, "spain"), {}
    given = from_polygons(scene) | {"OUTPUT_MODEL": "model.spm"}
    for detail in DETAILS:
        labels = scene.mapped("mapimage", scene.folder / "planted.tif", DETAIL=detail, **given)
        scores[detail], given = np.mean(object_scores(scene, labels)), {"MODEL": "model.spm"}
    assert min(scores["Balanced"], scores["Keep detail"]) > 60 > scores["Generalise"] + 15


def test_a_map_given_as_polygons_teaches_as_much(imaged, quick_training):
    source, store = gdal.Open("half.tif"), ogr.GetDriverByName("GPKG").CreateDataSource("map.gpkg")
    layer = store.CreateLayer("map", source.GetSpatialRef(), ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    gdal.Polygonize(source.GetRasterBand(1), None, layer, 0)
    del layer, store
    labels = image_map(INPUT="image.tif", TRAINING_MAP="half.tif")
    assert (image_map(**imaged | {"TRAINING": "map.gpkg"}) == labels).mean() > 0.99


def test_the_example_model(imaged, here, profile, truth):
    model = ROOT / "models" / "image_and_training_to_map.model3"
    given = {"image": here / "image.tif", "training": here / "points.geojson", "field": "class"}
    outputs = {"map:map": here / "map.tif", "map:report": here / "report.html"}
    profile.run(str(model), **given, **outputs, zoom=4)
    assert (read("map.tif") == truth + 1).mean() > 0.8
    assert "Cross-validation" in Path("report.html").read_text(encoding="utf-8")


def test_a_map_that_is_given_as_the_image_gets_a_warning(here, barely_trained):
    assert "looks like a class map" not in stripes.classified()[1]
    Path("out.tif").rename("first.tif")
    assert "“first” looks like a class map" in stripes.classified(INPUT="first.tif")[1]
