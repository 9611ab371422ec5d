"""Training features, samples and earlier maps as people make them."""

import json
import re
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr

import stripes
from stripes import NAMES, SPOTS, box, classified, is_right, point, points, truth, write_features
from subpixel_mapping.core import degrade
from support import read, read_csv, write
from toolbox import refused, warnings_of
from tools.headless import run

pytestmark = pytest.mark.usefixtures("here", "barely_trained")


def legend_of(path):
    dataset = gdal.Open(path)
    entries = json.loads(dataset.GetRasterBand(1).GetMetadataItem("SPM_LEGEND"))
    return {code: name for code, name, _ in entries}


def fine_map(codes, names=(), path="fine.tif", **more):
    edit = (lambda data: data.GetRasterBand(1).SetCategoryNames(list(names))) if names else None
    return write(path, codes, pixel=20, edit=edit, **more)


def test_invalid_polygons_are_repaired_and_used():
    bow_ties = [(box(4, 12 * k + 2, 28, 8, (0, 2, 1, 3, 0)), k + 1) for k in range(2)]
    parts = [box(4, 26, 10, 6)["coordinates"], box(10, 28, 10, 6)["coordinates"]]
    collapsed = box(1, 1, 3, 3, (0, 1, 0, 1, 0)), 3
    rows = [*bow_ties, ({"type": "MultiPolygon", "coordinates": parts}, 3), collapsed]
    codes, said = classified(TRAINING=write_features(rows))
    assert is_right(codes)
    assert "4 polygons of “training” are invalid" in said


def test_an_invalid_mask_keeps_both_its_halves():
    mask = write_features([(box(0, 0, 36, 36, (0, 2, 1, 3, 0)), 1)], "mask.geojson")
    assert (classified(MASK=mask)[0] != 255).mean() == pytest.approx(0.5, abs=0.04)


def test_an_id_field_is_refused_with_the_limit():
    rows = [(point(*divmod(index, 36)), index) for index in range(1200)]
    given = stripes.parameters(TRAINING=write_features(rows))
    refused("“class”.*at most 255 classes", "mapimage", **given)


def test_a_short_id_field_gets_a_warning():
    rows = [(box(row, col, 2, 2), index) for index, (_, row, col) in enumerate(SPOTS[::2], 1)]
    assert "only numbers them" in classified(TRAINING=write_features(rows))[1]


def test_the_smaller_of_two_overlapping_polygons_counts_in_any_order():
    rows = [(box(0, 0, 36, 36), 1), (box(0, 12, 36, 24), 2), (box(0, 24, 36, 12), 3)]
    (first, said), (second, _) = (
        classified(TRAINING=write_features(order)) for order in (rows, rows[::-1])
    )
    assert is_right(first)
    assert (first == second).all()
    assert "overlap in 66.7%" in said
    given = {"INPUT": fine_map(truth()), "POINTS": "training.geojson", "CLASS_FIELD": "class"}
    assert run("accuracy", **given)["PCC"] == 100


def test_polygons_that_only_touch_get_no_warning():
    rows = [(box(0, 12 * k, 36, 12), k + 1) for k in range(3)]
    assert "overlap" not in classified(TRAINING=write_features(rows))[1]


@pytest.mark.parametrize("text", ["NA", "nan", "#N/A", "No data", "??"])
def test_a_missing_label_in_words_is_no_class(text):
    codes, said = classified(TRAINING=points(lambda index, k: NAMES[k] if index % 4 else text))
    assert is_right(codes)
    assert f"have the class “{text}”" in said


@pytest.mark.parametrize(
    ("code", "names", "word"),
    [(0, (), "0"), (255, (), "255"), (0, ("Background", *NAMES), "Background")],
)
def test_a_map_s_background_gets_a_warning_whose_advice_works(code, names, word):
    codes = truth()
    codes[:30] = code
    assert (
        f"{word}" in classified(TRAINING_MAP=fine_map(codes, names))[1].split(", which is")[0][-18:]
    )
    found, said = classified(TRAINING_MAP=fine_map(codes, names, "declared.tif", nodata=code))
    assert is_right(found)
    assert "no label" not in said


def test_the_0_of_a_mask_is_a_class_without_a_warning():
    codes, said = classified(TRAINING=points(lambda _, k: k == 2))
    assert is_right(codes, truth((0, 0, 1)))
    assert "no label" not in said


@pytest.mark.parametrize("form", ["{}.0", " {} ", "{},00", "0{}"])
def test_codes_as_text(form):
    training = points(lambda index, k: (form if index % 2 else "{}").format((80, 10, 60)[k]))
    assert is_right(classified(TRAINING=training)[0], truth((80, 10, 60)))


