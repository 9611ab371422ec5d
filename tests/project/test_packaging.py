"""The ways in which the plugin reaches users, through the real qgis_process."""

import configparser
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from qgis.core import QgsRasterLayer

from subpixel_mapping import __version__
from subpixel_mapping.core.runtime import engine
from support import block_counts, read
from toolbox import mapped
from tools import ROOT, package
from tools.demo import demo
from tools.headless import run
from tools.qgis_process import Profile


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return package.build_zip(tmp_path_factory.mktemp("dist"))


def clone_into(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    subprocess.run(["git", "clone", "-q", ROOT, folder], check=True)


def test_the_zip_meets_the_plugin_repositorys_rules(archive, tmp_path):
    with zipfile.ZipFile(archive) as opened:
        names, entries = opened.namelist(), opened.infolist()
        opened.extractall(tmp_path)
    assert archive.stat().st_size < 25e6
    assert {name.split("/")[0] for name in names} == {"subpixel_mapping"}
    assert "subpixel_mapping/LICENSE" in names
    assert not [
        name
        for name in names
        if name.endswith((".pyc", ".sh")) or "/tests/" in name or "/." in name
    ]
    layers = [path.parent for path in ROOT.glob("*/__init__.py") if path.parent.name != "tools"]
    modules = {file.relative_to(ROOT) for layer in layers for file in layer.rglob("*.py")}
    assert {f"subpixel_mapping/{module.as_posix()}" for module in modules} < set(names)
    assert not [entry for entry in entries if entry.external_attr >> 16 & 0o111]
    metadata = configparser.ConfigParser()
    metadata.read(tmp_path / "subpixel_mapping" / "metadata.txt")
    required = "name description version qgisMinimumVersion author email about tracker repository"
    assert all(metadata["general"][key] for key in required.split())
    assert metadata["general"]["version"] == __version__
    bandit = subprocess.run(
        [sys.executable, "-m", "bandit", "-r", "subpixel_mapping"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert bandit.returncode == 0, bandit.stdout
    assert "Total lines of code: 0" not in bandit.stdout


def test_the_installed_zip_runs_from_a_read_only_folder(scene, here, archive, monkeypatch):
    profile = Profile(here / "qgis")
    monkeypatch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(profile.folder))
    profile.environment["SPM_ENGINE"] = "numpy"
    folder = package.install(archive, "default")
    files = set(folder.rglob("*"))
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    enabling = [profile.program, "plugins", "enable", "subpixel_mapping"]
    subprocess.run(enabling, env=profile.environment, check=False)
    profile.run("spm:map", INPUT=here / "fractions.tif", OUTPUT=here / "result.tif")
    subprocess.run(["chmod", "-R", "u+w", folder], check=True)
    with engine.numpy_only():
        assert (read("result.tif") == mapped("fractions.tif")).all()
    # Permissions do not bind root, so also check that only Python itself wrote there.
    assert {path.suffix for path in set(folder.rglob("*")) - files if path.is_file()} <= {".pyc"}


def test_a_git_clone_of_any_name_runs(scene, here, fractions):
    profile = Profile(here / "qgis")
    clone_into(profile.plugins / "spm-main")
    profile.environment["SPM_ENGINE"] = "numpy"
    profile.enable("spm-main").run(
        "spm:map", INPUT=here / "fractions.tif", OUTPUT=here / "result.tif"
    )
    assert (block_counts(read("result.tif"), 4, 6, 1) == fractions * 16).all()


def test_pip_gives_the_core_without_qgis_or_gdal(here):
    clone_into(here / "source")
    pip, offline = [sys.executable, "-m", "pip"], ["-q", "--no-index", "--no-deps"]
    source = f"git+{(here / 'source').as_uri()}"
    subprocess.run([*pip, "wheel", *offline, "--no-build-isolation", source], check=True)
    subprocess.run([*pip, "install", *offline, "--target", "site", *here.glob("*.whl")], check=True)
    script = (
        "import sys, numpy; sys.modules.update(qgis=None, osgeo=None, numba=None)\n"
        "from subpixel_mapping import core\n"
        "print(core.subpixel_map(numpy.array([[[1, 0.5, 0]], [[0, 0.5, 1]]]), 2).tolist())"
    )
    environment = {**os.environ, "PYTHONPATH": "site"}
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        == f"{[[0, 0, 0, 1, 1, 1]] * 2}\n"
    )
    page = (ROOT / "docs" / "scripting.md").read_text(encoding="utf-8")
    example = page.partition("### From an image")[2].split("```")[1].removeprefix("python")
    script = (
        "import sys; sys.modules.update(qgis=None, osgeo=None, numba=None, scipy=None)" + example
    )
    assert float(subprocess.check_output([sys.executable, "-c", script], env=environment)) > 90
    assert Path("land.spm").exists()
    for layer in ("core", "rasters", "tables", "jobs", "reports"):
        installed, source = (
            {path.relative_to(root) for path in Path(root, layer).rglob("*.py")}
            for root in ("site/subpixel_mapping", "source")
        )
        assert installed == source != set()


def test_the_demo(scene, here, capsys):
    """In this process. `.ci/run` also runs it through qgis_process."""
    before = set(here.iterdir())
    runner = SimpleNamespace(run=lambda name, **given: run(name.removeprefix("spm:"), **given))
    demo(runner, here / "truth.tif", 4, here / "demo")
    assert set(here.iterdir()) - before == {here / "demo"}
    hard, ours = (
        float(line.split()[-1][:-1])
        for line in capsys.readouterr().out.splitlines()
        if line.endswith("%")
    )
    assert ours > hard + 5
    assert len(np.unique(read("demo/comparison.png")[:3, 40:].reshape(3, -1), axis=1).T) == 7


def run_model(profile, name, **parameters):
    return profile.run(str(ROOT / "models" / f"{name}.model3"), **parameters)


@pytest.mark.parametrize(
    ("image", "spectra", "classes"),
    [
        (
            "jasper/jasper_cube.tif",
            "jasper/jasper_endmembers.csv",
            ["tree", "water", "soil", "road"],
        ),
        (
            "sentinel2_aberystwyth/sen2_20210527_aber_subset.tif",
            "sentinel2_aberystwyth/sen2_endmembers.mtxt",
            ["Class 1", "Class 2", "Class 3"],
        ),
    ],
)
def test_the_model_from_image_to_map(here, profile, data, image, spectra, classes):
    image, spectra = data / "spectral" / image, data / "spectral" / spectra
    run_model(
        profile,
        "image_to_map",
        image=image,
        endmembers=spectra,
        zoom=2,
        **{"map:map": here / "map.tif"},
    )
    layer = QgsRasterLayer("map.tif")
    assert [entry.label for entry in layer.renderer().classes()] == classes
    largest = mapped(image, "unmix", ENDMEMBERS=spectra).argmax(axis=0) + 1
    assert (read("map.tif")[::2, ::2] == largest).mean() > 0.85


def test_the_model_that_sharpens_allocates_and_swaps(scene, here, profile):
    run_model(
        profile,
        "sharpen_allocate_swap",
        fractions=here / "fractions.tif",
        zoom=4,
        **{"swap:map": here / "map.tif"},
    )
    mapped("fractions.tif", METHOD="Bicubic", ALLOCATION="UOC")
    shutil.copy("out.tif", "initial.tif")
    assert (read("map.tif") == mapped("fractions.tif", "pixelswap", INITIAL="initial.tif")).all()


def test_the_model_with_mcnemars_test(scene, here, profile):
    outputs = {
        "first:learned": here / "learned.tif",
        "second:spsam": here / "spsam.tif",
        "test:report": here / "report.html",
    }
    run_model(profile, "two_methods_mcnemar", reference=here / "truth.tif", zoom=4, **outputs)
    assert "“learned” is significantly more accurate than “spsam”" in Path("report.html").read_text(
        encoding="utf-8"
    )
