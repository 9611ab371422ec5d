"""The plugin in hosts that are set up badly or changed by other plugins."""

import locale
import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingContext, QgsSettings
from qgis.PyQt.QtCore import QLocale

from support import noisy, read, read_csv, write
from toolbox import mapped, refused
from tools import ROOT
from tools.headless import Log, run


def chain():
    results = [
        mapped("noisy.tif", key) for key in ("map", "sharpennick", "sharpenhnn", "mrf", "spms")
    ]
    run(
        "accuracy", INPUT="out.tif", REFERENCE="truth.tif", OUTPUT="table.csv", REPORT="report.html"
    )
    run("semivariogram", INPUT="noisy.tif", REPORT="report.html")
    return [result.tobytes() for result in results], read_csv("table.csv")


def test_other_plugins_settings_neither_matter_nor_change(scene, fractions, monkeypatch):
    values = noisy(fractions, 0.03)
    values[:, 3, 3] = np.nan
    write("noisy.tif", values)
    Path("cut.tif").write_bytes(Path("fractions.tif").read_bytes()[:20000])
    expected, used_exceptions, qt_locale = chain(), gdal.GetUseExceptions(), QLocale()
    assert gdal.GetUseExceptions() == used_exceptions
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    QLocale.setDefault(QLocale("de_DE"))
    gdal.UseExceptions()
    try:
        with np.errstate(all="raise"):
            assert chain() == expected
            refused("cannot be read as a raster", "map", INPUT="cut.tif", OUTPUT="x.tif")
            assert set(np.geterr().values()) == {"raise"}
        assert gdal.GetUseExceptions()
    finally:
        QLocale.setDefault(qt_locale)
        if not used_exceptions:
            gdal.DontUseExceptions()


def test_a_german_locale(scene, here, monkeypatch):
    built = subprocess.run(
        ["localedef", "-i", "de_DE", "-f", "UTF-8", here / "de_DE.UTF-8"], check=False
    )
    if built.returncode:
        pytest.skip("the package “locales” is absent")
    source = write("in.tif", read("fractions.tif"), pixel=0.5)
    expected, before = mapped(source), locale.setlocale(locale.LC_ALL)
    monkeypatch.setenv("LOCPATH", str(here))
    locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
    try:
        assert locale.localeconv()["decimal_point"] == ","
        assert (mapped(source) == expected).all()
        run("moran", INPUT=source, OUTPUT="table.csv")
    finally:
        monkeypatch.delenv("LOCPATH")
        locale.setlocale(locale.LC_ALL, before)
    assert gdal.Open("out.tif").GetGeoTransform()[1] == 0.125
    assert 0 < float(read_csv("table.csv")[0]["morans_i"]) < 1


def test_two_algorithms_at_once(scene, provider):
    def job(name):
        given = {"INPUT": "fractions.tif", "OUTPUT": name}
        assert provider.algorithm("pixelswap").create().run(given, QgsProcessingContext(), Log())[1]
        return read(name)

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(job, ["a.tif", "b.tif"])
    assert (first == second).all()
    assert (first == mapped("fractions.tif", "pixelswap")).all()


def test_the_settings_choose_the_engine_and_the_threads(scene):
    settings, log = QgsSettings(), Log()
    settings.setValue("Processing/Configuration/SPM_USE_NUMBA", False)
    settings.setValue("Processing/Configuration/SPM_THREADS", 3)
    try:
        mapped("fractions.tif", log=log)
    finally:
        settings.remove("Processing/Configuration")
    assert "Engine: numpy (numba is switched off), 3 threads." in log.infos


SCRIPT = """
import numpy as np, tools
from subpixel_mapping.core import mixed
from subpixel_mapping.core.runtime import engine
counts = mixed.subpixel_counts(np.array([[[0.25]], [[0.75]]], "f4"), 2)
print(counts.ravel().tolist(), engine.describe())
"""


def in_new_python(folder, script=SCRIPT, modules=None, cache=None):
    """Run with some broken `modules` ahead of the real ones."""
    for name, source in (modules or {}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(source)
    environment = {
        **os.environ,
        "PYTHONPATH": f"{folder}:{ROOT}",
        "XDG_CACHE_HOME": str(cache or folder),
        "SPM_ENGINE": "",
    }
    return subprocess.run(
        [sys.executable, "-c", textwrap.dedent(script)],
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("raise ImportError('absent')", "not available: absent"),
        ("raise SystemError('broken')", "not available: broken"),
        ("def njit(**options): raise TypeError('no LLVM')", "could not compile"),
    ],
)
def test_a_numba_that_fails_is_dropped(here, source, reason):
    extending = "def register_jitable(**options): return lambda function: function"
    output = in_new_python(
        here, modules={"numba/__init__.py": source, "numba/extending.py": extending}
    ).stdout
    assert output.startswith("[1, 3] numpy")
    assert reason in output


def test_an_import_that_kills_the_process_is_not_repeated(here):
    assert in_new_python(here, modules={"numba.py": "import os; os._exit(9)"}).returncode == 9
    assert "[1, 3] numpy (an earlier import of numba did not finish" in in_new_python(here).stdout


def test_numba_runs_without_a_cache_and_never_writes_beside_the_code(here):
    (here / "file").touch()
    assert in_new_python(here, cache=here / "file" / "cache").stdout.startswith("[1, 3] numba")
    assert not list((ROOT / "core").rglob("*.nbi"))


def test_a_broken_scipy_costs_only_the_methods_that_need_it(imaged, here):
    script = """
        from tools.headless import run
        from tools.short_training import short_training
        run("map", INPUT="fractions.tif", METHOD="NICK", OUTPUT="a.tif")
        with short_training(30):
            run("mapimage", INPUT="image.tif", TRAINING_MAP="half.tif", OUTPUT="c.tif")
        print("mapped", flush=True)
        run("spms", INPUT="fractions.tif", OUTPUT="b.tif")
    """
    done = in_new_python(
        here,
        script,
        {"scipy.py": "raise ValueError('binary mismatch')", "numba.py": "import scipy"},
    )
    assert done.stdout == "mapped\n"
    assert "needs scipy, which did not load (binary mismatch)" in done.stderr


def test_reloading_the_plugin_keeps_every_algorithm(here, provider):
    (here / "spm_copy").symlink_to(ROOT)
    script = """
    import sys
    from qgis import utils
    from qgis.core import QgsApplication
    application = QgsApplication([], True, ".")
    application.initQgis()
    sys.path.append(QgsApplication.pkgDataPath() + "/python/plugins")
    utils.plugin_paths = ["."]
    utils.updateAvailablePlugins()
    for _ in range(3):
        assert utils.loadPlugin("spm_copy") and utils.startPlugin("spm_copy")
        print(len(application.processingRegistry().providerById("spm").algorithms()), flush=True)
        assert utils.unloadPlugin("spm_copy")
        print(sum(name.startswith("spm_copy") for name in sys.modules), flush=True)
    """
    done = in_new_python(here, script)
    assert done.stdout.split() == [str(len(provider.algorithms())), "0"] * 3, done.stderr