def test_one_name_in_several_spellings_is_one_class_of_the_map():
    spellings = ["forêt dense", "Forêt  dense ", "forêt\ndense", "forêt\xa0dense"]
    spellings.append(unicodedata.normalize("NFD", spellings[0]))
    training = points(lambda index, k: (spellings[index % 5], "sol", "eau")[k])
    earlier = fine_map(truth((3, 1, 2)), ["", "sol", "eau", spellings[-1]])
    assert is_right(classified(TRAINING=training, EARLIER=earlier)[0], truth((3, 1, 2)))
    assert len(legend_of("out.tif")) == 3


@pytest.mark.parametrize(
    ("field", "values", "codes"),
    [
        ("MC_ID", (2, 4, 1), (2, 4, 1)),
        ("code", ("30", "20", "10"), (30, 20, 10)),
        ("poly_id", (7, 8, 9), (3, 2, 1)),
        ("id", (5, 9, 7), (3, 2, 1)),
    ],
)
def test_one_layer_gives_the_same_codes_in_every_algorithm(field, values, codes):
    names = "wood", "soil", "lake"
    rows = [(box(4, 12 * k + 2, 28, 8), {field: values[k], "class": names[k]}) for k in range(3)]
    given = stripes.parameters(TRAINING=write_features(rows))
    run("mapimage", **given)
    assert legend_of("out.tif") == dict(zip(codes, names))
    run("unmix", **given | {"OUTPUT": "unmixed.tif"})
    run("hardclassify", INPUT="unmixed.tif", OUTPUT="hard.tif")
    assert legend_of("hard.tif") == dict(zip(codes, names))


def test_a_code_field_matches_named_points_with_an_unnamed_map():
    sample = points(lambda _, k: {"class": NAMES[k], "code": (30, 20, 10)[k]})
    given = {"INPUT": fine_map(truth((30, 20, 10))), "POINTS": sample, "CLASS_FIELD": "class"}
    assert run("accuracy", **given)["PCC"] == 100


@pytest.mark.parametrize("parameter", ["EARLIER", "TRAINING_MAP"])
def test_names_take_an_unnamed_map_s_codes_from_where_they_lie(parameter):
    given = {parameter: fine_map(truth((3, 1, 2))), "TRAINING": points(lambda _, k: NAMES[k])}
    codes, said = classified(**given)
    assert is_right(codes, truth((3, 1, 2)))
    assert "taken to mean: 1 (soil), 2 (water), 3 (forest)" in said


def test_names_that_cannot_be_matched_with_an_unnamed_map_need_a_table():
    given = {"EARLIER": fine_map(truth((3, 1, 1))), "TRAINING": points(lambda _, k: NAMES[k])}
    refused("has only codes.*EARLIER_CLASSES", "mapimage", **stripes.parameters(**given))
    Path("table.csv").write_text("from,to\n3,forest\n1,soil\n")
    assert is_right(classified(**given, EARLIER_CLASSES="table.csv")[0])


def test_a_saved_model_s_made_up_codes_are_not_matched_silently():
    classified(TRAINING=points(lambda _, k: NAMES[k]), OUTPUT_MODEL="model.spm")
    said = classified(MODEL="model.spm", EARLIER=fine_map(truth((3, 1, 2))))[1]
    assert "has no class names" in said


def in_degrees(row, col):
    utm, world = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(32633)
    world.SetWellKnownGeogCS("CRS84")
    place = point(row, col)["coordinates"]
    return osr.CoordinateTransformation(utm, world).TransformPoint(*place)[:2]


def test_every_folder_of_a_kml_is_read_with_its_points_and_polygons():
    def mark(k, kind, places):
        coordinates = " ".join("{},{}".format(*in_degrees(*place)) for place in places)
        inner = f"<coordinates>{coordinates}</coordinates>"
        if kind == "Polygon":
            inner = f"<outerBoundaryIs><LinearRing>{inner}</LinearRing></outerBoundaryIs>"
        return f"<Placemark><name>{NAMES[k]}</name><{kind}>{inner}</{kind}></Placemark>"

    forest, soil = ("".join(mark(k, "Point", [s[1:]]) for s in SPOTS if s[0] == k) for k in (0, 1))
    lake = mark(2, "Polygon", [(4, 26), (4, 33), (30, 33), (30, 26), (4, 26)])
    folders = f"<Folder><name>a</name>{forest}</Folder><Folder><name>b</name>{soil}{lake}</Folder>"
    Path("t.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{folders}</Document></kml>'
    )
    assert is_right(classified(TRAINING="t.kml", CLASS_FIELD="Name")[0])


