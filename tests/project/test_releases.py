"""Scripts, models and rasters from each release keep working. tools/release.py records one."""

import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsRasterLayer

from subpixel_mapping.core import apply
from subpixel_mapping.core.patterns import PatternMapper
from support import band_names, block_counts, read
from toolbox import mapped
from tools import ROOT, release, release_probe
from tools.headless import run, run_algorithm

RELEASES = {"1.0.0": "bc71b4e", "1.1.0": "3cb4010"}


@pytest.fixture(params=RELEASES.values(), ids=RELEASES)
def stored(request):
    return ROOT / "tests" / "releases" / request.param


@pytest.fixture
def record(stored):
    return json.loads((stored / "release.json").read_text(encoding="utf-8"))


@pytest.fixture
def users_files(stored, here):
    shutil.copytree(stored, here, dirs_exist_ok=True)


def require_commit(commit):
    if (
        not shutil.which("git")
        or subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, check=False).returncode
    ):
        pytest.skip("this checkout lacks the history")


def test_the_stored_scenes_are_those_of_the_first_release(here):
    require_commit(RELEASES["1.0.0"])
    release.unpack(RELEASES["1.0.0"], here / "first")
    for then in json.loads((ROOT / "tests/releases/scenes.json").read_text()):
        labels = f"Scene(**{then['settings']}).labels(*{then['window']})"
        script = f"from first.core.scene import *; {labels}.tofile('labels')"
        subprocess.run([sys.executable, "-c", script], check=True)
        assert hashlib.sha256(Path("labels").read_bytes()).hexdigest() == then["sha256"]


def test_the_record_is_what_the_released_commit_gives(stored, record, here):
    """So a break cannot be hidden by editing the record."""
    require_commit(stored.name)
    release.probe(stored.name, here, [*release.STORED, "samplepoints"])
    fresh = json.loads(Path("release.json").read_text(encoding="utf-8"))
    assert all(fresh[part] == record[part] for part in ("algorithms", "functions"))
    for name in release.STORED:
        np.testing.assert_allclose(read(stored / f"{name}.tif"), read(f"{name}.tif"), atol=1e-6)
    for file in [*here.glob("*.model3"), *stored.glob("*.qml")]:
        assert (stored / file.name).read_text() == (here / file.name).read_text()


def test_ids_parameters_defaults_choices_and_outputs_stay(provider, record):
    today = release_probe.describe(provider)["algorithms"]
    for key, then in record["algorithms"].items():
        assert then["outputs"].items() <= today[key]["outputs"].items(), key
        for name, old in then["parameters"].items():
            new, where = today[key]["parameters"][name], (key, name)
            assert (new["type"], new["default"]) == (old["type"], old["default"]), where
            assert new["optional"] >= old["optional"], where
            assert new.get("minimum", 0) <= old.get("minimum", 0), where
            assert new.get("maximum", 0) >= old.get("maximum", 0), where
            choices = old.get("options", [])
            assert new.get("options", [])[: len(choices)] == choices, where
        for name in set(today[key]["parameters"]) - set(then["parameters"]):
            assert today[key]["parameters"][name]["optional"], (key, name)


def test_public_functions_take_the_same_arguments(provider, record):
    today = release_probe.describe(provider)["functions"]
    for name, then in record["functions"].items():
        now = today[name] or []
        for index, old in enumerate(then or []):
            if old.startswith("*"):
                assert old in now, name
            else:
                assert old in (now[index], now[index].partition("=")[0]), name
        added = [argument for argument in now[len(then or []) :] if argument[0] != "*"]
        assert all("=" in argument for argument in added), name


def test_every_released_call_runs_and_returns_its_results(
    provider, record, stored, here, quick_training
):
    results = release_probe.run_all(provider, list(record["results"]))
    for key, then in record["results"].items():
        for name, old in then.items():
            # A trained model may come out a little better or worse, and outlines join at corners.
            may_vary = name.startswith("CV_") or (key, name) == ("boundaries", "COUNT")
            is_measured = may_vary or isinstance(old, float)
            expected = pytest.approx(old, rel=0.03 if may_vary else 1e-4) if is_measured else old
            assert results[key][name] == expected, (key, name)
    for name in ("syntheticscene", "degrade", "map"):
        assert (read(f"{name}.tif") == read(stored / f"{name}.tif")).all()


def test_a_stored_sample_gives_the_estimate_that_it_gave(here):
    stored = ROOT / "tests" / "releases" / RELEASES["1.1.0"]
    shutil.copytree(stored, here, dirs_exist_ok=True)
    then = json.loads(Path("release.json").read_text(encoding="utf-8"))["results"]["estimateareas"]
    now = run("estimateareas", INPUT="map.tif", POINTS="samplepoints.gpkg", CLASS_FIELD="reference")
    assert 50 < then["PCC"] < 100
    for name in ("PCC", "PCC_MARGIN"):
        assert now[name] == pytest.approx(then[name])


def legend(path):
    layer = QgsRasterLayer(path)
    return [(c.value, c.label, c.color.name()) for c in layer.renderer().classes()]


def test_stored_rasters_open_whole(users_files):
    classes, fractions = legend("syntheticscene.tif"), read("degrade.tif")
    classes = [entry for entry in classes if entry[0] in read("syntheticscene.tif")]
    assert classes[0] == (1, "Forest", "#2e7d43")
    for style in Path().glob("*.qml"):
        assert QgsRasterLayer(str(style.with_suffix(".tif"))).loadNamedStyle(str(style))[1]
        style.unlink()
    assert (mapped("syntheticscene.tif", "degrade") == fractions).all()
    assert band_names("out.tif") == [name for _, name, _ in classes]
    run("allocatelot", INPUT="sharpenbicubic.tif", FRACTIONS="degrade.tif", OUTPUT="again.tif")
    assert (read("again.tif") == read("map.tif")).all()
    assert legend("again.tif") == classes
    assert run("accuracy", INPUT="again.tif", REFERENCE="map.tif")["PCC"] == 100
    with_patterns = mapped("degrade.tif", "spms", PATTERNS="patterns.tif")
    labels = apply(PatternMapper(4), fractions, patterns=read("patterns.tif"))
    assert (with_patterns == np.array([code for code, _, _ in classes])[labels]).all()


@pytest.mark.parametrize(
    ("name", "inputs", "output"),
    [
        ("sharpen_allocate_swap", {"fractions": "degrade.tif"}, "swap:map"),
        ("two_methods_mcnemar", {"reference": "syntheticscene.tif"}, "first:learned"),
        ("image_to_map", {"image": "degrade.tif", "endmembers": "spectra.csv"}, "map:map"),
    ],
)
def test_stored_models_are_valid_and_run(users_files, here, name, inputs, output):
    model, fractions = QgsProcessingModelAlgorithm(), read("degrade.tif")
    assert model.fromFile(f"{name}.model3")
    assert model.validate() == (True, [])
    rows = [",".join([f"c{i}", *map(str, row)]) for i, row in enumerate(np.eye(len(fractions)))]
    Path("spectra.csv").write_text("\n".join(rows))
    given = {d.name(): "TEMPORARY_OUTPUT" for d in model.destinationParameterDefinitions()}
    given |= {key: here / file for key, file in {**inputs, output: "result.tif"}.items()}
    run_algorithm(model, {name: str(value) for name, value in given.items()} | {"zoom": 4})
    codes = np.unique(read("result.tif"), return_inverse=True)[1].reshape(96, 96)
    misplaced = np.abs(block_counts(codes, 4, len(fractions)) / 16 - fractions).mean()
    assert misplaced < 0.02 if name == "image_to_map" else misplaced == 0
