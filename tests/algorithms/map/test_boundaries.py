"""Outlines against geometry, GEOS and QGIS's own measurements."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from qgis.core import QgsDistanceArea, QgsProject, QgsProjUtils, QgsVectorLayer
from scipy import ndimage

from subpixel_mapping.rasters import tracing
from support import NORTH, UTM_SCALE, WEST, read_csv, read_features, write
from toolbox import refused, warnings_of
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
    assert values["length_m"] == pytest.approx(line.Length() / UTM_SCALE)
    assert values["area_ha"] == pytest.approx(np.pi * 1500**2 / 1e4, rel=0.003)
    assert line.Centroid().GetPoint_2D() == pytest.approx((WEST + 2003, NORTH - 2003), abs=1)


def test_the_frame_and_nodata_are_no_boundaries(here):
    labels = (np.indices((40, 30))[1] >= 12).astype("u1")
    labels[10:20, 5:20] = labels[30:33, 20:24] = 9
    found = traced(write("map.tif", labels, pixel=10, nodata=9), CLASS=1)
    assert sorted(round(line.Length(), -1) for line, _ in found) == [100, 200]
    for line, values in found:
        assert line.GetEnvelope()[:2] == pytest.approx((WEST + 120, WEST + 120), abs=4)
        assert (values["area_ha"], values["length_m"]) == (
            None,
            pytest.approx(line.Length() / UTM_SCALE),
        )
    ((polygon, values),) = traced("map.tif", CLASS=1, GEOMETRY="Polygons")
    assert polygon.GetEnvelope()[1:] == pytest.approx((WEST + 300, NORTH - 400, NORTH))
    assert values["area_ha"] == pytest.approx((labels == 1).sum() / 100, rel=0.01)


def blobs(seed, shape=(50, 70)):
    """Smooth areas with single pixels and nodata among them."""
    rng = np.random.default_rng(seed)
    labels = ndimage.gaussian_filter(rng.normal(size=(4, *shape)), (0, 2, 2)).argmax(axis=0)
    labels[rng.random(shape) < 0.02] = 4
    labels[rng.random(shape) < 0.01] = 9
    return labels.astype("u1")


def noise(seed, classes):
    return np.random.default_rng(seed).choice(np.array(classes, "u1"), (24, 31))


MAPS = {
    "blobs": blobs(1),
    "two classes of noise": noise(0, [0, 1]),
    "noise with nodata": noise(1, [0, 0, 1, 2, 3, 9]),
    "mostly one class": noise(2, [0, 0, 0, 0, 1, 2, 9]),
    "chessboard": (np.indices((12, 12)).sum(axis=0) % 2).astype("u1"),
    "one row": np.array([[0, 1, 1, 2]], "u1"),
    "one pixel": np.array([[3]], "u1"),
}


def check_coverage(found, mapped_area):
    everything = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon, values in found:
        assert polygon.IsValid()
        assert values["area_ha"] == pytest.approx(polygon.GetArea() / 1e4 / UTM_SCALE**2, rel=1e-5)
        everything.AddGeometry(polygon)
    assert everything.GetArea() == pytest.approx(mapped_area, rel=1e-9)
    assert everything.UnionCascaded().GetArea() == pytest.approx(mapped_area, rel=1e-9)


@pytest.mark.parametrize("smoothing", [0, 1, 2.5])
@pytest.mark.parametrize("labels", MAPS.values(), ids=MAPS)
def test_polygons_cover_the_map_once(here, labels, smoothing):
    path = write("map.tif", labels, pixel=10, nodata=9)
    found = traced(path, GEOMETRY="Polygons", SMOOTHING=smoothing)
    check_coverage(found, 100 * (labels != 9).sum())
    for code in set(labels.ravel()) - {9} if smoothing <= 1 else ():
        area = sum(polygon.GetArea() for polygon, values in found if values["code"] == code)
        assert area == pytest.approx(100 * (labels == code).sum(), rel=0.002)


@pytest.mark.parametrize("least", [0.025, 0.3])
@pytest.mark.parametrize("labels", MAPS.values(), ids=MAPS)
def test_no_patch_is_under_the_minimum_mapping_unit(here, labels, least):
    path = write("map.tif", labels, pixel=10, nodata=9)
    found = traced(path, GEOMETRY="Polygons", MIN_AREA=least)
    check_coverage(found, 100 * (labels != 9).sum())
    for (first, own), (second, other) in itertools.permutations(found, 2):
        if first.Intersects(second) and first.Intersection(second).GetDimension() == 1:
            assert own["area_ha"] >= least
            assert own["code"] != other["code"]


def test_a_small_patch_joins_the_longest_border_and_not_the_largest_neighbour(here):
    labels = np.zeros((30, 30), "u1")
    labels[:, 24:], labels[10:14, 23:28] = 1, 2
    found = traced(write("map.tif", labels, pixel=10), GEOMETRY="Polygons", MIN_AREA=0.3)
    areas = {values["code"]: polygon.GetArea() / 100 for polygon, values in found}
    assert areas == pytest.approx({0: 716, 1: 184}, abs=0.05)


@pytest.mark.parametrize("geometry", [0, 1, 2])
@pytest.mark.parametrize("least", [0, 0.1])
def test_strips_leave_no_trace(here, monkeypatch, geometry, least):
    def shapes():
        found = traced("map.tif", GEOMETRY=geometry, MIN_AREA=least * (geometry != 1))
        return sorted((round(v["length_m"], 2), shape.GetGeometryCount()) for shape, v in found)

    labels = blobs(2, (90, 40))
    write("map.tif", labels if not least else ndimage.median_filter(labels, 3), pixel=10, nodata=9)
    whole = shapes()
    monkeypatch.setattr(tracing, "STRIP_PIXELS", 1)
    assert shapes() == whole


def test_soft_values_give_a_coverage_too(here, fractions):
    found = traced(write("shares.tif", fractions), GEOMETRY="Polygons")
    check_coverage(found, 1600 * fractions[0].size)


def test_a_soft_boundary_lies_where_the_values_cross(here):
    ramp = np.tile(np.clip((np.arange(20) + 0.5 - 9.3) / 12 + 0.5, 0, 1), (8, 1)).astype("f4")
    ((line, _),) = traced(write("ramp.tif", np.array([ramp, 1 - ramp]), pixel=10), CLASS=1)
    assert np.array(line.GetPoints())[1:-1, 0] == pytest.approx(WEST + 93, abs=0.1)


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
    mask = write("mask.tif", labels, nodata=0)
    assert "choose polygons" in warnings_of("boundaries", INPUT=mask, OUTPUT="x.gpkg")


@pytest.mark.parametrize("slope", [0, 0.3, 1])
@pytest.mark.parametrize("sides", [(0, 0), (0, 2), (3, 3)])
def test_a_road_one_pixel_wide_stays_whole(here, slope, sides):
    rows, cols = np.indices((44, 40))
    middle = np.rint(2 + slope * cols)
    labels = np.where(rows == middle, 1, np.where(rows < middle, *sides)).astype("u1")
    ((road, _),) = traced(write("map.tif", labels, pixel=10), CLASS=1, GEOMETRY="Polygons")
    assert road.GetArea() == pytest.approx(4000, rel=0.002)
    assert road.Buffer(-2).GetGeometryName() == "POLYGON"


@pytest.mark.parametrize("down", [-10, 10])
def test_lines_once_with_the_classes_on_both_sides(here, down):
    labels = blobs(3)
    path = write("map.tif", labels, nodata=9, transform=(WEST, 10, 0, NORTH, 0, down))
    once, twice = traced(path, GEOMETRY=2), traced(path)
    assert 2 * sum(v["length_m"] for _, v in once) == pytest.approx(
        sum(v["length_m"] for _, v in twice)
    )
    polygons = traced(path, GEOMETRY="Polygons")
    for line, values in once:
        start, end = np.array(line.GetPoints()[:2])
        for side, turn in (("left", 1), ("right", -1)):
            x, y = (start + end) / 2 + 1e-3 * turn * np.array([-1, 1]) * (end - start)[::-1]
            point = ogr.CreateGeometryFromWkt(f"POINT({x} {y})")
            owner = next(v for shape, v in polygons if shape.Contains(point))
            assert (owner["code"], owner["name"]) == (
                values[f"{side}_code"],
                values[f"{side}_name"],
            )
    between = sum(v["length_m"] for _, v in once if (v["left_code"], v["right_code"]) == (1, 3))
    pair = traced(path, GEOMETRY=2, CLASS=3, OTHER_CLASS="class 1")
    assert {(v["left_code"], v["right_code"]) for _, v in pair} == {(3, 1)}
    for found in (pair, traced(path, CLASS=1, OTHER_CLASS=3)):
        assert sum(v["length_m"] for _, v in found) == pytest.approx(between)


GROUNDS = {
    "degrees": (4326, (22, 0.01, 0, 61, 0, -0.01)),
    "a continent in degrees": (4326, (-20, 0.8, 0, 80, 0, -0.8)),
    "rotated feet": (2232, (3227872, 90, 30, 1736064, 30, -90)),
    "UTM, far from its meridian": (32633, (900000, 300, 0, 4000000, 0, -300)),
    "Mercator": (3857, (1000000, 5000, 0, 11000000, 0, -5000)),
    "plate carrée": (4087, (1670000, 30, 0, 6680000, 0, -30)),
    "north polar": (3413, (-500000, 2000, 0, -1500000, 0, -2000)),
    "south polar": (3031, (300000, 1000, 0, 200000, 0, -1000)),
    "equal area": (3035, (4000000, 1000, 0, 3000000, 0, -1000)),
    "Lambert in grads": (27572, (600000, 100, 0, 2400000, 0, -100)),
}


@pytest.mark.parametrize(("epsg", "transform"), GROUNDS.values(), ids=GROUNDS)
def test_true_metres_and_hectares(here, epsg, transform):
    of_gdal = osr.GetPROJVersionMajor(), osr.GetPROJVersionMinor()
    of_qgis = QgsProjUtils.projVersionMajor(), QgsProjUtils.projVersionMinor()
    if epsg == 4087 and of_qgis < (9, 8) <= of_gdal:
        pytest.skip("this GDAL's PROJ puts the plate carrée on the ellipsoid, and QGIS's does not")
    path = write("map.tif", disc(20, 50) + disc(1, 50, 47), epsg=epsg, transform=transform)
    traced(path, GEOMETRY="Polygons")
    layer, ruler = QgsVectorLayer("out.gpkg"), QgsDistanceArea()
    ruler.setSourceCrs(layer.crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    by_class = np.zeros(2)
    for feature in layer.getFeatures():
        shape = feature.geometry().densifyByCount(20)
        by_class[feature["code"]] += (hectares := ruler.measureArea(shape) / 1e4)
        assert feature["area_ha"] == pytest.approx(hectares, rel=3e-4)
        assert feature["length_m"] == pytest.approx(ruler.measurePerimeter(shape), rel=3e-4)
    run("samplepoints", INPUT=path, OUTPUT="a.gpkg")
    run("estimateareas", INPUT=path, POINTS="a.gpkg", CLASS_FIELD="map_code", OUTPUT="a.csv")
    assert [float(row["mapped_ha"]) for row in read_csv("a.csv")] == pytest.approx(
        by_class, rel=5e-4
    )
    run("degrade", INPUT=path, ZOOM=2, OUTPUT="shares.tif")
    run(
        "map",
        INPUT="shares.tif",
        ZOOM=2,
        METHOD=0,
        EARLIER=path,
        OUTPUT="b.tif",
        CHANGE_TABLE="b.csv",
    )
    assert sum(float(r["hectares"]) for r in read_csv("b.csv")) == pytest.approx(
        by_class.sum(), rel=3e-4
    )


@pytest.mark.parametrize(
    ("epsg", "transform", "side", "km2"),
    [
        (4326, (-180, 1, 0, 90, 0, -0.5), 360, 510065622),
        (6931, (-1e6, 5e4, 0, 1e6, 0, -5e4), 40, 4e6),
    ],
    ids=["the whole world", "around the pole"],
)
def test_areas_that_are_known(here, epsg, transform, side, km2):
    path = write("map.tif", np.ones((side, side), "u1"), epsg=epsg, transform=transform)
    ((_, values),) = traced(path, GEOMETRY="Polygons")
    assert values["area_ha"] == pytest.approx(100 * km2, rel=1e-4)


def test_geojson_keeps_its_place_in_a_crs_without_a_code(here):
    write("plain.tif", disc(8, 20))
    gdal.Translate("map.tif", "plain.tif", outputSRS="+proj=sinu +R=6371007.181")
    run("boundaries", INPUT="map.tif", CLASS=1, OUTPUT="out.geojson")
    ((line, _),) = read_features("out.geojson")
    latitude = (NORTH - 412) / 6371007.181
    expected = np.degrees([(WEST + 412) / 6371007.181 / np.cos(latitude), latitude])
    assert line.Centroid().GetPoint_2D() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("name", ["(new) lakes", "gpkg 2", "湖 & 'co'"])
def test_any_legal_name_twice_over(scene, name):
    for _ in range(2):
        run("boundaries", INPUT="truth.tif", CLASS=4, OUTPUT=f"{name}.gpkg")
        run("hardclassify", INPUT="fractions.tif", OUTPUT=f"{name} map.gpkg")
    assert QgsVectorLayer(f"{name}.gpkg").featureCount()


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
    refused("among lines", "boundaries", **given, GEOMETRY=1, OTHER_CLASS=2, OUTPUT="x.gpkg")
    refused("Use one of: gpkg", "boundaries", **given, OUTPUT="x.kml")
    run("hardclassify", INPUT="fractions.tif", OUTPUT="raster.gpkg")
    before = Path("raster.gpkg").read_bytes()
    refused("would be lost", "boundaries", **given, OUTPUT="raster.gpkg")
    assert Path("raster.gpkg").read_bytes() == before
