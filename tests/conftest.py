import gc
import importlib.util
import shutil

import pytest
from hypothesis import HealthCheck, settings

from subpixel_mapping.core import degrade
from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.scene import Scene
from support import read, write
from tools import DATA, imagery
from tools.short_training import short_training

HAS_QGIS = importlib.util.find_spec("qgis") is not None
pytest_plugins = ["qgis_fixtures"] * HAS_QGIS
collect_ignore = [] if HAS_QGIS else ["algorithms", "project"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_report_header():
    return [f"QGIS is not installed, so tests/{name} is left out." for name in collect_ignore]


def pytest_collection_finish():
    """Spare the garbage collector the many objects of QGIS, Dask and the tests themselves."""
    gc.freeze()


@pytest.fixture(autouse=True)
def kernels_compile():
    """Falling back to numpy is right for users, but here it would hide a broken kernel."""
    yield
    assert "could not compile" not in engine.describe()


@pytest.fixture
def here(tmp_path, monkeypatch):
    """Work in an empty folder, so that tests can use short file names."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """A copy, because QGIS writes statistics beside every raster that it opens."""
    if not DATA.is_dir():
        pytest.skip("the public test data is absent; set SPM_DATA")
    copy = tmp_path_factory.mktemp("public") / "data"
    return shutil.copytree(
        DATA, copy, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("*.aux.xml")
    )


@pytest.fixture(scope="session")
def truth():
    """Labels 0 to 5 on 160×200 subpixels."""
    labels = Scene(seed=3).labels(160, 200, top=30)
    labels.flags.writeable = False
    return labels


@pytest.fixture(scope="session")
def fractions(truth):
    values = degrade(truth, 4)
    values.flags.writeable = False
    return values


@pytest.fixture
def scene(here, truth, fractions):
    """truth.tif, with codes 1 to 6, and its fractions at zoom 4 as fractions.tif."""
    write("truth.tif", truth + 1, pixel=10)
    write("fractions.tif", fractions)


@pytest.fixture
def imaged(scene, here, fractions):
    """image.tif of the scene, points.geojson with class codes, and its top half as half.tif."""
    image = write("image.tif", imagery.image_of(fractions))
    imagery.write_points(
        here / "points.geojson", image, imagery.pure_pixels(fractions), range(1, 7)
    )
    write("half.tif", read("truth.tif")[:80], pixel=10)
    return {"INPUT": image, "TRAINING": "points.geojson", "CLASS_FIELD": "class"}


@pytest.fixture
def quick_training():
    """For tests of what surrounds the learning."""
    with short_training(150):
        yield


@pytest.fixture
def barely_trained():
    """Enough for the scene of `stripes`."""
    with short_training(30):
        yield
