"""The Automatic allocation."""

import numpy as np
import pytest

from support import block_counts, noisy, read, read_csv, write
from toolbox import mapped, warnings_of
from tools.headless import Log, run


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
