"""Suggested points, further training layers, and the share that is unlike the training."""

from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsVectorLayer, QgsVectorLayerUtils

import stripes
from stripes import LABELS, NAMES, box, point, write_features
from support import NORTH, WEST, band_names, read, read_features, write
from toolbox import refused
from tools.bench import labelling
from tools.bench.scenes import Scene
from tools.headless import run

pytestmark = pytest.mark.usefixtures("here")
TOWN = np.s_[:8, 14:22]


def with_town():
    """The stripes, with a bright town that no training shows."""
    image = stripes.image()
    image[:, TOWN[0], TOWN[1]] += np.array([2500, 2000, 1500, 300, 0, 0], "u2")[:, None, None]
    return write("image.tif", image, names=stripes.BANDS)


def suggested(output="next.gpkg", **given):
    run("suggestpoints", **stripes.parameters(INPUT=with_town(), OUTPUT=output, **given))
    places = [place.GetPoint_2D() for place, _ in read_features(output)]
    return [(int((NORTH - y) // 40), int((x - WEST) // 40)) for x, y in places]


def test_unseen_land_comes_early_and_labelled_land_never(barely_trained):
    places = suggested(SIZE=200)
    assert any(row < 8 and 14 <= col < 22 for row, col in places[:3])
    assert len(set(places)) == 200
    assert not set(places) & {spot[1:] for spot in stripes.SPOTS}
    assert [values for _, values in read_features("next.gpkg")][:2] == [
        {"point": number, "class": None, "new_class": None} for number in (1, 2)
    ]
    assert suggested(SIZE=10) == places[:10]
    assert not set(suggested("again.gpkg", MORE_TRAINING=["next.gpkg"])) & set(places[:10])
    inside = suggested(MASK=write_features([(box(20, 0, 16, 36), 1)], "area.geojson"))
    assert min(row for row, _ in inside) >= 20


def test_without_training_the_points_cover_every_kind_of_land():
    kinds = LABELS.copy()
    kinds[TOWN] = 3
    assert {kinds[place] for place in suggested(TRAINING=None, SIZE=6)} == {0, 1, 2, 3}


def test_the_form_lists_the_classes_and_takes_a_new_one(barely_trained):
    names = '<a & "b">', "soil", "water"
    suggested(TRAINING=stripes.points(lambda _, k: names[k]))
    layer = QgsVectorLayer("next.gpkg")
    listed = layer.editorWidgetSetup(layer.fields().indexOf("class")).config()["map"]
    assert [next(iter(entry.values())) for entry in listed][1:] == [*names, "?"]
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("new_class"), " town ")
    layer.changeAttributeValue(2, layer.fields().indexOf("class"), "soil")
    layer.changeAttributeValue(3, layer.fields().indexOf("class"), "?")
    layer.commitChanges()
    states = QgsVectorLayerUtils.getValues(layer, layer.renderer().classAttribute())[0]
    labels = [layer.renderer().categories()[state].label() for state in states[:4]]
    assert labels == ["Labelled", "Labelled", "Cannot tell", "To label"]
    run("estimatefractions", **stripes.parameters(MORE_TRAINING=["next.gpkg"]))
    assert band_names("out.tif")[3:] == ["soil", "town"]
    refused("3 labelled points", "suggestpoints", **stripes.parameters(OUTPUT="next.gpkg"))


@pytest.mark.parametrize("side", [1, 12])
def test_two_points_outweigh_the_pixels_of_a_careless_polygon(quick_training, side):
    """The town's corner lies in a polygon of soil, and the points say what it is."""
    polygons = [
        (box(0, 12 * k, 36, 12) if k != 1 else box(6, 12, 30, 12), NAMES[k]) for k in range(3)
    ]
    rows = [
        (point(1, 15), "town"),
        (point(3, 19), "Town"),
        (point(20, 5), None),
        (point(9, 5), "?"),
    ]
    more = [write_features(rows[:side], "a.geojson"), write_features(rows[1:], "b.geojson")]
    more += [write_features(rows[2:3], "open.geojson")]
    codes, said = stripes.classified(
        INPUT=with_town(), TRAINING=write_features(polygons), MORE_TRAINING=more
    )
    assert (codes[:10, 28:44] == 3).mean() > 0.9
    assert stripes.is_right(codes[20:], stripes.truth((1, 2, 4))[20:])
    assert "“cannot tell”" in said


def test_points_alone_or_beside_an_earlier_map_are_training(barely_trained):
    codes, _ = stripes.classified(TRAINING=None, CLASS_FIELD=None, MORE_TRAINING=[stripes.points()])
    assert stripes.is_right(codes)
    earlier = write("old.tif", stripes.truth(), pixel=20)
    few = write_features([(point(9, 3), 1)], "few.geojson")
    assert stripes.is_right(
        stripes.classified(TRAINING=None, MORE_TRAINING=[few], EARLIER=earlier)[0]
    )
    given = stripes.parameters(TRAINING=None, MORE_TRAINING=[write_features([(point(9, 3), None)])])
    refused("has a class yet", "mapimage", **given)


def test_the_report_leads_with_what_is_unlike_the_training(barely_trained):
    spots = [
        (point(r, c), int(LABELS[r, c])) for r, c in np.ndindex(36, 36) if (r + 3 * c) % 7 == 0
    ]
    spots = [(place, k) for place, k in spots if place["coordinates"][1] < NORTH - 400 or k != 1]
    given = {"TRAINING": write_features(spots), "UNLIKE": "unlike.tif", "REPORT": "report.html"}
    plain = run("mapimage", **stripes.parameters(**given))["UNLIKE_PERCENT"]
    share = run("mapimage", **stripes.parameters(INPUT=with_town(), **given))["UNLIKE_PERCENT"]
    unlike = read("unlike.tif")
    assert unlike[TOWN].all()
    assert unlike[16:].mean() < 0.15
    assert share == pytest.approx(100 * unlike.mean())
    assert share > plain + 3
    opening = Path("report.html").read_text(encoding="utf-8").partition("<h2>")[0]
    assert f"{share:.0f}% of “image” is unlike any of the training" in opening
    assert "<img" in opening
    assert "overall accuracy" not in opening


def test_suggested_points_beat_random_ones_on_a_real_scene(data, here):
    scene = Scene(here, "pines")
    ours = labelling.after_two_rounds(scene, labelling.suggested, 0)
    assert ours > labelling.after_two_rounds(scene, labelling.at_random, 0) + 3