def test_further_layers_of_a_geopackage_are_named():
    for name in ("first", "second"):
        mode = "update" if name == "second" else None
        gdal.VectorTranslate("t.gpkg", points(), layerName=name, accessMode=mode)
    assert "several layers: first, second" in classified(TRAINING="t.gpkg")[1]
    assert "several layers" not in classified(TRAINING="t.gpkg|layername=second")[1]


@pytest.mark.parametrize(
    ("titles", "place", "mark"),
    [
        ("Longitude,Latitude", in_degrees, "."),
        ("lon;lat", in_degrees, ","),
        ("lon,lat", in_degrees, "．"),
        ("X,Y", lambda *spot: point(*spot)["coordinates"], "."),
    ],
)
def test_a_table_with_coordinate_columns(titles, place, mark):
    separator = ";" if ";" in titles else ","
    rows = [[str(v).replace(".", mark) for v in (*place(r, c), k + 1)] for k, r, c in SPOTS]
    lines = [f"{titles}{separator}class", *map(separator.join, rows), f"{separator * 2}1"]
    Path("t.csv").write_text("\n".join(lines), encoding="utf-8")
    codes, said = classified(TRAINING="t.csv")
    assert is_right(codes)
    assert "are read as coordinates" in said


def test_a_table_without_coordinates_is_refused():
    Path("t.csv").write_text("plot,class\n1,forest\n2,soil\n")
    refused("table without geometry", "mapimage", **stripes.parameters(TRAINING="t.csv"))


@pytest.mark.parametrize(
    ("label", "words"), [("wetland", "map lacks.*wetland"), ("99", "class 99")]
)
def test_a_sample_s_class_that_the_map_lacks_counts_as_an_error_and_is_named(label, words):
    sample = points(lambda index, k: NAMES[k] if index % 7 else label)
    given = {"INPUT": fine_map(truth(), ["", *NAMES]), "POINTS": sample, "CLASS_FIELD": "class"}
    assert run("estimateareas", **given)["PCC"] == pytest.approx(100 * 6 / 7)
    assert re.search(words, warnings_of("estimateareas", **given))


def updated(earlier, **more):
    write("fractions.tif", degrade(truth() - 1, 2), **more.pop("grid", {}))
    given = {"INPUT": "fractions.tif", "ZOOM": 2, "METHOD": "Bicubic", "OUTPUT": "out.tif"}
    return warnings_of("map", **given, EARLIER=earlier, CHANGE_TABLE="change.csv", **more)


def test_a_coarser_earlier_map_is_called_coarser():
    said = updated(write("coarse.tif", truth()[::6, ::6].copy(), pixel=120))
    assert "its pixels are 3.0 times as wide" in said
    assert "would fit" not in said
    assert is_right(read("out.tif"))


def test_an_earlier_map_with_a_band_a_year_gets_the_remedy():
    given = stripes.parameters(EARLIER=fine_map(np.array([truth()] * 3)))
    refused("map of one year.*Rearrange bands", "mapimage", **given)


@pytest.mark.parametrize("text", ["from,to\n10,\n", "10,\n", "old;new\n1;1\nClass 10;\n"])
def test_a_table_that_only_leaves_classes_out(text):
    codes = truth()
    codes[:20] = 10
    Path("table.csv").write_text(text)
    assert "match none" not in updated(fine_map(codes), EARLIER_CLASSES="table.csv")
    assert sum(int(row["subpixels"]) for row in read_csv("change.csv")) == 52 * 72


@pytest.mark.parametrize("west", [179.96, -180.04])
def test_an_earlier_map_with_longitudes_past_180(west):
    def grid(pixel):
        return {"transform": (819200, pixel, 0, 8140000, 0, -pixel), "epsg": 32760}

    write("utm.tif", truth(), nodata=0, **grid(20))
    bounds = 179.96, -16.83, 180.03, -16.79
    gdal.Warp("east.tif", "utm.tif", dstSRS="EPSG:4326", outputBounds=bounds, xRes=1e-4, yRes=1e-4)
    gdal.Translate("earlier.tif", "east.tif", outputBounds=(west, -16.79, west + 0.07, -16.83))
    updated("earlier.tif", grid=grid(40))
    same = [int(row["subpixels"]) for row in read_csv("change.csv") if row["value"] == "0"]
    assert sum(same) > 0.95 * 72**2
