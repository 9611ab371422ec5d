import json
from pathlib import Path

import numpy as np
import pytest

from support import NORTH, WEST, band_names, read, read_csv, write
from toolbox import refused, warnings_of
from tools.headless import Log, run
from tools.imagery import write_points

SPECTRA = np.array([[100, 200, 900, 400], [300, 200, 50, 20], [700, 800, 850, 990]], float)


def test_agreement_with_rsgislib(here, data):
    folder = data / "spectral" / "sentinel2_aberystwyth"
    run(
        "unmix",
        INPUT=folder / "sen2_20210527_aber_subset.tif",
        ENDMEMBERS=folder / "sen2_endmembers.mtxt",
        OUTPUT="out.tif",
    )
    theirs = read(
        data / "fractions" / "rsgislib" / "sen2_20210527_aber_subset_unmixed_SpTsFCLS.tif"
    )
    apart = np.abs(read("out.tif") - theirs).max(axis=0) > 1e-3
    assert apart.mean() < 1e-4
    # RSGISLib's iterative solver stops short in a few pixels; there ours must fit better.
    spectra = np.array(
        (folder / "sen2_endmembers.mtxt").read_text().split()[2].split(","), float
    ).reshape(10, 3)
    pixels = read(folder / "sen2_20210527_aber_subset.tif")[:, apart]
    ours, others = (
        ((spectra @ f[:, apart] - pixels) ** 2).sum(axis=0) for f in (read("out.tif"), theirs)
    )
    assert (ours < others).all()


@pytest.fixture
def shares(here):
    """image.tif mixes SPECTRA in these shares; its first three rows are pure."""
    shares = np.random.default_rng(0).dirichlet([1, 1, 1], (8, 8)).transpose(2, 0, 1)
    shares[:, :3] = np.eye(3)[..., None]
    shares[:, 7, 7] = np.nan
    write("image.tif", np.nan_to_num(np.einsum("krc,kb->brc", shares, SPECTRA), nan=-1), nodata=-1)
    return shares


def table(names, spectra=SPECTRA):
    Path("spectra.csv").write_text(
        "\n".join(",".join([name, *map(str, row)]) for name, row in zip(names, spectra))
    )
    return "spectra.csv"


def test_spectra_of_one_class_are_summed(shares):
    run(
        "unmix",
        INPUT="image.tif",
        ENDMEMBERS=table(["land", "water", "land"]),
        OUTPUT="out.tif",
        RMSE="rmse.tif",
    )
    assert band_names("out.tif") == ["land", "water"]
    np.testing.assert_allclose(read("out.tif"), [shares[0] + shares[2], shares[1]], atol=1e-5)
    np.testing.assert_allclose(read("rmse.tif"), shares[0] * 0, atol=1e-2)


