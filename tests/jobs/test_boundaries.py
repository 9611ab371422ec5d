"""Outlines against geometry, GEOS and QGIS's own measurements."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from qgis.core import QgsDistanceArea, QgsProject, QgsVectorLayer
from scipy import ndimage

from support import NORTH, WEST, read_features, refused, warnings_of, write
from tools.headless import run


def traced(source, **parameters):
    run("boundaries", INPUT=source, OUTPUT="out.gpkg", **parameters)
    return read_features("out.gpkg")


def disc(radius, side, centre=None):
    rows, cols = np.indices((side, side)) + 0.5 - (centre or side / 2 + 0.3)
    return (np.hypot(rows, cols) < radius).astype("u1")


@pytest.mark.parametrize("key", ["map", "sharpenlearned"])
def test_a_restored_disc_has_its_true_length(here, key):
    run("degrade", INPUT=write("disc.tif", disc(150, 400), pixel=10), OUTPUT="fractions.tif")
    run(key, INPUT="fractions.tif", OUTPUT="fine.tif")
    ((line, values),) = traced("fine.tif", CLASS=1)
    assert values["length_m"] == pytest.approx(2 * np.pi * 1500, rel=0.01)
    assert values["length_m"] == pytest.approx(line.Length())
    assert values["area_ha"] == pytest.approx(np.pi * 1500**2 / 1e4, rel=0.003)
    assert line.Centroid().GetPoint_2D() == pytest.approx((WEST + 2003, NORTH - 2003), abs=1)


def test_the_frame_and_nodata_are_no_boundaries(here):
    labels = (np.indices((40, 30))[1] >= 12).astype("u1")
    labels[10:20, 5:20] = labels[30:33, 20:24] = 9
    found = traced(write("map.tif", labels, pixel=10, nodata=9), CLASS=1)
    assert sorted(round(line.Length(), -1) for line, _ in found) == [90, 190]
    for line, values in found:
        assert line.GetEnvelope()[:2] == pytest.approx((WEST + 120, WEST + 120), abs=4)
        assert (values["area_ha"], values["length_m"]) == (None, pytest.approx(line.Length()))
    ((polygon, values),) = traced("map.tif", CLASS=1, GEOMETRY="Polygons")
    assert polygon.GetEnvelope()[1:] == pytest.approx((WEST + 300, NORTH - 400, NORTH))
    assert values["area_ha"] == pytest.approx((labels == 1).sum() / 100, rel=0.01)


@pytest.mark.parametrize("smoothing", [0, 1, 2.5])
def test_polygons_are_valid_apart_and_as_large_as_their_classes(here, smoothing):
    rng = np.random.default_rng(1)
    labels = ndimage.gaussian_filter(rng.normal(size=(4, 70, 300)), (0, 2, 2)).argmax(axis=0)
    labels[rng.random(labels.shape) < 0.01] = 4
    labels[rng.random(labels.shape) < 0.002] = 9
    path = write("map.tif", labels.astype("u1"), pixel=10, nodata=9)
    found = traced(path, GEOMETRY="Polygons", SMOOTHING=smoothing)
    assert max(polygon.GetGeometryCount() for polygon, _ in found) > 3
    everything = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon, values in found:
        assert polygon.IsValid()
        assert values["area_ha"] == pytest.approx(polygon.GetArea() / 1e4)
        everything.AddGeometry(polygon)
    assert everything.UnionCascaded().GetArea() == pytest.approx(everything.GetArea(), rel=0.002)
    for code in range(4):
        area = sum(values["area_ha"] for _, values in found if values["code"] == code)
        assert area == pytest.approx((labels == code).sum() / 100, rel=0.05)


def test_islands_in_lakes_and_the_smallest_size(here):
    labels = disc(40, 100) - disc(30, 100) + disc(20, 100) - disc(3, 100) + disc(3, 100, 6)
    path = write("map.tif", labels, pixel=10)

    def rings(**parameters):
        found = traced(path, CLASS=1, GEOMETRY="Polygons", **parameters)
        return sorted((round(v["area_ha"]), polygon.GetGeometryCount()) for polygon, v in found)

    assert rings() == [(0, 1), (12, 2), (22, 2)]
    assert rings(MIN_AREA=0.5) == [(13, 1), (22, 2)]
    assert len(traced(path, CLASS=1, MIN_AREA=0.5)) == 3
    assert "No outline" in warnings_of("boundaries", INPUT=path, MIN_AREA=999, OUTPUT="x.gpkg")


def test_a_line_one_pixel_wide_survives(here):
    labels = np.zeros((30, 40), "u1")
    labels[15, 5:35] = 1
    ((_, values),) = traced(write("map.tif", labels, pixel=10), CLASS=1, GEOMETRY="Polygons")
    assert values["area_ha"] == pytest.approx(0.3, rel=0.05)


@pytest.mark.parametrize(
    ("epsg", "transform"),
    [(4326, (22, 0.01, 0, 61, 0, -0.01)), (2232, (3227872, 90, 30, 1736064, 30, -90))],
    ids=["degrees", "rotated feet"],
)
def test_true_metres_and_hectares(here, epsg, transform):
    run(
        "boundaries",
        INPUT=write("map.tif", disc(20, 50), epsg=epsg, transform=transform),
        CLASS=1,
        GEOMETRY="Polygons",
        OUTPUT="out.gpkg",
    )
    layer, ruler = QgsVectorLayer("out.gpkg"), QgsDistanceArea()
    ruler.setSourceCrs(layer.crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    (feature,) = layer.getFeatures()
    assert feature["area_ha"] == pytest.approx(
        ruler.measureArea(feature.geometry()) / 1e4, rel=3e-4
    )
    assert feature["length_m"] == pytest.approx(
        ruler.measurePerimeter(feature.geometry()), rel=3e-4
    )


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson"])
def test_names_and_colours_in_every_format_and_twice_over(here, fractions, extension):
    path = write("shore.tif", fractions, names=["a", "b", "c", "Water <水>", "e", "f"])
    for _ in range(2):
        run("boundaries", INPUT=path, CLASS="water <水>", OUTPUT=f"shore.{extension}")
    layer = QgsVectorLayer(f"shore.{extension}")
    assert {(feature["code"], feature["name"]) for feature in layer.getFeatures()} == {
        (4, "Water <水>")
    }
    categories = layer.renderer().categories()
    assert [(c.label(), c.symbol().color().name()) for c in categories] == [
        ("Water <水>", "#294f77")
    ]
    assert layer.crs().authid() == "EPSG:32633"


def test_percent_cover_is_one_class_and_memory_is_a_temporary_file(here, fractions):
    expected = traced(write("shares.tif", fractions[3]), CLASS=1)
    percent = write("percent.tif", np.rint(fractions[3] * 100).astype("u1"))
    found = read_features(run("boundaries", INPUT=percent, CLASS=1, OUTPUT="memory:")["OUTPUT"])
    lengths = [sum(line.Length() for line, _ in lines) for lines in (found, expected)]
    assert lengths[0] == pytest.approx(lengths[1], rel=0.01)
    assert lengths[0] > 1000


def test_refusals(scene):
    given = {"INPUT": "truth.tif"}
    refused(r"no class “7”.* 6 \(Class 6\)", "boundaries", **given, CLASS=7, OUTPUT="x.gpkg")
    refused("Use one of: gpkg", "boundaries", **given, OUTPUT="x.kml")
    run("hardclassify", INPUT="fractions.tif", OUTPUT="raster.gpkg")
    before = Path("raster.gpkg").read_bytes()
    refused("would be lost", "boundaries", **given, OUTPUT="raster.gpkg")
    assert Path("raster.gpkg").read_bytes() == before
