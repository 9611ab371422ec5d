"""Telling exact fractions from noisy ones, and the allocation that follows."""

import numpy as np
import pytest

from subpixel_mapping.core import degrade
from subpixel_mapping.core.learned import looks_noisy
from subpixel_mapping.core.learned.exactness import judge
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.scene import Scene
from support import block_counts, mapped, noisy, read, read_csv, warnings_of, write
from tools.bench.cases import MAPS
from tools.headless import Log, run

STORAGES = {
    "float": lambda f: f,
    "percent": lambda f: np.rint(f * 100) / 100,
    "percent, rounded down": lambda f: np.floor(f * 100 + 1e-4) / 100,
    "byte": lambda f: np.rint(f * 255) / 255,
    "ten thousand": lambda f: np.rint(f * 1e4) / 1e4,
}


def stored(fractions, storage):
    return [clean(STORAGES[storage](fractions))[0]]


@pytest.fixture(scope="module")
def landscape():
    return Scene(seed=5).labels(960, 960)


@pytest.mark.parametrize("storage", STORAGES)
def test_at_every_zoom_and_in_every_storage(landscape, storage):
    for zoom in range(2, 33):
        exact = degrade(landscape[: 40 * zoom, : 40 * zoom], zoom)
        assert not looks_noisy(stored(exact, storage), zoom), zoom
        assert looks_noisy(stored(noisy(exact, 0.03), storage), zoom), zoom


def test_the_values_tell_the_zoom_that_they_were_counted_at(landscape):
    assert judge(stored(degrade(landscape, 7), "percent")) == (False, 7)
    assert judge(stored(degrade(landscape, 23), "float")) == (False, 23)


def test_areas_that_count_no_square_grid_are_exact(landscape):
    tall = degrade(landscape.repeat(11, axis=0)[:2000].repeat(7, axis=1)[:, :2000], 67)
    assert judge([tall]) == (False, 0)


@pytest.mark.parametrize("name", MAPS.values())
def test_real_maps_in_whole_percent_are_exact(data, name):
    codes = read(data / "maps" / "benchmark" / f"{name}.tif")
    labels = np.unique(codes, return_inverse=True)[1].reshape(codes.shape).astype(np.uint8)
    for zoom in (3, 8, 10, 20):
        assert not looks_noisy(stored(degrade(labels, zoom), "percent"), 4), zoom


def test_votes_of_a_hundred_trees_are_not_counts_of_ten_by_ten(data):
    forests = sorted(data.glob("scenes/*/forest.tif"))
    assert len(forests) == 8
    for path in forests:
        votes = read(path).astype(np.float32)
        assert looks_noisy(stored(votes / np.nanmax(votes.sum(axis=0)), "percent"), 10), path


@pytest.fixture
def noisy_file(scene, fractions):
    return write("noisy.tif", noisy(fractions, 0.08))


def automatic(source, **parameters):
    log = Log()
    labels = mapped(source, log=log, ALLOCATION="Automatic", **parameters)
    assert not any("speckle" in warning for warning in log.warnings)
    return labels, next(line for line in log.infos if line.startswith("Allocation"))


def test_automatic_keeps_exact_fractions_and_says_why(scene, fractions):
    labels, reason = automatic("fractions.tif", ZOOM=8)
    assert (block_counts(labels, 8, 6, 1) == fractions * 64).all()
    assert "LOT" in reason
    assert "4 × 4 subpixels" in reason


def test_our_own_counts_of_ten_by_ten_are_known_for_what_they_are(scene):
    run("degrade", INPUT="truth.tif", ZOOM=10, OUTPUT="tens.tif")
    assert "10 × 10 subpixels" in automatic("tens.tif")[1]


def test_automatic_overrules_noise(noisy_file):
    labels, reason = automatic(noisy_file)
    assert (labels == mapped(noisy_file, ALLOCATION="Most likely")).all()
    assert "Most likely class" in reason


def test_the_users_word_on_the_noise_stands(noisy_file):
    assert "LOT" in automatic(noisy_file, NOISE="Exact")[1]
    assert "Most likely" in automatic("fractions.tif", NOISE="Noisy")[1]


def test_one_band_of_cover_keeps_its_area(noisy_file):
    cover = read(noisy_file)[0]
    labels, reason = automatic(write("cover.tif", cover))
    assert np.abs(block_counts(labels, 4, 1, 1)[0] - 16 * cover).max() <= 0.501
    assert "area" in reason


def test_scripts_keep_lot_and_are_warned_where_it_keeps_noise(noisy_file, provider):
    assert "speckle" in warnings_of("map", INPUT=noisy_file, OUTPUT="script.tif")
    assert (read("script.tif") == mapped(noisy_file, ALLOCATION="LOT")).all()
    assert not warnings_of("map", INPUT="fractions.tif", OUTPUT="script.tif")
    for key in ("map", "compare"):
        definition = provider.algorithm(key).parameterDefinition("ALLOCATION")
        assert (definition.defaultValue(), definition.defaultValueForGui()) == (0, 5)


def test_compare_names_the_allocation_that_it_chose(scene):
    run("compare", REFERENCE="truth.tif", METHODS=[2], ALLOCATION="Automatic", OUTPUT="table.csv")
    assert read_csv("table.csv")[0]["method"] == "Bicubic + LOT"