def test_training_polygons(shares):
    def strip(row, name):
        ring = [
            [WEST + x, NORTH - 40 * row - y]
            for x, y in [(0, 0), (300, 0), (300, 40), (0, 40), (0, 0)]
        ]
        return {
            "type": "Feature",
            "properties": {"cover": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }

    features = [strip(row, name) for row, name in enumerate(["grass", "water", "sand"])]
    crs = {"type": "name", "properties": {"name": "EPSG:32633"}}
    Path("areas.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
    )
    run("unmix", INPUT="image.tif", TRAINING="areas.geojson", CLASS_FIELD="cover", OUTPUT="out.tif")
    assert band_names("out.tif") == ["grass", "water", "sand"]
    np.testing.assert_allclose(read("out.tif"), shares, atol=1e-5)
    refused(
        "Its fields are: cover",
        "unmix",
        INPUT="image.tif",
        TRAINING="areas.geojson",
        CLASS_FIELD="kind",
        OUTPUT="x.tif",
    )


def test_spectra_that_do_not_fit_are_refused(shares):
    given, names = {"INPUT": "image.tif", "OUTPUT": "out.tif"}, ["grass", "water", "sand"]
    refused(
        "have 2 bands, and the image has 4",
        "unmix",
        ENDMEMBERS=table(names, SPECTRA[:, :2]),
        **given,
    )
    refused("either .*ENDMEMBERS.* or .*TRAINING", "unmix", **given)
    refused("SPECTRA_SCALE", "unmix", ENDMEMBERS=table(names, SPECTRA / 1e4), **given)
    run("unmix", ENDMEMBERS="spectra.csv", SPECTRA_SCALE=1e4, **given)
    np.testing.assert_allclose(read("out.tif"), shares, atol=1e-5)


def test_an_envi_library_with_classes_beside_it(here, data):
    library = data / "spectral" / "libraries" / "library_berlin.sli"
    spectra = np.fromfile(library, "<f8").reshape(75, 177)
    write("image.tif", spectra.T.reshape(177, 5, 15))
    run("unmix", INPUT="image.tif", ENDMEMBERS=library, CLASS_COLUMN="level_1", OUTPUT="out.tif")
    found = np.array(band_names("out.tif"))[read("out.tif").argmax(axis=0).ravel()]
    assert found.tolist() == [row["level_1"] for row in read_csv(library.with_suffix(".csv"))]


def test_degrading_an_image_takes_block_means(shares):
    run("degradeimage", INPUT="image.tif", ZOOM=4, OUTPUT="out.tif")
    means = np.nanmean(
        np.einsum("krc,kb->brc", shares, SPECTRA).reshape(4, 2, 4, 2, 4), axis=(2, 4)
    )
    np.testing.assert_allclose(read("out.tif"), means, rtol=1e-6)


def test_points_give_spectra_that_can_be_saved_and_used_again(shares, here):
    pixels = [(label, label, col) for label in range(3) for col in (1, 5)]
    points = write_points(here / "points.geojson", here / "image.tif", pixels, ["a", "b, c", "d"])
    given = {"INPUT": "image.tif", "OUTPUT": "out.tif"}
    assert not warnings_of("unmix", TRAINING=points, CLASS_FIELD="class", SPECTRA="s.csv", **given)
    saved = read_csv("s.csv")
    assert [[float(row[f"b{n}"]) for n in range(1, 5)] for row in saved] == SPECTRA.tolist()
    run("unmix", ENDMEMBERS="s.csv", **given)
    assert band_names("out.tif") == ["a", "b, c", "d"]
    np.testing.assert_allclose(read("out.tif"), shares, atol=1e-5)


def test_the_fit_is_reported_and_a_poor_one_warned_of(shares):
    given, log = {"INPUT": "image.tif", "OUTPUT": "out.tif", "RMSE": "rmse.tif"}, Log()
    assert run("unmix", ENDMEMBERS=table("abc"), **given)["EXPLAINED"] == pytest.approx(100)
    results = run("unmix", log, ENDMEMBERS=table("ab", SPECTRA[:2]), **given)
    pixels, square = read("image.tif").reshape(4, -1)[:, :-1], np.nanmean(read("rmse.tif") ** 2)
    assert results["FIT_RMSE"] == pytest.approx(square**0.5)
    assert results["EXPLAINED"] == pytest.approx(100 - 100 * square / pixels.var(axis=1).mean())
    assert "fractions are unreliable" in " ".join(log.warnings)


def test_classes_that_no_mean_describes_are_warned_of(shares, here):
    pixels = [(0, 0, 1), (0, 2, 1), (1, 0, 2), (1, 1, 2), (2, 1, 3), (2, 2, 3)]
    points = write_points(here / "points.geojson", here / "image.tif", pixels, "abc")
    said = warnings_of(
        "unmix", INPUT="image.tif", TRAINING=points, CLASS_FIELD="class", OUTPUT="o.tif"
    )
    assert "spm:estimatefractions), which allows" in said


def test_a_class_off_the_image_is_skipped_while_two_remain(shares, here):
    pixels = [(0, 0, 0), (1, 1, 0), (2, 50, 50), (3, 7, 7)]
    given = {"INPUT": "image.tif", "CLASS_FIELD": "class", "OUTPUT": "out.tif"}
    names = ["a", "b", "far", "hole"]
    points = write_points(here / "points.geojson", "image.tif", pixels, names)
    assert "far, hole" in warnings_of("unmix", TRAINING=points, **given)
    assert band_names("out.tif") == ["a", "b"]
    write_points(points, "image.tif", pixels[1:], names)
    refused("leaves one class", "unmix", TRAINING=points, **given)


def test_names_keep_the_codes_of_a_numeric_field(shares, here):
    path = write_points(here / "points.geojson", "image.tif", [(k, k, 0) for k in range(3)], "abc")
    layer = json.loads(path.read_text())
    for feature, code in zip(layer["features"], [41, 11, 82]):
        feature["properties"]["code"] = code
    path.write_text(json.dumps(layer))
    run("unmix", INPUT="image.tif", TRAINING=path, CLASS_FIELD="class", OUTPUT="shares.tif")
    run("hardclassify", INPUT="shares.tif", ZOOM=2, OUTPUT="out.tif")
    assert read("out.tif")[:6:2, 0].tolist() == [41, 11, 82]
